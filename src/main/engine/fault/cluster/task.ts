// The program that each task of a job array runs: one shard, from its journal on, to its report.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { formatCount, formatQuantity } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { planProject } from '../../stimulus/start.ts';
import { Journal } from '../campaign/journal.ts';
import { prepareCampaign } from '../campaign/prepare.ts';
import { runCampaign, type RunOptions } from '../campaign/run.ts';
import { writeReport } from '../campaign/write.ts';
import { readCluster, reportOf, shardFile } from './folder.ts';

async function runTask(path: string, { jobs, backEnd }: Pick<RunOptions, 'jobs' | 'backEnd'>): Promise<void> {
  const { SLURM_ARRAY_TASK_ID, SLURM_ARRAY_JOB_ID, SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  const cluster = readCluster(path);
  const { folder, workingFolder } = cluster;
  const shard = { index: Number(SLURM_ARRAY_TASK_ID), count: cluster.shards };
  const report = reportOf(cluster, shard.index);
  console.log(`Shard ${shard.index}/${shard.count}, in job ${SLURM_ARRAY_JOB_ID} on ${hostname()}.`);
  if (existsSync(report)) return;

  process.env.OVERSCOPE_CACHE = join(folder, 'cache');
  // If the design needed that folder and this node lacks it, reading fails or the fingerprint differs.
  if (existsSync(workingFolder)) process.chdir(workingFolder);
  const campaign = await prepareCampaign(await planProject(cluster, {}), { ...cluster.settings, shard });
  if (campaign.result.fingerprint !== cluster.fingerprint)
    throw new InputError('the design or its stimulus has changed since the campaign was submitted');

  const journal = new Journal(campaign.result, folder);
  const progress = join(folder, shardFile(shard.index, 'progress'));
  await runCampaign(campaign, {
    // A node's other cores belong to other jobs.
    jobs: jobs ?? Number(SLURM_CPUS_PER_TASK ?? SLURM_CPUS_ON_NODE ?? 1),
    backEnd,
    journal,
    onProgress({ decided, resumed, total }) {
      if (decided === resumed)
        console.log(`${formatCount(resumed)} of ${formatQuantity(total, 'fault')} were decided before.`);
      writeFileSync(progress, String(decided));
    },
  });
  await writeReport(report, campaign.result);
  journal.discard();
  rmSync(progress, { force: true });
  console.log('Done.');
}

runTask(process.argv[2], JSON.parse(process.argv[3])).catch((error: unknown) => {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = 1;
});
