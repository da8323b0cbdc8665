// The campaigns that each project has run, kept in the database up to a limit.
import { create } from 'zustand';
import { describeCampaign, type OpenCampaign } from '../../shared/campaign-view.ts';
import { InputError } from '../../shared/problem.ts';
import { database, type PastCampaign } from './database.ts';
import { useDocument } from './document.ts';
import { followProject, projectKey, surplus, type Allowance } from './keeping.ts';
import { attempt, showToast } from './toasts.ts';

export const FOR_A_PROJECT: Allowance = { count: 50, bytes: 64_000_000 };
const FOR_ALL_PROJECTS: Allowance = { count: 500, bytes: 256_000_000 };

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

const campaignsOf = (project: string): Promise<PastCampaign[]> =>
  database.campaigns.where({ project }).reverse().sortBy('keptAt');

async function change(work?: () => Promise<unknown>): Promise<void> {
  if (work) await database.transaction('rw', database.campaigns, database.campaignFiles, work);
  const { document } = useDocument.getState();
  const campaigns = document ? await campaignsOf(projectKey(document)) : [];
  if (useDocument.getState().document?.id !== document?.id) return;
  const index = Math.max(0, Math.min(usePastCampaigns.getState().index, campaigns.length - 1));
  usePastCampaigns.setState({ campaigns, index });
}

async function drop(ids: number[]): Promise<void> {
  await Promise.all([database.campaigns.bulkDelete(ids), database.campaignFiles.bulkDelete(ids)]);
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
    const earlier = (await campaignsOf(project)).find((other) => other.fingerprint === fingerprint);
    if (earlier?.size && !bytes) return;
    const entry = { project, fingerprint, design, settings, total, counts, keptAt: Date.now() };
    const id = await database.campaigns.put({ ...earlier, ...entry, size: bytes?.length ?? 0 });
    if (bytes) await database.campaignFiles.put({ id, bytes });
    await drop(surplus(await campaignsOf(project), id, allowance));
    await drop(surplus(await database.campaigns.toArray(), id, FOR_ALL_PROJECTS));
  });
}

export async function bytesOf({ id }: PastCampaign): Promise<Uint8Array<ArrayBuffer>> {
  const file = await database.campaignFiles.get(id);
  if (!file) throw new InputError('This campaign is no longer kept.');
  return new Uint8Array(file.bytes);
}

export function renameCampaign({ id }: PastCampaign, name: string): Promise<void> {
  return change(() => database.campaigns.update(id, { name: name || undefined }));
}

export async function deleteCampaign(campaign: PastCampaign): Promise<void> {
  const file = await database.campaignFiles.get(campaign.id);
  await change(() => drop([campaign.id]));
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
