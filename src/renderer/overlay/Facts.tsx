// Named figures, some with a bar for how much of a resource is used.
import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';
import type { Usage } from '../../shared/overlay.ts';
import type { Problem } from '../../shared/problem.ts';
import { describeProblem } from '../store/overlay.ts';

export function formatDuration(milliseconds: number): string {
  return milliseconds < 999.5 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

export function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={name} className="overlay-fact">
      <span className="muted clip" title={name}>
        {name}
      </span>
      <span>{children}</span>
    </div>
  );
}

export function UsageFact({
  name,
  used,
  total,
  suffix,
}: Usage & { name: string; suffix?: string }): ReactNode {
  return (
    <Fact name={name}>
      <span className="row">
        <span className="grow">
          {formatCount(used)} of {formatCount(total)} {suffix}
        </span>
        <progress aria-hidden value={used} max={total} />
      </span>
    </Fact>
  );
}

export function Warnings({ warnings = [] }: { warnings?: Problem[] }): ReactNode {
  return warnings.map((warning, index) => (
    <p key={index} className="warning">
      {describeProblem(warning)}
    </p>
  ));
}
