// What a built overlay amounts to, and the way on to a turn.
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OverlayView } from '../../shared/floor-plan.ts';
import { formatCount } from '../../shared/format.ts';
import { formatDelay, RESOURCE_LABELS } from '../../shared/overlay.ts';
import type { Problem } from '../../shared/problem.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Fact, formatDuration, UsageFact, Warnings } from './Facts.tsx';

export function Summary({ summary, warnings }: OverlayView & { warnings?: Problem[] }): ReactNode {
  const { usage, domains, connectivity, cells, conditions, criticalPath, milliseconds } = summary;
  return (
    <section className="overlay-facts" aria-label="Overlay summary" tabIndex={0}>
      <CommandButton command="setUpTurn" tone="primary" icon={ArrowRight}>
        Choose what to trace
      </CommandButton>
      <Warnings warnings={warnings} />
      <h3>The design</h3>
      <Fact name="Device">{summary.device}</Fact>
      {(Object.keys(RESOURCE_LABELS) as (keyof typeof usage)[]).map((key) => (
        <UsageFact key={key} name={RESOURCE_LABELS[key]} {...usage[key]} />
      ))}
      <Fact name="Critical path">{formatDelay(criticalPath.circuit)}</Fact>
      <Fact name="Compiled in">{formatDuration(milliseconds.compile)}</Fact>
      <h3>The overlay</h3>
      <UsageFact name="Bits reached" used={summary.connected} total={summary.signals} />
      <Fact name="Trace pins">
        {domains.map(({ clock, pins }) => `${formatCount(pins)}${clock && ` on ${clock}`}`).join(', ')}
      </Fact>
      <Fact name="Connectivity">{connectivity.mean.toFixed(1)} trees a bit</Fact>
      {cells && (
        <Fact name="Trigger cells">
          {cells.count}, with {formatCount(cells.links.used)} links
        </Fact>
      )}
      {conditions !== undefined && <Fact name="Conditions">{formatCount(conditions)} kept</Fact>}
      <Fact name="Slowest probe">{formatDelay(criticalPath.network, criticalPath.circuit)}</Fact>
      <Fact name="Laid in">{formatDuration(milliseconds.overlay)}</Fact>
    </section>
  );
}
