// The campaigns that each project has run, kept in the database up to a limit.
import { create } from 'zustand';
import { describeCampaign, type OpenCampaign } from '../../shared/campaign-view.ts';
import { database, type PastCampaign } from './database.ts';
import { useDocument } from './document.ts';
import { followProject, projectKey, type Allowance } from './keeping.ts';
import { Shelf } from './shelf.ts';
import { attempt, showToast } from './toasts.ts';

export const FOR_A_PROJECT: Allowance = { count: 50, bytes: 64_000_000 };

const shelf = new Shelf('campaign', database.campaigns, database.campaignFiles);

/** Those of the open project, the latest first, and which is chosen. */
export const usePastCampaigns = create<{ campaigns: PastCampaign[]; index: number }>(() => ({
  campaigns: [],
  index: 0,
}));

export function chosenPastCampaign(): PastCampaign | undefined {
  const { campaigns, index } = usePastCampaigns.getState();
  return campaigns.at(index);
}

export const titleOf = ({ name, settings }: PastCampaign): string => name ?? describeCampaign(settings);

async function change(work?: () => Promise<unknown>): Promise<void> {
  if (work) await database.transaction('rw', database.campaigns, database.campaignFiles, work);
  const { document } = useDocument.getState();
  const campaigns = document ? await shelf.of(projectKey(document)) : [];
  if (useDocument.getState().document?.id !== document?.id) return;
  const index = Math.max(0, Math.min(usePastCampaigns.getState().index, campaigns.length - 1));
  usePastCampaigns.setState({ campaigns, index });
}

/**
 * With `bytes`, a finished campaign; without, what it takes to resume one. The same campaign is one entry, which keeps
 * its name, and its result once it has one.
 */
export function keepCampaign(
  project: string,
  { fingerprint, design, settings, total, counts }: OpenCampaign,
  bytes?: Uint8Array,
  allowance = FOR_A_PROJECT,
): Promise<void> {
  return change(async () => {
    const earlier = (await shelf.of(project)).find((other) => other.fingerprint === fingerprint);
    if (earlier?.size && !bytes) return;
    const entry = { project, fingerprint, design, settings, total, counts, keptAt: Date.now() };
    const id = await database.campaigns.put({ ...earlier, ...entry, size: bytes?.length ?? 0 });
    if (bytes) await database.campaignFiles.put({ id, bytes });
    await shelf.makeRoom(id, project, allowance);
  });
}

export const bytesOf = (campaign: PastCampaign): Promise<Uint8Array<ArrayBuffer>> => shelf.bytesOf(campaign);

export function renameCampaign({ id }: PastCampaign, name: string): Promise<void> {
  return change(() => database.campaigns.update(id, { name: name || undefined }));
}

export async function deleteCampaign(campaign: PastCampaign): Promise<void> {
  const file = await database.campaignFiles.get(campaign.id);
  await change(() => shelf.drop([campaign.id]));
  const restore = async (): Promise<void> => {
    await database.campaigns.put(campaign);
    if (file) await database.campaignFiles.put(file);
  };
  const action = { label: 'Undo', run: () => attempt(change(restore)) };
  showToast({ tone: 'info', message: `Deleted “${titleOf(campaign)}”`, action });
}

export function startPastCampaigns(): () => void {
  return followProject({
    onSaved: (old, project) => change(() => database.campaigns.where({ project: old }).modify({ project })),
    onOther() {
      usePastCampaigns.setState({ campaigns: [], index: 0 });
      return change();
    },
  });
}
