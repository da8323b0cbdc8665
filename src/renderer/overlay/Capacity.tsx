// An overlay for any FPGA has no floor plan. This shows its instrument instead, and how much of it a turn uses.
import type { ReactNode } from 'react';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { ENGINE_PARTS, type EnginePart, type GenericSummary } from '../../shared/generic-overlay.ts';
import { useOverlay } from '../store/overlay.ts';
import { Fact, UsageFact } from './Facts.tsx';

function Part({ name, used, total }: { name: string; used?: number; total: number }): ReactNode {
  return used === undefined ? (
    <Fact name={name}>{formatCount(total)}</Fact>
  ) : (
    <UsageFact {...{ name, used, total }} />
  );
}

export function Capacity({ summary }: { summary: GenericSummary }): ReactNode {
  const turn = useOverlay((state) => (state.tab === 'turn' ? state.turn : undefined));
  const { signals, pins, samples, engine } = summary;
  const trigger = turn?.request.trigger;
  return (
    <section className="overlay-plan overlay-capacity" aria-label="Capacity" tabIndex={0}>
      <div className="overlay-facts">
        <h3>Trace</h3>
        <p className="muted">
          A turn leads any of the {formatQuantity(signals, 'probed bit')} to the trace RAM.
        </p>
        <Part name="Bits at once" used={turn?.report.pins.used} total={pins} />
        <Part
          name="Samples"
          used={trigger && Math.min(samples, trigger.depth * (trigger.segments ?? 1))}
          total={samples}
        />
        <h3>Trigger engine</h3>
        <p className="muted">A turn programs it over the serial line, so nothing is compiled again.</p>
        {(Object.keys(ENGINE_PARTS) as EnginePart[]).map((part) => (
          <Part
            key={part}
            name={`${ENGINE_PARTS[part][0].toUpperCase()}${ENGINE_PARTS[part].slice(1)}s`}
            used={turn?.report.engine?.[part].used}
            total={engine[part]}
          />
        ))}
      </div>
    </section>
  );
}
