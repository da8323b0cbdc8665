// The session's methods for campaigns. It keeps one result, and answers with aggregates and pages of it.
import type { WorkbenchEvent } from '../../../shared/api.ts';
import type { OpenCampaign, SiteEntry } from '../../../shared/campaign-view.ts';
import { UNDECIDED, type CampaignSettings } from '../../../shared/campaign.ts';
import { InputError } from '../../../shared/problem.ts';
import { Journal } from '../../engine/fault/campaign/journal.ts';
import { packCampaign, unpackCampaign, type KeptCampaign } from '../../engine/fault/campaign/pack.ts';
import {
  fingerprintOf,
  prepareCampaign,
  sizeCampaign,
  type Campaign,
} from '../../engine/fault/campaign/prepare.ts';
import { verdictOf } from '../../engine/fault/campaign/report.ts';
import { runCampaign, type Progress } from '../../engine/fault/campaign/run.ts';
import { siteTree } from '../../engine/fault/campaign/site-tree.ts';
import { overviewOf, selectFaults } from '../../engine/fault/campaign/tally.ts';
import { writeReport } from '../../engine/fault/campaign/write.ts';
import type { RunPlan } from '../../engine/stimulus/plan.ts';
import type { Work } from '../../engine/wave/source.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import type { RunJob } from './viewing.ts';

type Methods = Handlers<
  | 'campaignSites'
  | 'sizeCampaign'
  | 'runCampaign'
  | 'stopCampaign'
  | 'campaignFaults'
  | 'exportCampaign'
  | 'packCampaign'
  | 'unpackCampaign'
  | 'dropJournal'
  | 'designFingerprint'
>;

const MOST_MEMBERS = 10_000;
const REPORT_MILLISECONDS = 300;
/** Summing up takes the thread that feeds the workers, so it gets at most this share of the time. */
const REPORT_SHARE = 0.05;

const fingerprintOfDesign = (design: OpenDesign): string =>
  fingerprintOf(design.plan, [design.plan.log, design.edits()]);

const viewOf = ({ result, design }: KeptCampaign): OpenCampaign => ({ ...overviewOf(result), design });

export function campaigningMethods(
  design: () => OpenDesign,
  runJob: RunJob,
  emit: (event: WorkbenchEvent) => void,
): Methods & { closeCampaign: () => void } {
  let open: KeptCampaign | undefined;
  /** The faults that passed the latest filter, so that scrolling filters nothing again. */
  let selection: { key: string; faults: Uint32Array } | undefined;
  let running: AbortController | undefined;
  const trees = new WeakMap<RunPlan, Partial<Record<CampaignSettings['model'], Map<string, SiteEntry[]>>>>();

  function setOpen(campaign: KeptCampaign | undefined): void {
    [open, selection] = [campaign, undefined];
  }

  function opened(): KeptCampaign {
    if (!open) throw new InputError('no campaign is open');
    return open;
  }

  function finished(): KeptCampaign {
    if (opened().result.outcomes.includes(UNDECIDED))
      throw new InputError('this campaign is not finished; resume it first');
    return opened();
  }

  async function decide(
    campaign: Campaign,
    kept: KeptCampaign,
    { signal, onProgress }: Required<Work>,
  ): Promise<void> {
    let due = 0;
    /** Speed counts from the first verdicts, since starting the workers takes seconds. */
    let start: { time: number; decided: number } | undefined;
    function report({ decided, total, resumed }: Progress): void {
      if (signal.aborted) return;
      selection = undefined;
      onProgress(decided / total);
      const now = performance.now();
      if (decided > resumed) start ??= { time: now, decided };
      if (now < due) return;
      const perSecond = start ? (1000 * (decided - start.decided)) / Math.max(1, now - start.time) : 0;
      emit({ name: 'campaign', payload: { ...viewOf(kept), progress: { resumed, perSecond } } });
      due = now + Math.max(REPORT_MILLISECONDS, (performance.now() - now) / REPORT_SHARE);
    }
    try {
      await runCampaign(campaign, { journal: new Journal(campaign.result), signal, onProgress: report });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      selection = undefined;
    }
  }

  return {
    campaignSites({ model, scope }) {
      const { plan } = design();
      const byModel = trees.get(plan) ?? {};
      trees.set(plan, byModel);
      const members = (byModel[model] ??= siteTree(plan, model)).get(scope) ?? [];
      return { items: members.slice(0, MOST_MEMBERS), total: members.length };
    },
    sizeCampaign: (settings) => sizeCampaign(design().plan, settings),
    designFingerprint: () => fingerprintOfDesign(design()),

    runCampaign(settings) {
      const [{ plan }, edits, fingerprint] = [design(), design().edits(), fingerprintOfDesign(design())];
      running?.abort();
      return runJob(
        'Campaign',
        async (work) => {
          work.onProgress(0);
          const campaign = await prepareCampaign(plan, settings, { edits, signal: work.signal });
          work.signal.throwIfAborted();
          const kept = { result: campaign.result, design: fingerprint };
          setOpen(kept);
          await decide(campaign, kept, work);
          return open === kept ? { campaign: viewOf(kept), warnings: campaign.warnings } : 'cancelled';
        },
        (running = new AbortController()),
      );
    },
    stopCampaign: () => void running?.abort(),
    closeCampaign: () => setOpen(undefined),

    campaignFaults({ filter, from, limit }) {
      const [{ result }, key] = [opened(), JSON.stringify(filter)];
      if (selection?.key !== key) selection = { key, faults: selectFaults(result, filter) };
      const { faults } = selection;
      const items = Array.from(faults.subarray(from, from + limit), (fault) => verdictOf(result, fault));
      return { items, total: faults.length };
    },
    exportCampaign({ path }) {
      const { result } = finished();
      return runJob('Exporting', async ({ signal, onProgress }) => {
        onProgress(0);
        await writeReport(path, result, { signal });
        return undefined;
      });
    },
    packCampaign: () => packCampaign(finished()),
    async unpackCampaign({ bytes }) {
      const kept = await unpackCampaign(bytes);
      running?.abort();
      setOpen(kept);
      return viewOf(kept);
    },
    dropJournal: (campaign) => void new Journal(campaign).discard(),
  };
}
