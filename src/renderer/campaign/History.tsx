// The project's past campaigns, to reopen, resume, rename or delete.
import { FolderOpen, Pencil, Play, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeCampaign, formatRate, sumOf } from '../../shared/campaign-view.ts';
import { formatBytes, formatCount } from '../../shared/format.ts';
import { isFinished } from '../store/campaign.ts';
import { runCommand } from '../store/commands.ts';
import { formatKeptAt } from '../store/keeping.ts';
import { FOR_A_PROJECT, titleOf, usePastCampaigns } from '../store/pastCampaigns.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import type { Binding } from '../widgets/shortcuts.ts';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { OutcomeBar } from './OutcomeBar.tsx';
import { useHasChanged } from './useHasChanged.ts';

export const HISTORY_KEYS: Binding[] = [
  { keys: ['Enter'], label: 'Reopen or resume', run: () => runCommand('openPastCampaign') },
  { keys: ['F2'], label: 'Rename', run: () => runCommand('renamePastCampaign') },
  { keys: ['Delete'], label: 'Delete', run: () => runCommand('deletePastCampaign') },
];

export function History(): ReactNode {
  const { campaigns, index: active } = usePastCampaigns();
  const hasChanged = useHasChanged();
  const chosen = campaigns.at(active);
  if (!chosen) {
    return (
      <Empty title="No campaigns yet">
        <p>Each campaign of this project is kept here, to reopen, or to resume if it was stopped.</p>
        <CommandButton data-main command="setUpCampaign">
          Set one up
        </CommandButton>
      </Empty>
    );
  }
  const bytes = campaigns.reduce((sum, { size }) => sum + size, 0);
  return (
    <>
      <div className="list-heading past-campaign" aria-hidden>
        <span>Campaign</span>
        <span className="number">Faults</span>
        <span className="number">Failed</span>
        <span className="clip">Outcomes</span>
        <span />
        <span>Date</span>
      </div>
      <VirtualList
        data-main
        aria-label="Past campaigns"
        count={campaigns.length}
        active={active}
        onActiveChange={(index) => usePastCampaigns.setState({ index })}
        bindings={HISTORY_KEYS}
        item={(index) => {
          const past = campaigns[index];
          const { settings, counts, total, keptAt } = past;
          const notes = [
            ...(hasChanged(past) ? ['Design changed since'] : []),
            ...(isFinished(past) ? [] : [`Unfinished: ${formatRate(sumOf(counts) / total)}`]),
          ].join('. ');
          return {
            className: 'past-campaign',
            title: `${describeCampaign(settings)}\n${notes}`,
            onDoubleClick: () => runCommand('openPastCampaign'),
            children: (
              <>
                <span className="clip">{titleOf(past)}</span>
                <span className="number">{formatCount(total)}</span>
                <span className="number">
                  {isFinished(past) && formatRate(counts.failure / (total || 1))}
                </span>
                <OutcomeBar {...{ counts, total }} />
                <span className="clip warning">{notes}</span>
                <span className="clip muted">{formatKeptAt(keptAt)}</span>
              </>
            ),
          };
        }}
      />
      <footer className="row campaign-footer">
        <CommandButton
          command="openPastCampaign"
          tone="primary"
          icon={isFinished(chosen) ? FolderOpen : Play}
        >
          {chosen.size === 0 && hasChanged(chosen) ? 'Run again' : isFinished(chosen) ? 'Reopen' : 'Resume'}
        </CommandButton>
        <CommandButton command="renamePastCampaign" icon={Pencil}>
          Rename…
        </CommandButton>
        <CommandButton command="deletePastCampaign" icon={Trash2}>
          Delete
        </CommandButton>
        <span className="grow" />
        <span className="muted clip" title="The oldest make room, and those that you have renamed go last">
          {campaigns.length} of {FOR_A_PROJECT.count} kept, {formatBytes(bytes)} of{' '}
          {formatBytes(FOR_A_PROJECT.bytes)}
        </span>
      </footer>
    </>
  );
}
