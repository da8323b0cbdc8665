// The commands for campaigns, their reports and their history.
import type { FaultFilter } from '../../shared/campaign-view.ts';
import type { SavedKind } from '../../shared/desktop.ts';
import { fileName } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import { replayFault } from '../faults/reveal.ts';
import {
  currentSettings,
  isFinished,
  reopenCampaign,
  runCampaign,
  useCampaign,
  type CampaignView,
} from '../store/campaign.ts';
import type { Action } from '../store/commands.ts';
import type { PastCampaign } from '../store/database.ts';
import { suggestedStem, useDocument } from '../store/document.ts';
import { focusPanel, isAvailable, showPanel } from '../store/layout.ts';
import { chosenPastCampaign, deleteCampaign, renameCampaign, titleOf } from '../store/pastCampaigns.ts';
import { isSimulated, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { askName } from '../waveform/NameDialog.tsx';
import { chooseSavePath } from '../widgets/chooseFiles.tsx';

const state = useCampaign.getState;
const hasRun = (): boolean => isSimulated(useSession.getState());
const canStart = (): boolean => hasRun() && !state().job;

/** The first failure among some faults of the open campaign, or else the first of them. */
export async function replayWorst(filter: FaultFilter): Promise<void> {
  const { open } = state();
  for (const outcome of ['failure', undefined] as const) {
    const [verdict] = (await call('campaignFaults', { filter: { ...filter, outcome }, from: 0, limit: 1 }))
      .items;
    if (verdict && open) return replayFault(verdict, open.settings.cycles);
  }
}

function viewAction(view: CampaignView): Action {
  return {
    run() {
      useCampaign.setState({ view });
      focusPanel('campaign');
    },
    when: () => useDocument.getState().document !== undefined && isAvailable('campaign'),
  };
}

function reportAction(kind: SavedKind): Action {
  return {
    async run() {
      const path = await chooseSavePath(kind, `${suggestedStem()}-${state().open?.settings.model}`);
      if (path && (await call('exportCampaign', { path })) !== 'cancelled')
        showToast({ tone: 'success', message: `Exported ${fileName(path)}` });
    },
    when() {
      const { open } = state();
      return open !== undefined && isFinished(open);
    },
  };
}

function pastAction(act: (past: PastCampaign) => Promise<void>, when = () => true): Action {
  return {
    run() {
      useCampaign.setState({ view: 'history' });
      showPanel('campaign');
      return act(chosenPastCampaign()!);
    },
    when: () => chosenPastCampaign() !== undefined && when(),
  };
}

async function rename(past: PastCampaign): Promise<void> {
  const name = await askName({ title: 'Rename the campaign', name: titleOf(past), mayBeEmpty: true });
  if (name !== undefined) await renameCampaign(past, name);
}

async function remove(past: PastCampaign): Promise<void> {
  const { fingerprint, settings } = past;
  await deleteCampaign(past);
  await call('dropJournal', { fingerprint, settings });
}

export const CAMPAIGN_ACTIONS = {
  setUpCampaign: viewAction('setup'),
  showCampaignResults: viewAction('results'),
  showPastCampaigns: viewAction('history'),
  runCampaign: { run: () => runCampaign(currentSettings()), when: canStart },
  stopCampaign: { run: () => call('stopCampaign', {}), when: () => state().job !== undefined },
  resumeCampaign: {
    run: () => runCampaign(state().open!.settings),
    when() {
      const { open } = state();
      return canStart() && open !== undefined && !isFinished(open);
    },
  },
  replayFault: {
    run: () => replayFault(state().chosen!, state().open!.settings.cycles),
    when: () => hasRun() && state().open !== undefined && state().chosen !== undefined,
  },
  exportHtmlReport: reportAction('htmlReport'),
  exportJsonReport: reportAction('jsonReport'),
  exportCsvReport: reportAction('csvReport'),
  openPastCampaign: pastAction(reopenCampaign, canStart),
  renamePastCampaign: pastAction(rename),
  deletePastCampaign: pastAction(remove, () => !state().job),
} satisfies Record<string, Action>;
