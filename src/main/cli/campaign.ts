// `overscope campaign`
import { once } from 'node:events';
import {
  campaignSchema,
  OUTCOMES,
  type CampaignResult,
  type CampaignSettings,
} from '../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import type { Project } from '../../shared/project.ts';
import { Journal } from '../engine/fault/campaign/journal.ts';
import { prepareCampaign, type Campaign } from '../engine/fault/campaign/prepare.ts';
import { jsonReport, summaryOf } from '../engine/fault/campaign/report.ts';
import { runCampaign } from '../engine/fault/campaign/run.ts';
import { writeReport } from '../engine/fault/campaign/write.ts';
import { planProject } from '../engine/stimulus/start.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_CAMPAIGN_CYCLES, type CampaignOptions } from './options.ts';
import { clearProgress, note, print, printTable, reportProblems, showProgress } from './output.ts';
import { requireWritable } from './simulation.ts';

const MOST_RANKED = 10;

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

function settingsOf({ run }: Project, options: CampaignOptions, cycles: number): CampaignSettings {
  const { model, sites, window, simultaneous, pins, sample, margin, confidence, observe, detect, shard } =
    options;
  return campaignSchema.parse({
    model,
    sites,
    cycles,
    window,
    simultaneous,
    pins,
    sample,
    margin,
    confidence,
    seed: run.seed,
    observe,
    detect,
    shard,
  });
}

async function prepare(project: Project, options: CampaignOptions, signal: AbortSignal): Promise<Campaign> {
  const plan = await planProject(project, { signal, onStage: (stage) => showProgress(`${stage}…`) });
  reportProblems(plan.warnings);
  const cycles = project.run.cycles ?? plan.lastCycle;
  if (cycles === undefined)
    note(`Each run lasts ${formatCount(DEFAULT_CAMPAIGN_CYCLES)} cycles; --cycles sets another length.`);
  showProgress('Listing the faults…');
  const campaign = await prepareCampaign(
    plan,
    settingsOf(project, options, cycles ?? DEFAULT_CAMPAIGN_CYCLES),
    { signal },
  );
  reportProblems(campaign.warnings);
  return campaign;
}

/** The owners with the most failures. A fault with several sites counts for each. */
function mostVulnerable({ owners, ownerOf, places, outcomes, settings }: CampaignResult): string[][] {
  const tallies = owners.map(({ path }) => ({ path, failures: 0, faults: 0 }));
  places.forEach((site, place) => {
    const tally = tallies[ownerOf[site]];
    tally.faults++;
    tally.failures += Number(OUTCOMES[outcomes[Math.floor(place / settings.simultaneous)]] === 'failure');
  });
  return tallies
    .filter(({ failures }) => failures > 0)
    .sort((one, other) => other.failures - one.failures)
    .slice(0, MOST_RANKED)
    .map(({ path, failures, faults }) => ['', path, `${formatCount(failures)} of ${formatCount(faults)}`]);
}

export function printSummary(result: CampaignResult): void {
  const { total, counts, population, uncollapsed, intervals, settings } = summaryOf(result);
  const among = total < population ? ` of ${formatCount(population)}` : '';
  const collapsed = uncollapsed === undefined ? '' : `, collapsed from ${formatCount(uncollapsed)}`;
  print(
    `${formatCount(total)}${among} ${settings.model} faults${collapsed}, over cycles 0 to ${formatCount(settings.cycles)}:`,
  );
  printTable(
    OUTCOMES.map((outcome) => [
      '',
      outcome,
      formatCount(counts[outcome]).padStart(formatCount(total).length),
      percent(counts[outcome] / (total || 1)).padStart('100.00%'.length),
      intervals
        ? `(${intervals[outcome].map(percent).join(' to ')}, at ${100 * settings.confidence}% confidence)`
        : '',
    ]),
  );
  const ranked = mostVulnerable(result);
  if (ranked.length > 0) print('Most failures:');
  printTable(ranked);
}

export async function showResult(
  result: CampaignResult,
  { output, json, summary }: Pick<CampaignOptions, 'output' | 'json' | 'summary'>,
): Promise<void> {
  if (output !== undefined) {
    await writeReport(output, result, { summary });
    note(`Wrote ${output}.`);
  }
  if (!json) return printSummary(result);
  clearProgress();
  for (const piece of jsonReport(result, !summary))
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}

export async function campaign(files: string[], options: CampaignOptions): Promise<void> {
  const project = loadProject(files, options);
  if (options.output !== undefined) requireWritable(options.output);
  const signal = catchInterrupts();
  const prepared = await prepare(project, options, signal);
  const journal = new Journal(prepared.result);
  const started = performance.now();
  await runCampaign(prepared, {
    jobs: options.jobs,
    backEnd: options.backEnd,
    journal,
    signal,
    onProgress({ decided, total, resumed }) {
      if (decided === resumed && resumed > 0)
        note(`Going on from ${formatQuantity(resumed, 'fault')} that an earlier run decided.`);
      const speed = Math.round((1000 * (decided - resumed)) / (performance.now() - started));
      showProgress(
        `Decided ${formatCount(decided)} of ${formatQuantity(total, 'fault')}, at ${formatCount(speed)} a second`,
      );
    },
  }).catch((error: unknown) => {
    if (signal.aborted) note('The same command goes on from here.');
    throw error;
  });
  await showResult(prepared.result, options);
  journal.discard();
}
