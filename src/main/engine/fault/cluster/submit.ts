// A campaign as a Slurm job array: submits its shards, follows them, runs lost ones again, and merges.
//
// What is done is known from the folder, and what is under way from Slurm. So a submitter may be killed at any time.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { CampaignResult, CampaignSettings } from '../../../../shared/campaign.ts';
import { formatQuantity } from '../../../../shared/format.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import type { Project } from '../../../../shared/project.ts';
import { nodeBinary } from '../../frontend/yosys/process.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import { entryPoint } from '../../system/locations.ts';
import { prepareCampaign, sizeCampaign } from '../campaign/prepare.ts';
import type { RunOptions } from '../campaign/run.ts';
import {
  CANCELLED,
  claimFolder,
  reportOf,
  SCRIPT,
  shardFile,
  shardText,
  writeInto,
  type Cluster,
} from './folder.ts';
import { mergeReports } from './merge.ts';
import { cancelTasks, checkSbatchOptions, listTasks, submitArray } from './slurm.ts';

const DEFAULT_RETRIES = 3;
/** Between looks: this share of the time so far, within these bounds. */
const [WAIT_SHARE, SHORTEST_WAIT, LONGEST_WAIT] = [0.05, 200, 15_000];
/** A controller may be restarting. */
const LONGEST_SILENCE = 300_000;
const LOG_LINES = 10;
const MOST_LOGS = 3;

export interface ClusterStatus {
  /** Faults. */
  total: number;
  decided: number;
  /** By shard. One that is `stopped` has no report and no task, and `ending` is Slurm's word for its last. */
  shards: { state: 'finished' | 'running' | 'waiting' | 'stopped'; ending?: string }[];
}

export interface SubmitOptions extends Pick<RunOptions, 'jobs' | 'backEnd' | 'signal'> {
  /** Long options for sbatch, such as `--time=1:00:00`. */
  sbatch?: string[];
  /** `lost` is how each shard's last task ended, when they are being run again. */
  onSubmit?: (job: string, shards: number[], lost?: (string | undefined)[]) => void;
}

export interface FollowOptions extends SubmitOptions {
  /** How many times a lost shard is run again. */
  retries?: number;
  onStatus?: (status: ClusterStatus) => void;
  onMerging?: (fraction: number) => void;
}

/** Checks the campaign as a local run would, and writes it into a folder that every node can reach. */
export async function prepareCluster(
  folder: string,
  shards: number,
  { design, run }: Pick<Project, 'design' | 'run'>,
  plan: RunPlan,
  asked: CampaignSettings,
  signal?: AbortSignal,
): Promise<Cluster & { warnings: Problem[] }> {
  const { result, warnings } = await prepareCampaign(
    plan,
    { ...asked, shard: { index: 0, count: shards } },
    { signal },
  );
  const { total } = await sizeCampaign(plan, result.settings, signal);
  const { shard, ...settings } = result.settings;
  const manifest = {
    fingerprint: result.fingerprint,
    shards,
    total,
    design,
    run,
    settings,
    workingFolder: process.cwd(),
  };
  return { ...(await claimFolder(folder, manifest)), warnings };
}

export async function statusOf(cluster: Cluster, signal?: AbortSignal): Promise<ClusterStatus> {
  const { total, shards: count } = cluster;
  const indices = [...Array(count).keys()];
  const isFinished = (shard: number): boolean => existsSync(reportOf(cluster, shard));
  // Slurm is asked before the files count, so that a task that ends in between is not thought lost.
  const tasks = indices.every(isFinished) ? [] : await listTasks(cluster.jobName, signal);
  const latest = new Map(
    [...tasks, ...tasks.filter(({ isOver }) => !isOver)].map((task) => [task.index, task]),
  );
  let decided = 0;
  const shards = indices.map((shard): ClusterStatus['shards'][number] => {
    if (isFinished(shard)) {
      decided += Math.ceil((total - shard) / count);
      return { state: 'finished' };
    }
    decided += Number(shardText(cluster, shard, 'progress')) || 0;
    const task = latest.get(shard);
    if (!task || task.isOver) return { state: 'stopped', ending: task?.state };
    return { state: task.state === 'PENDING' ? 'waiting' : 'running' };
  });
  return { total, decided, shards };
}

const stoppedIn = ({ shards }: ClusterStatus): number[] =>
  shards.flatMap(({ state }, shard) => (state === 'stopped' ? shard : []));

function submit(
  { folder, jobName }: Cluster,
  indices: number[],
  { jobs, backEnd, sbatch = [] }: SubmitOptions,
): Promise<string> {
  return submitArray({
    name: jobName,
    indices,
    folder,
    log: shardFile('%a', 'log'),
    command: [
      join(folder, SCRIPT),
      nodeBinary(),
      entryPoint('shard'),
      folder,
      JSON.stringify({ jobs, backEnd }),
    ],
    options: [...(jobs === undefined ? [] : [`--cpus-per-task=${jobs}`]), ...sbatch],
  });
}

/** Submits the shards that are neither finished nor under way. */
export async function submitCluster(cluster: Cluster, options: SubmitOptions = {}): Promise<void> {
  checkSbatchOptions(options.sbatch ?? []);
  rmSync(join(cluster.folder, CANCELLED), { force: true });
  const stopped = stoppedIn(await statusOf(cluster, options.signal));
  if (stopped.length === 0) return;
  const job = await submit(cluster, stopped, options);
  options.onSubmit?.(job, stopped);
}

function givenUp(cluster: Cluster, status: ClusterStatus, tries: number): InputError {
  const lost = stoppedIn(status);
  const problems = lost.slice(0, MOST_LOGS).map((shard): Problem => {
    const { ending } = status.shards[shard];
    const lines = shardText(cluster, shard, 'log').split('\n').filter(Boolean).slice(-LOG_LINES);
    const log =
      lines.length > 0
        ? `its log ends:\n  ${lines.join('\n  ')}`
        : 'it has no log, so check that every node can write to this folder';
    return {
      severity: 'error',
      file: join(cluster.folder, shardFile(shard, 'log')),
      message: `shard ${shard} was lost ${formatQuantity(tries, 'time')}${ending ? `, last as ${ending}` : ''}; ${log}`,
    };
  });
  const message = `gave up on ${formatQuantity(lost.length, 'shard')} of ${cluster.shards}; what was decided is kept, and the same command tries again`;
  return new InputError([...problems, { severity: 'error', message }]);
}

/** Waits for a campaign that has been submitted. When `signal` aborts, its tasks go on. */
export async function followCluster(cluster: Cluster, options: FollowOptions = {}): Promise<CampaignResult> {
  const { retries = DEFAULT_RETRIES, signal, onStatus, onSubmit, onMerging } = options;
  const reruns = new Uint32Array(cluster.shards);
  const started = performance.now();
  for (let heard = started; ;) {
    const status = await statusOf(cluster, signal).catch((error: unknown) => {
      if (!(error instanceof InputError) || performance.now() > heard + LONGEST_SILENCE) throw error;
    });
    if (status) {
      heard = performance.now();
      onStatus?.(status);
      if (status.shards.every(({ state }) => state === 'finished')) break;
      if (existsSync(join(cluster.folder, CANCELLED)))
        throw new InputError('this campaign was cancelled; the same command goes on with it', {
          file: cluster.folder,
        });
      const lost = stoppedIn(status).filter((shard) => reruns[shard]++ < retries);
      if (lost.length > 0) {
        const job = await submit(cluster, lost, options);
        onSubmit?.(
          job,
          lost,
          lost.map((shard) => status.shards[shard].ending),
        );
      } else if (status.shards.every(({ state }) => state === 'finished' || state === 'stopped')) {
        throw givenUp(cluster, status, retries + 1);
      }
    }
    const wait = WAIT_SHARE * (performance.now() - started);
    await setTimeout(Math.min(LONGEST_WAIT, Math.max(SHORTEST_WAIT, wait)), undefined, { signal });
  }
  const reports = Array.from(reruns, (_, shard) => reportOf(cluster, shard));
  return mergeReports(reports, { signal, onProgress: onMerging });
}

/** Whoever is following it stops too. What was decided is kept. */
export async function cancelCluster({ folder, jobName }: Cluster): Promise<void> {
  await writeInto(folder, CANCELLED, '');
  await cancelTasks(jobName);
}
