// The faults of the open campaign that pass a filter, fetched as they come into sight. Choosing one replays it.
import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import {
  formatCycles,
  sumOf,
  WORST_FIRST,
  type FaultFilter,
  type FaultVerdict,
  type OpenCampaign,
} from '../../shared/campaign-view.ts';
import type { Outcome } from '../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { replayFault } from '../faults/reveal.ts';
import { useCampaign } from '../store/campaign.ts';
import { runCommand } from '../store/commands.ts';
import { attempt } from '../store/toasts.ts';
import { requestKey, useQuery } from '../store/useQuery.ts';
import { Button } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { OutcomeName } from './OutcomeBar.tsx';

const PAGE = 100;
/** A browser cannot scroll through many more rows than a million, nor lay them out quickly. */
const SHEET = 100_000;

interface TableProps {
  campaign: OpenCampaign;
  filter: FaultFilter;
}

function Place({ campaign, filter: { outcome, text, register, module, cycles } }: TableProps): ReactNode {
  const name = register ?? (module === '' ? campaign.top : module);
  if (name === undefined) return null;
  const place = name + (cycles ? `, ${formatCycles(cycles)}` : '');
  return (
    <Button
      className="campaign-place"
      label={`Show the faults everywhere, not only in ${place}`}
      onClick={() => useCampaign.setState({ filter: { outcome, text } })}
    >
      <span className="clip">{place}</span>
      <X aria-hidden />
    </Button>
  );
}

function Rows({ campaign, filter }: TableProps): ReactNode {
  const [{ start, active }, setPlace] = useState({ start: 0, active: 0 });
  const [[first, last], setSight] = useState([0, 0]);
  const from = start + first - (first % PAGE);
  const limit = PAGE * Math.max(1, Math.ceil((start + last + 1 - from) / PAGE));
  const answer = useQuery('campaignFaults', { filter, from, limit }, sumOf(campaign.counts));
  const total = answer?.result.total ?? 0;
  const count = Math.min(SHEET, total - start);
  const at = (index: number): FaultVerdict | undefined =>
    answer?.result.items[start + index - answer.request.from];
  const chosen = at(active);
  useEffect(() => {
    useCampaign.setState({ chosen });
    return () => useCampaign.setState({ chosen: undefined });
  }, [chosen]);
  const turn = (sheets: number) => (): void => setPlace({ start: start + sheets * SHEET, active });

  return (
    <>
      <div className="list-heading verdict-row" aria-hidden>
        <span className="clip">Fault (click to replay)</span>
        <span>Outcome</span>
        <span className="number">In cycle</span>
      </div>
      {answer && total === 0 ? (
        <Empty title={sumOf(campaign.counts) > 0 ? 'No fault matches' : 'No fault has been decided yet'} />
      ) : (
        <VirtualList
          data-main
          aria-label="Campaign faults"
          count={count}
          active={Math.min(active, count - 1)}
          onActiveChange={(index) => setPlace({ start, active: index })}
          onSight={setSight}
          bindings={[{ keys: ['Enter'], run: () => runCommand('replayFault') }]}
          item={(index) => {
            const verdict = at(index);
            if (!verdict) return { 'aria-busy': true };
            return {
              className: 'verdict-row',
              title: `Replay ${verdict.fault} (Enter)`,
              onClick: () => attempt(replayFault(verdict, campaign.settings.cycles)),
              children: (
                <>
                  <code className="clip">{verdict.fault}</code>
                  <OutcomeName outcome={verdict.outcome} />
                  <span className="number">{verdict.cycle !== undefined && formatCount(verdict.cycle)}</span>
                </>
              ),
            };
          }}
        />
      )}
      <div className="panel-footer row campaign-legend">
        <span role="status" aria-label="Listed">
          {total > SHEET && `${formatCount(start + 1)} to ${formatCount(start + count)} of `}
          {answer && formatQuantity(total, 'fault')}
        </span>
        {total > SHEET && (
          <span className="row tight">
            <Button icon={ChevronLeft} label="Earlier faults" disabled={start === 0} onClick={turn(-1)} />
            <Button
              icon={ChevronRight}
              label="Later faults"
              disabled={start + count === total}
              onClick={turn(1)}
            />
          </span>
        )}
        <Place {...{ campaign, filter }} />
      </div>
    </>
  );
}

export function FaultTable({ campaign, filter }: TableProps): ReactNode {
  const change = (part: FaultFilter): void => useCampaign.setState({ filter: { ...filter, ...part } });
  return (
    <>
      <div className="panel-toolbar campaign-filter">
        <input
          className="grow"
          aria-label="Filter the faults"
          placeholder="Filter by name or glob"
          spellCheck={false}
          value={filter.text ?? ''}
          onChange={({ target }) => change({ text: target.value })}
        />
        <select
          aria-label="Outcome"
          value={filter.outcome ?? ''}
          onChange={({ target }) => change({ outcome: (target.value || undefined) as Outcome | undefined })}
        >
          <option value="">Any outcome</option>
          {WORST_FIRST.map((outcome) => (
            <option key={outcome}>{outcome}</option>
          ))}
        </select>
      </div>
      <Rows key={requestKey([campaign.fingerprint, filter])} {...{ campaign, filter }} />
    </>
  );
}
