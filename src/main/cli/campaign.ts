// `overscope campaign`
import { once } from 'node:events';
import { sumOf } from '../../shared/campaign-view.ts';
import {
  campaignSchema,
  OUTCOMES,
  type CampaignResult,
  type CampaignSettings,
} from '../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import type { Project } from '../../shared/project.ts';
import { Journal } from '../engine/fault/campaign/journal.ts';
import { prepareCampaign } from '../engine/fault/campaign/prepare.ts';
import { jsonReport, summaryOf } from '../engine/fault/campaign/report.ts';
import { runCampaign } from '../engine/fault/campaign/run.ts';
import { rankingOf } from '../engine/fault/campaign/tally.ts';
import { writeReport } from '../engine/fault/campaign/write.ts';
import type { RunPlan } from '../engine/stimulus/plan.ts';
import { planProject } from '../engine/stimulus/start.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_CAMPAIGN_CYCLES, type CampaignOptions } from './options.ts';
import { clearProgress, note, print, printTable, reportProblems, showProgress, showStage } from './output.ts';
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

export async function planCampaign(
  project: Project,
  options: CampaignOptions,
  signal: AbortSignal,
): Promise<{ plan: RunPlan; settings: CampaignSettings }> {
  const plan = await planProject(project, { signal, onStage: showStage });
  reportProblems(plan.warnings);
  const cycles = project.run.cycles ?? plan.lastCycle;
  if (cycles === undefined)
    note(`Each run lasts ${formatCount(DEFAULT_CAMPAIGN_CYCLES)} cycles; --cycles sets another length.`);
  showProgress('Listing the faults…');
  return { plan, settings: settingsOf(project, options, cycles ?? DEFAULT_CAMPAIGN_CYCLES) };
}

function mostVulnerable(result: CampaignResult): string[][] {
  return rankingOf(result, 'register')
    .filter(({ counts }) => counts.failure > 0)
    .slice(0, MOST_RANKED)
    .map(({ name, counts }) => ['', name, `${formatCount(counts.failure)} of ${formatCount(sumOf(counts))}`]);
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
  const { plan, settings } = await planCampaign(project, options, signal);
  const prepared = await prepareCampaign(plan, settings, { signal });
  reportProblems(prepared.warnings);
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
