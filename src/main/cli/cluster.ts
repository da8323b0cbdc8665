// `overscope campaign --slurm`, `overscope slurm` and `overscope merge`
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { readCluster } from '../engine/fault/cluster/folder.ts';
import { mergeReports } from '../engine/fault/cluster/merge.ts';
import { checkSbatchOptions } from '../engine/fault/cluster/slurm.ts';
import {
  cancelCluster,
  followCluster,
  prepareCluster,
  statusOf,
  submitCluster,
  type ClusterStatus,
  type FollowOptions,
} from '../engine/fault/cluster/submit.ts';
import { planCampaign, showResult } from './campaign.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import type { MergeOptions, OutputOptions, SlurmOptions } from './options.ts';
import { note, percentage, print, printJson, reportProblems, showProgress } from './output.ts';
import { requireWritable } from './simulation.ts';

function describe({ total, decided, shards }: ClusterStatus): string {
  const states = ['finished', 'running', 'waiting', 'stopped'].flatMap((state) => {
    const { length } = shards.filter((shard) => shard.state === state);
    return length > 0 ? `${formatCount(length)} ${state}` : [];
  });
  return `Decided ${formatCount(decided)} of ${formatQuantity(total, 'fault')}. Shards: ${states.join(', ')}.`;
}

function noteSubmission(job: string, shards: number[], lost?: (string | undefined)[]): void {
  if (!lost) return note(`Submitted ${formatQuantity(shards.length, 'shard')} as job ${job}.`);
  shards.forEach((shard, position) => {
    note(
      `Shard ${shard} was lost${lost[position] ? ` (${lost[position]})` : ''}, and goes on in job ${job}.`,
    );
  });
}

export async function status(folder: string, { json }: OutputOptions): Promise<void> {
  const found = await statusOf(readCluster(folder));
  if (json) printJson(found);
  else print(describe(found));
}

export async function cancel(folder: string, options: OutputOptions): Promise<void> {
  await cancelCluster(readCluster(folder));
  note('Cancelled. The command that submitted it goes on from here.');
  await status(folder, options);
}

export async function campaignOnSlurm(files: string[], options: SlurmOptions): Promise<void> {
  const { slurm: folder, shards, sbatch = [], jobs, backEnd, retries, output } = options;
  checkSbatchOptions(sbatch);
  const project = loadProject(files, options);
  const signal = catchInterrupts();
  const { plan, settings } = await planCampaign(project, options, signal);
  const cluster = await prepareCluster(folder, shards, project, plan, settings, signal);
  reportProblems(cluster.warnings);
  // It may be in the folder, which exists only now.
  if (output !== undefined) requireWritable(output);
  let looks = 0;
  const following: FollowOptions = {
    ...{ sbatch, jobs, backEnd, retries, signal },
    onSubmit: noteSubmission,
    onStatus: (found) => (looks++ === 0 ? note : showProgress)(describe(found)),
    onMerging: percentage('Merging'),
  };
  await submitCluster(cluster, following);
  if (!options.wait) return status(folder, options);
  const result = await followCluster(cluster, following).catch((error: unknown) => {
    if (signal.aborted)
      note('The tasks go on. The same command follows them again, and "overscope slurm cancel" stops them.');
    throw error;
  });
  await showResult(result, options);
}

export async function merge(files: string[], options: MergeOptions): Promise<void> {
  if (options.output !== undefined) requireWritable(options.output);
  await showResult(await mergeReports(files, { onProgress: percentage('Merging') }), options);
}
