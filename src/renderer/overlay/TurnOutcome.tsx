// What the latest turn cost, and what became of each signal. Choosing one lights its paths.
import { Calculator, Check, CircleSlash } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BoardRun } from '../../shared/api.ts';
import type { OverlayView, SignalFate } from '../../shared/floor-plan.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { BLOCKED_REASONS, blockedBy, formatDelay } from '../../shared/overlay.ts';
import { useProject } from '../store/document.ts';
import { lightSignal, turnRequest, useOverlay } from '../store/overlay.ts';
import { Empty } from '../widgets/Empty.tsx';
import { SignalName } from '../widgets/SignalName.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { METHOD_NAMES } from './BuildForm.tsx';
import { Fact, formatDuration, UsageFact, Warnings } from './Facts.tsx';
import { Loading } from './Loading.tsx';

function Fate({ name, bits, recomputed, blocked }: SignalFate): ReactNode {
  const part = (count: number): string => (count === bits ? '' : `${count} of ${bits} `);
  const [Icon, tone, text] =
    blocked > 0
      ? [CircleSlash, 'error', `${part(blocked)}blocked`]
      : recomputed > 0
        ? [Calculator, 'info', `${part(recomputed)}recomputed`]
        : [Check, 'success', formatQuantity(bits, 'bit')];
  return (
    <>
      <Icon className={tone} aria-hidden />
      <SignalName path={name} />
      <span className="muted">{text}</span>
    </>
  );
}

function BoardNews({ from, to, captured, isComplete, port }: BoardRun & { port?: string }): ReactNode {
  const outcome = captured
    ? `and triggered at ${formatCount(captured.triggers[0])}${isComplete ? '' : ', but its buffers did not fill'}`
    : `and had not triggered by ${formatCount(to)}`;
  return (
    <p role="status" aria-label="Board" className={captured ? 'note' : 'note caution'}>
      The board {port ? `on ${port} was read` : `ran from cycle ${formatCount(from)}`}, {outcome}.
    </p>
  );
}

export function TurnOutcome({ open }: { open: OverlayView }): ReactNode {
  const { turn, choices, lit, boardRun } = useOverlay();
  const chosen = useProject((project) => JSON.stringify(turnRequest(choices, project)));
  if (!turn) {
    return (
      <Empty title="No turn has been taken">
        <p>A turn switches the signals that you choose onto the trace buffers, and maps the trigger.</p>
      </Empty>
    );
  }
  const { report, signals, request } = turn;
  const { trigger, matched, unmatched, recomputed, criticalPath } = report;
  const fabric = open.plan && open.summary;
  return (
    <>
      <section className="overlay-facts" aria-label="Turn" tabIndex={0}>
        {chosen !== JSON.stringify(request) && (
          <p className="warning">The choices have changed since this turn.</p>
        )}
        {boardRun && <BoardNews {...boardRun} />}
        <Loading />
        <Warnings warnings={report.warnings} />
        <UsageFact name="Bits seen" used={matched.length} total={matched.length + unmatched.length} />
        {[...blockedBy(report)].map(([reason, names]) => (
          <Fact key={reason} name={`${formatCount(names.length)} blocked`}>
            <span className="error">{BLOCKED_REASONS[reason]}</span>
          </Fact>
        ))}
        {recomputed.length > 0 && <Fact name="Recomputed">{formatQuantity(recomputed.length, 'bit')}</Fact>}
        {fabric?.domains.map(({ clock, pins }) => (
          <UsageFact
            key={clock}
            name={clock ? `Pins on ${clock}` : 'Pins'}
            used={clock === report.clock ? report.pins.used : 0}
            total={pins}
          />
        ))}
        {trigger && (
          <Fact name="Trigger">
            {formatQuantity(trigger.luts, 'LUT')}, {formatQuantity(trigger.flipFlops, 'flip-flop')}
          </Fact>
        )}
        {trigger && (
          <Fact name="Mapped to">
            {METHOD_NAMES[trigger.method]}: {formatQuantity(trigger.elements, 'element')}
          </Fact>
        )}
        <Fact name="Changed">{formatQuantity(report.bitsChanged, 'configuration bit')}</Fact>
        <Fact name="Took">
          <strong>{formatDuration(report.milliseconds)}</strong>
          {fabric && `; a recompile, ${formatDuration(fabric.milliseconds.compile)}`}
        </Fact>
        {fabric && criticalPath !== undefined && (
          <Fact name="Critical path">
            {formatDelay(fabric.criticalPath.circuit)} before the turn,
            <br />
            <span className={criticalPath > fabric.criticalPath.circuit ? 'warning' : undefined}>
              {formatDelay(criticalPath, fabric.criticalPath.circuit)} after
            </span>
          </Fact>
        )}
      </section>
      <div className="list-heading">{fabric ? 'Choose a signal to light its paths' : 'Signals'}</div>
      <VirtualList
        aria-label="Signals of the turn"
        count={signals.length}
        active={signals.findIndex(({ name }) => name === lit)}
        onActiveChange={(index) => lightSignal(signals[index].name)}
        bindings={[{ keys: ['Escape'], run: () => lightSignal(undefined) }]}
        item={(index) => ({
          title: [
            signals[index].name,
            ...signals[index].reasons.map((reason) => BLOCKED_REASONS[reason]),
          ].join(': '),
          children: <Fate {...signals[index]} />,
        })}
      />
    </>
  );
}
