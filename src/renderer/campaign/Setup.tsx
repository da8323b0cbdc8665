// Setting a campaign up: its form, its sites, and how many faults that makes.
import { Play } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { CampaignSize } from '../../shared/campaign-view.ts';
import type { CampaignSettings } from '../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { latestOnly } from '../connection/latest.ts';
import { firstSettings, useCampaign } from '../store/campaign.ts';
import { useProject } from '../store/document.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { CampaignForm } from './CampaignForm.tsx';
import { SitePicker } from './SitePicker.tsx';

function sizeText({ sites, population, total, uncollapsed }: CampaignSize): ReactNode {
  const among = population < Number.MAX_SAFE_INTEGER ? formatCount(population) : population.toExponential(1);
  return (
    <>
      <strong>{formatQuantity(total, 'fault')}</strong>
      {total < population && ` of ${among}`}
      {uncollapsed !== undefined && `, collapsed from ${formatCount(uncollapsed)}`}, on{' '}
      {formatQuantity(sites, 'site')}
    </>
  );
}

/** How many faults some settings make, or what is wrong with them. */
export function FaultCount({
  settings,
  refusal,
}: {
  settings: CampaignSettings;
  refusal?: string;
}): ReactNode {
  const [answer, setAnswer] = useState<{ settings: CampaignSettings; size: CampaignSize | string }>();
  const [submit] = useState(latestOnly);
  const revision = useSession((session) => isSimulated(session) && session.designRevision);
  useEffect(() => {
    if (revision === false) return;
    submit(async () => {
      const size = await call('sizeCampaign', settings).catch(
        (error: unknown) => problemsOf(error)[0].message,
      );
      setAnswer({ settings, size });
    });
  }, [settings, revision, submit]);
  const size = refusal ?? (answer?.settings === settings ? answer.size : undefined);
  return (
    <p role="status" aria-label="Faults to try" className={`grow ${typeof size === 'string' ? 'error' : ''}`}>
      {typeof size === 'object'
        ? sizeText(size)
        : (size ?? (revision === false ? 'The design is not built' : 'Counting the faults…'))}
    </p>
  );
}

export function Setup(): ReactNode {
  const [chosen, refusal] = [useCampaign((state) => state.settings), useCampaign((state) => state.refusal)];
  const stopsAt = useSession(({ design }) => design?.stopsAt);
  const seed = useProject(({ run }) => run.seed);
  const settings = useMemo(() => chosen ?? firstSettings(stopsAt, seed), [chosen, stopsAt, seed]);
  const onChange = (next: CampaignSettings): void =>
    useCampaign.setState({ settings: next, refusal: undefined });
  return (
    <>
      <div className="campaign-setup">
        <div>
          <p className="muted">
            Each fault gets a run of its own, which is compared with the run without it.
          </p>
          <CampaignForm {...{ settings, onChange }} />
        </div>
        <div className="campaign-pane">
          <SitePicker {...{ settings, onChange }} />
        </div>
      </div>
      <footer className="row campaign-footer">
        <CommandButton data-main command="runCampaign" tone="primary" icon={Play}>
          Run the campaign
        </CommandButton>
        <FaultCount {...{ settings, refusal }} />
      </footer>
    </>
  );
}
