// The shares of a campaign's outcomes: as a bar, and as totals with their confidence intervals.
import type { ReactNode } from 'react';
import {
  formatRate,
  OUTCOME_MEANINGS,
  sumOf,
  WORST_FIRST,
  type CampaignOverview,
} from '../../shared/campaign-view.ts';
import type { Counts, Outcome } from '../../shared/campaign.ts';
import { formatCount } from '../../shared/format.ts';
import './outcomes.css';

/** With a `total` above the sum of the counts, the rest of the bar stays empty. */
export function OutcomeBar({ counts, total = sumOf(counts) }: { counts: Counts; total?: number }): ReactNode {
  const label = WORST_FIRST.map((outcome) => `${formatCount(counts[outcome])} ${outcome}`).join(', ');
  return (
    <span className="outcome-bar" role="img" aria-label={label} title={label}>
      {WORST_FIRST.filter((outcome) => counts[outcome] > 0).map((outcome) => (
        <span key={outcome} data-outcome={outcome} style={{ width: `${(100 * counts[outcome]) / total}%` }} />
      ))}
    </span>
  );
}

export function OutcomeName({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <span className="outcome-name" data-outcome={outcome} title={OUTCOME_MEANINGS[outcome]}>
      {outcome}
    </span>
  );
}

export function OutcomeTotals({
  counts,
  intervals,
}: Pick<CampaignOverview, 'counts' | 'intervals'>): ReactNode {
  const decided = sumOf(counts) || 1;
  return (
    <div className="outcome-totals">
      {WORST_FIRST.map((outcome) => (
        <div key={outcome} role="group" aria-label={`Total ${outcome}`}>
          <span className="row">
            <OutcomeName outcome={outcome} />
            <span className="muted clip">{formatCount(counts[outcome])}</span>
          </span>
          <span className="row">
            <strong>{formatRate(counts[outcome] / decided)}</strong>
            {intervals && (
              <span className="muted clip" title="The confidence interval">
                {intervals[outcome].map(formatRate).join(' to ')}
              </span>
            )}
          </span>
        </div>
      ))}
    </div>
  );
}
