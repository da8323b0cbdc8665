// How much of each module, instance or file is covered. Choosing one narrows the list of misses.
import { useMemo, type ReactNode } from 'react';
import { formatShare, totalsOf, type Coverage, type Grouping, type Tally } from '../../shared/coverage.ts';
import { formatCount } from '../../shared/format.ts';
import { VirtualList } from '../widgets/VirtualList.tsx';

export interface Group {
  name: string;
  coverage: Coverage;
}

function Share({ tally, noun }: { tally: Tally; noun: string }): ReactNode {
  const { covered, total } = tally;
  return (
    <span className="coverage-share" title={`${formatCount(covered)} of ${formatCount(total)} ${noun}`}>
      {total > 0 && (
        <span className="coverage-bar">
          <span style={{ width: `${(100 * covered) / total}%` }} />
        </span>
      )}
      {formatShare(tally)}
    </span>
  );
}

interface TotalsListProps {
  groups: Group[];
  by: Grouping;
  active: number;
  onActiveChange: (index: number) => void;
}

export function TotalsList({ groups, by, active, onActiveChange }: TotalsListProps): ReactNode {
  const totals = useMemo(() => groups.map(({ coverage }) => totalsOf(coverage)), [groups]);
  return (
    <div className="coverage-totals">
      <div className="list-heading" aria-hidden>
        <span className="grow">{by[0].toUpperCase() + by.slice(1)}</span>
        <span className="coverage-share">Arms taken</span>
        <span className="coverage-share">Bits toggled</span>
      </div>
      <VirtualList
        aria-label="Coverage totals"
        count={groups.length}
        {...{ active, onActiveChange }}
        item={(index) => ({
          className: index === 0 ? 'coverage-whole' : '',
          children: (
            <>
              <span className="clip grow" title={groups[index].name}>
                {groups[index].name}
              </span>
              <Share tally={totals[index].arms} noun="arms taken" />
              <Share tally={totals[index].bits} noun="bits rose and fell" />
            </>
          ),
        })}
      />
    </div>
  );
}
