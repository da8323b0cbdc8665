// What a built overlay amounts to, and the way on to a turn.
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FabricView, GenericView, OverlayView } from '../../shared/floor-plan.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { formatDelay, RESOURCE_LABELS, type RegisterNames } from '../../shared/overlay.ts';
import type { Problem } from '../../shared/problem.ts';
import { PathText } from '../settings/Setting.tsx';
import { CommandButton } from '../widgets/Button.tsx';
import { Fact, formatDuration, UsageFact, Warnings } from './Facts.tsx';

function Registers({ total, unnamed }: RegisterNames): ReactNode {
  const reasons = [...new Set(unnamed.map(({ reason }) => reason))];
  return (
    <>
      <UsageFact name="Flip-flops" suffix="named" used={total - unnamed.length} total={total} />
      {reasons.map((reason) => {
        const names = unnamed.filter((each) => each.reason === reason).map(({ name }) => name);
        return (
          <details key={reason}>
            <summary>
              {formatCount(names.length)} without a name: {reason}
            </summary>
            <pre className="code">{names.join('\n')}</pre>
          </details>
        );
      })}
    </>
  );
}

function GenericFacts({ summary, folder }: GenericView): ReactNode {
  const { top, sources, ports, clock, frequency, baud } = summary;
  return (
    <>
      <h3>The Verilog</h3>
      <p>
        Compile the {formatQuantity(sources.length, 'file')} in this folder with your FPGA’s tools, in place
        of the design’s own, and give the new ports pins.
      </p>
      <Fact name="Written to">
        <PathText path={folder} />
      </Fact>
      <Fact name="Top module">
        {top}, in {sources[0]}
      </Fact>
      <Fact name="New ports">{ports.join(', ')}</Fact>
      <Fact name="UART">
        {formatCount(baud)} baud, if {clock || ports[0]} runs at {frequency} MHz
      </Fact>
    </>
  );
}

function FabricFacts({ summary }: FabricView): ReactNode {
  const { usage, domains, connectivity, cells, conditions, registers, criticalPath, milliseconds } = summary;
  return (
    <>
      <h3>{summary.settings.device === 'island' ? 'The design' : 'Design and capture controller'}</h3>
      <Fact name="Device">{summary.device}</Fact>
      {(Object.keys(RESOURCE_LABELS) as (keyof typeof usage)[]).map((key) => (
        <UsageFact key={key} name={RESOURCE_LABELS[key]} {...usage[key]} />
      ))}
      {registers && <Registers {...registers} />}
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
    </>
  );
}

export function Summary(view: OverlayView & { warnings?: Problem[] }): ReactNode {
  return (
    <section className="overlay-facts" aria-label="Overlay summary" tabIndex={0}>
      <CommandButton command="setUpTurn" tone="primary" icon={ArrowRight}>
        Choose what to trace
      </CommandButton>
      <Warnings warnings={view.warnings} />
      {view.plan ? <FabricFacts {...view} /> : <GenericFacts {...view} />}
    </section>
  );
}
