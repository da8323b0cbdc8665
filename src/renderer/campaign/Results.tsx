// What became of a campaign's faults, while it runs and afterwards: totals, charts and the table.
import { Play, Square } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  describeCampaign,
  ownerNoun,
  sumOf,
  type FaultFilter,
  type OpenCampaign,
} from '../../shared/campaign-view.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { isFinished, useCampaign } from '../store/campaign.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { Switch } from '../widgets/Switch.tsx';
import { FaultTable } from './FaultTable.tsx';
import { HeatMapChart } from './HeatMapChart.tsx';
import { OutcomeBar, OutcomeTotals } from './OutcomeBar.tsx';
import { Ranking } from './Ranking.tsx';
import { useHasChanged } from './useHasChanged.ts';

function timeLeft(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

function extentText(campaign: OpenCampaign): string {
  const { counts, total, population, intervals, progress, settings } = campaign;
  const all = formatQuantity(total, 'fault');
  if (isFinished(campaign)) {
    const sampled = `${all} sampled from ${formatCount(population)}, at ${100 * settings.confidence}% confidence`;
    return intervals ? sampled : `All ${all}`;
  }
  const decided = `${formatCount(sumOf(counts))} of ${all}`;
  if (!progress) return `Stopped after ${decided}`;
  const { resumed, perSecond } = progress;
  const pace = `, ${formatCount(Math.round(perSecond))} a second, ${timeLeft((total - sumOf(counts)) / perSecond)} left`;
  return `${decided}${resumed > 0 ? ', resumed' : ''}${perSecond > 0 ? pace : ''}`;
}

function Summary({ campaign }: { campaign: OpenCampaign }): ReactNode {
  const hasChanged = useHasChanged()(campaign);
  const title = describeCampaign(campaign.settings);
  return (
    <div className="campaign-summary">
      <div className="row">
        <strong className="clip" title={title}>
          {title}
        </strong>
        {hasChanged && <span className="warning campaign-changed">The design has changed since</span>}
        <span role="status" aria-label="Campaign" className="muted campaign-extent">
          {extentText(campaign)}
        </span>
        {!isFinished(campaign) &&
          (campaign.progress ? (
            <CommandButton command="stopCampaign" icon={Square}>
              Stop
            </CommandButton>
          ) : (
            <CommandButton command="resumeCampaign" tone="primary" icon={Play}>
              {hasChanged ? 'Run again' : 'Resume'}
            </CommandButton>
          ))}
      </div>
      <OutcomeBar counts={campaign.counts} total={campaign.total} />
      <OutcomeTotals {...campaign} />
    </div>
  );
}

export function Results(): ReactNode {
  const campaign = useCampaign((state) => state.open);
  const filter = useCampaign((state) => state.filter);
  const isRunning = useCampaign(({ job }) => job !== undefined);
  const [chart, setChart] = useState<'heat' | 'module' | 'register'>('heat');
  if (!campaign) {
    return isRunning ? (
      <Empty title="Listing the faults, and running without them…">
        <CommandButton data-main command="stopCampaign" icon={Square}>
          Stop
        </CommandButton>
      </Empty>
    ) : (
      <Empty title="No results yet">
        <p>A campaign tries many faults, and shows which registers and which moments make the design fail.</p>
        <CommandButton data-main command="setUpCampaign">
          Set one up
        </CommandButton>
      </Empty>
    );
  }
  const onChoose = (place: FaultFilter): void =>
    useCampaign.setState({ filter: { outcome: filter.outcome, text: filter.text, ...place } });
  const charts = {
    heat: 'Heat map',
    module: 'By module',
    register: `By ${ownerNoun(campaign.settings).toLowerCase()}`,
  };
  return (
    <>
      <Summary campaign={campaign} />
      <div className="campaign-results">
        <div className="campaign-pane">
          <div className="panel-toolbar">
            <Switch label="Chart" options={charts} value={chart} onChange={setChart} />
          </div>
          {chart === 'heat' ? (
            <HeatMapChart {...{ campaign, filter, onChoose }} />
          ) : (
            <Ranking key={chart} by={chart} {...{ campaign, filter, onChoose }} />
          )}
        </div>
        <div className="campaign-pane">
          <FaultTable {...{ campaign, filter }} />
        </div>
      </div>
    </>
  );
}
