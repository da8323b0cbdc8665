// Fault campaigns: setting one up, its results, and those that came before.
import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useCampaign } from '../store/campaign.ts';
import { usePanelSight } from '../store/layout.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Switch } from '../widgets/Switch.tsx';
import { History } from './History.tsx';
import { Results } from './Results.tsx';
import { Setup } from './Setup.tsx';
import './campaign.css';

const VIEWS = { setup: 'Set up', results: 'Results', history: 'History' };
const CONTENTS = { setup: Setup, results: Results, history: History };
const REPORTS = { exportHtmlReport: 'HTML', exportJsonReport: 'JSON', exportCsvReport: 'CSV' };

export function CampaignPanel(): ReactNode {
  const view = useCampaign((state) => state.view);
  const hasResults = useCampaign(({ open }) => open !== undefined);
  const isInSight = usePanelSight('campaign');
  // Counting sites walks every bit of the design, which no one who only simulates should wait for.
  const [wasSeen, setWasSeen] = useState(false);
  if (isInSight && !wasSeen) setWasSeen(true);
  const Content = CONTENTS[view];
  return (
    <>
      <div className="panel-toolbar">
        <Switch
          label="View"
          options={VIEWS}
          value={view}
          onChange={(next) => useCampaign.setState({ view: next })}
        />
        <span className="grow" />
        {view === 'results' &&
          hasResults &&
          (Object.keys(REPORTS) as (keyof typeof REPORTS)[]).map((command) => (
            <CommandButton key={command} command={command} tone="quiet" icon={Download}>
              {REPORTS[command]}
            </CommandButton>
          ))}
      </div>
      {wasSeen && <Content />}
    </>
  );
}
