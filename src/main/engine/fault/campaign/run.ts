// Runs a campaign on every core. A verdict depends on its fault alone, so the result is the same for any number.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { UNDECIDED, type Verdicts } from '../../../../shared/campaign.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { entryPoint } from '../../system/locations.ts';
import type { BackEnd } from './decider.ts';
import type { Journal } from './journal.ts';
import type { Campaign } from './prepare.ts';

export interface Progress {
  decided: number;
  total: number;
  /** How many of them an earlier attempt had decided. */
  resumed: number;
  /** The one that decided the latest faults. */
  backEnd?: BackEnd;
}

export interface RunOptions {
  jobs?: number;
  /** By default, whichever measures faster. */
  backEnd?: BackEnd;
  journal?: Journal;
  signal?: AbortSignal;
  /** The campaign's result holds the verdicts so far. */
  onProgress?: (progress: Progress) => void;
}

/** Batches grow or shrink towards this time, so that progress is smooth and a kill costs little. */
const BATCH_MILLISECONDS = 400;
const [SMALLEST_BATCH, FIRST_BATCH, LARGEST_BATCH] = [128, 512, 2 ** 15];

/** Fills in the campaign's result. When cancelled, it throws the signal's reason and keeps what was decided. */
export async function runCampaign({ rig, result }: Campaign, options: RunOptions = {}): Promise<void> {
  const { jobs = availableParallelism(), backEnd, journal, signal, onProgress } = options;
  const { outcomes, cycles, places, variants } = result;
  journal?.replay(result);
  const resumed = outcomes.reduce((count, outcome) => count + Number(outcome !== UNDECIDED), 0);
  const progress: Progress = { decided: resumed, total: outcomes.length, resumed };
  onProgress?.({ ...progress });

  let cursor = 0;
  const nextBatch = (size: number): [from: number, to: number] | undefined => {
    const from = outcomes.indexOf(UNDECIDED, cursor);
    if (from < 0) return undefined;
    for (cursor = from; cursor < from + size && outcomes[cursor] === UNDECIDED;) cursor++;
    return [from, cursor];
  };
  const work = async (worker: Worker): Promise<void> => {
    for (let size = FIRST_BATCH, batch; (batch = nextBatch(size));) {
      const [from, to] = batch;
      const started = performance.now();
      worker.postMessage({
        places: places.slice(from * rig.simultaneous, to * rig.simultaneous),
        variants: variants.slice(from, to),
      });
      const [reply] = (await once(worker, 'message', { signal })) as [
        (Verdicts & { backEnd: BackEnd }) | { problems: Problem[] },
      ];
      if ('problems' in reply) throw new InputError(reply.problems);
      journal?.add(from, reply);
      outcomes.set(reply.outcomes, from);
      cycles.set(reply.cycles, from);
      onProgress?.({
        ...Object.assign(progress, { decided: progress.decided + to - from, backEnd: reply.backEnd }),
      });
      const spent = performance.now() - started;
      if (spent < BATCH_MILLISECONDS / 2) size = Math.min(2 * size, LARGEST_BATCH);
      else if (spent > 4 * BATCH_MILLISECONDS) size = Math.max(size / 2, SMALLEST_BATCH);
    }
  };

  const count = Math.min(jobs, Math.ceil((outcomes.length - resumed) / FIRST_BATCH));
  const workers = Array.from(
    { length: count },
    () => new Worker(entryPoint('campaign'), { workerData: { rig, backEnd }, execArgv: [] }),
  );
  try {
    await Promise.all(workers.map(work));
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    for (const worker of workers) void worker.removeAllListeners('message').terminate();
  }
}
