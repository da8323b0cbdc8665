// The campaign that is being set up, and the one that is running or open. The workbench holds its verdicts.
import { create } from 'zustand';
import { sumOf, type FaultFilter, type FaultVerdict, type OpenCampaign } from '../../shared/campaign-view.ts';
import { campaignSchema, type CampaignSettings } from '../../shared/campaign.ts';
import { formatBytes } from '../../shared/format.ts';
import { LARGEST_FILE } from '../../shared/wire.ts';
import { call, problemsOf } from '../connection/backend.ts';
import type { PastCampaign } from './database.ts';
import { currentDocument, useDocument } from './document.ts';
import { projectKey } from './keeping.ts';
import { showPanel } from './layout.ts';
import { bytesOf, keepCampaign } from './pastCampaigns.ts';
import { useSession } from './session.ts';
import { attempt, showToast } from './toasts.ts';

/** A first campaign should take seconds, whatever the project's cycle limit. */
const [FIRST_CYCLES, MOST_FIRST_CYCLES, FIRST_MARGIN] = [1000, 10_000, 0.01];

export type CampaignView = 'setup' | 'results' | 'history';

interface CampaignState {
  view: CampaignView;
  /** Absent until the user changes one. */
  settings?: CampaignSettings;
  /** Stands for the campaign under way. */
  job?: symbol;
  open?: OpenCampaign;
  /** Why the last attempt gave nothing. */
  refusal?: string;
  filter: FaultFilter;
  /** The row of the table. */
  chosen?: FaultVerdict;
}

export const useCampaign = create<CampaignState>(() => ({ view: 'setup', filter: {} }));

export function clearCampaign(): void {
  useCampaign.setState(useCampaign.getInitialState(), true);
}

export function firstSettings(stopsAt: number | undefined, seed: number | undefined): CampaignSettings {
  const cycles = Math.min(stopsAt ?? FIRST_CYCLES, MOST_FIRST_CYCLES);
  return campaignSchema.parse({ model: 'seu', cycles, margin: FIRST_MARGIN, seed });
}

export function currentSettings(): CampaignSettings {
  const { settings } = useCampaign.getState();
  return settings ?? firstSettings(useSession.getState().design?.stopsAt, currentDocument().project.run.seed);
}

export const isFinished = ({ counts, total }: Pick<OpenCampaign, 'counts' | 'total'>): boolean =>
  sumOf(counts) === total;

/** Each report is noted in the history, so that a campaign that is killed can be found and resumed. */
export function receiveCampaign(open: OpenCampaign): void {
  if (!useCampaign.getState().job) return;
  useCampaign.setState({ open });
  attempt(keepCampaign(projectKey(currentDocument()), open));
}

async function keep(campaign: OpenCampaign): Promise<void> {
  const project = projectKey(currentDocument());
  const bytes = isFinished(campaign) ? await call('packCampaign', {}) : undefined;
  const fits = bytes !== undefined && bytes.length <= LARGEST_FILE;
  await keepCampaign(project, campaign, fits ? bytes : undefined);
  if (fits) await call('dropJournal', { fingerprint: campaign.fingerprint, settings: campaign.settings });
  else if (bytes) {
    const detail = `It takes ${formatBytes(bytes.length)}. Its verdicts stay in the cache folder, so it reopens only while the design is the same.`;
    showToast({ tone: 'info', message: 'This campaign is too large for the history.', detail });
  }
}

/** One that was stopped or killed goes on where it was. */
export async function runCampaign(settings: CampaignSettings): Promise<void> {
  const job = Symbol();
  // The project may have been closed.
  const isCurrent = (): boolean =>
    useCampaign.getState().job === job && useDocument.getState().document !== undefined;
  const before = useCampaign.getState().open;
  showPanel('campaign');
  useCampaign.setState({ job, settings, view: 'results', open: undefined, refusal: undefined, filter: {} });
  const outcome = await call('runCampaign', settings).catch((error: unknown) => problemsOf(error)[0]);
  if (!isCurrent()) return;
  if (outcome === 'cancelled' || 'message' in outcome) {
    const refusal = outcome === 'cancelled' ? undefined : outcome.message;
    // Until the new one has begun, the workbench still has the old one.
    const open = useCampaign.getState().open ? undefined : before;
    return useCampaign.setState({ job: undefined, view: 'setup', open, refusal });
  }
  useCampaign.setState({ open: outcome.campaign });
  for (const { message } of outcome.warnings) showToast({ tone: 'info', message });
  try {
    await keep(outcome.campaign);
  } finally {
    if (isCurrent()) useCampaign.setState({ job: undefined });
  }
}

export async function reopenCampaign(past: PastCampaign): Promise<void> {
  if (past.size === 0) return runCampaign(past.settings);
  const open = await call('unpackCampaign', { bytes: await bytesOf(past) });
  useCampaign.setState({ open, settings: open.settings, view: 'results', refusal: undefined, filter: {} });
}
