// The scopes that an error reaches, each with when it first differs. Choosing one shows that in the waveform.
import { scaleSymlog } from 'd3';
import { useMemo, useState, type ReactNode } from 'react';
import type { Listed, SignalDifference } from '../../shared/compare.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { useCompare } from '../store/compare.ts';
import { showDifference } from '../store/comparing.ts';
import { useAwaitedEffects } from '../store/faults.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { timeToCycle } from '../store/view.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { spreadOf } from './spread.ts';

const INDENT = 12;
/** In percent of the timeline, so that the last scope to be reached has a bar too. */
const LATEST_START = 90;

function Scopes({ differing: { items, total } }: { differing: Listed<SignalDifference> }): ReactNode {
  const scopes = useMemo(() => spreadOf(items), [items]);
  const top = useSession(({ design }) => design?.top);
  const [chosen, setChosen] = useState(0);
  const active = Math.min(chosen, scopes.length - 1);
  const start = timeToCycle(items[0].time);
  const delays = scopes.map(({ first }) => timeToCycle(first.time) - start);
  // An error crosses some scopes in a cycle, and takes thousands to reach others.
  const position = scaleSymlog([0, Math.max(1, ...delays)], [0, LATEST_START]);
  const show = (index: number): void => attempt(showDifference(scopes[index].first));
  return (
    <>
      <div className="list-heading spread-row" aria-hidden>
        <span>Spreads to</span>
        <span className="clip">Cycles later</span>
        <span className="number">Cycle</span>
        <span className="clip">First signal</span>
        <span className="number">Signals</span>
      </div>
      <VirtualList
        role="tree"
        aria-label="Spread of the error"
        count={scopes.length}
        active={active}
        onActiveChange={setChosen}
        bindings={[{ keys: ['Enter'], run: () => show(active) }]}
        item={(index) => {
          const { path, depth, first, signals } = scopes[index];
          const cycle = formatCount(start + delays[index]);
          return {
            className: 'spread-row',
            'aria-level': depth + 1,
            'aria-label': `${path || top}, from cycle ${cycle}`,
            title: `Show ${first.signal.path} in cycle ${cycle} (Enter)`,
            onClick: () => show(index),
            children: (
              <>
                <span className="clip" style={{ paddingLeft: INDENT * depth }}>
                  {path.slice(path.lastIndexOf('.') + 1) || top}
                </span>
                <span className="spread-time">
                  <span className="muted">+{formatCount(delays[index])}</span>
                  <span>
                    <span style={{ marginLeft: `${position(delays[index])}%` }} />
                  </span>
                </span>
                <span className="number">{cycle}</span>
                <span className="clip muted">{first.signal.path.slice(path ? path.length + 1 : 0)}</span>
                <span className="number muted">{formatCount(signals)}</span>
              </>
            ),
          };
        }}
      />
      {items.length < total && (
        <p className="panel-footer">
          From the first {formatCount(items.length)} of {formatQuantity(total, 'signal')} that differ
        </p>
      )}
    </>
  );
}

export function SpreadList(): ReactNode {
  const { reference, outcome, isScanning } = useCompare();
  const isInjected = useSession(({ design }) => design?.faults !== undefined);
  const isBusy = useAwaitedEffects() > 0;
  if (!isInjected) {
    return (
      <Empty title="No fault is injected">
        <p>Tick one to see how its error spreads through the design.</p>
      </Empty>
    );
  }
  if (!reference?.isFaultFree || !outcome || outcome === 'cancelled') {
    if (isScanning || isBusy) return <Empty title="Comparing with the run without faults…" />;
    return (
      <Empty title="The run is not compared with the one without faults">
        <CommandButton command="compareWithoutFaults">Compare</CommandButton>
      </Empty>
    );
  }
  if (outcome.differing.total > 0) return <Scopes differing={outcome.differing} />;
  return (
    <Empty
      title={`No wire or register differs up to cycle ${formatCount(timeToCycle((outcome.overlap?.end ?? 1n) - 1n))}`}
    >
      <p>
        The fault changed nothing, or lies in a word of memory that has not been read. Run on to see more.
      </p>
    </Empty>
  );
}
