// The modules or the registers with the most failures. Choosing one narrows the table to its faults.
import { scaleLinear } from 'd3';
import type { ReactNode } from 'react';
import { formatRate, ownerNoun, sumOf } from '../../shared/campaign-view.ts';
import { formatCount } from '../../shared/format.ts';
import { attempt } from '../store/toasts.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { replayWorst } from './actions.ts';
import type { ChartProps } from './HeatMapChart.tsx';
import { OutcomeBar } from './OutcomeBar.tsx';

export function Ranking({
  campaign,
  filter,
  onChoose,
  by,
}: ChartProps & { by: 'module' | 'register' }): ReactNode {
  const { items, total } = by === 'module' ? campaign.modules : campaign.registers;
  const noun = by === 'module' ? 'Module' : ownerNoun(campaign.settings);
  const length = scaleLinear([0, items.at(0)?.counts.failure || 1], [0, 100]);
  const active = items.findIndex(({ name }) => name === filter[by]);
  const replay = (index: number): void => attempt(replayWorst({ [by]: items[index].name }));
  return (
    <>
      <div className="list-heading ranking-row" aria-hidden>
        <span>{noun}</span>
        <span className="number">Failures</span>
        <span />
        <span className="number">Of</span>
        <span className="number">Rate</span>
        <span className="clip">Outcomes</span>
      </div>
      <VirtualList
        aria-label={`Failures by ${noun.toLowerCase()}`}
        count={items.length}
        active={active}
        onActiveChange={(index) => onChoose({ [by]: items[index].name })}
        bindings={[
          { keys: ['Enter'], run: () => replay(Math.max(0, active)) },
          { keys: ['Escape'], run: () => onChoose({}) },
        ]}
        item={(index) => {
          const { name, counts } = items[index];
          return {
            className: 'ranking-row',
            title: name || campaign.top,
            onDoubleClick: () => replay(index),
            children: (
              <>
                <SignalName path={name || campaign.top} />
                <span className="number">{formatCount(counts.failure)}</span>
                <span className="ranking-bar" style={{ width: `${length(counts.failure)}%` }} />
                <span className="number muted">{formatCount(sumOf(counts))}</span>
                <span className="number">{formatRate(counts.failure / (sumOf(counts) || 1))}</span>
                <OutcomeBar counts={counts} />
              </>
            ),
          };
        }}
      />
      {items.length < total && (
        <p className="panel-footer">
          The first {formatCount(items.length)} of {formatCount(total)}
        </p>
      )}
    </>
  );
}
