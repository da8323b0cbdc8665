// Plans a run by recording what a TypeScript or JavaScript testbench does, on a thread of its own.
import { Worker } from 'node:worker_threads';
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { RunSettings } from '../../../../shared/project.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { resolveClocks } from '../../sim/clocks.ts';
import { compileDesign } from '../../sim/program/design.ts';
import { entryPoint } from '../../system/locations.ts';
import { resetInputs, stoppedEarly, type PlanOptions, type RunPlan } from '../plan.ts';
import type { Recorded, TestbenchJob, TestbenchMessage } from './protocol.ts';

/** For a testbench that never returns, when nothing else limits the run. */
const DEFAULT_LIMIT = 10_000_000;

async function record(job: TestbenchJob, options: PlanOptions): Promise<Recorded> {
  const { signal, onStage, onPrint, onFile } = options;
  signal?.throwIfAborted();
  const worker = new Worker(entryPoint('testbench'), { workerData: job, execArgv: [] });
  const cancel = (): void => void worker.terminate();
  signal?.addEventListener('abort', cancel);
  try {
    return await new Promise<Recorded>((resolve, reject) => {
      const died = (cause: string): void =>
        reject(
          signal?.aborted
            ? signal.reason
            : new InputError(`the testbench stopped: ${cause}`, { file: job.file }),
        );
      worker.on('error', (error: Error) => died(error.message));
      worker.on('exit', () => died('it waits for something that can never happen'));
      worker.on('message', (message: TestbenchMessage) => {
        if (signal?.aborted) return;
        if ('recorded' in message) resolve(message.recorded);
        else if ('problems' in message) reject(new InputError(message.problems));
        else if ('file' in message) onFile?.(message.file);
        else if ('cycle' in message) onStage?.(`Running the testbench: cycle ${formatCount(message.cycle)}`);
        else {
          onPrint?.(message.printed, message.time / job.timebase.ticksPerCycle);
          Atomics.sub(job.backlog, 0, 1);
        }
      });
    });
  } finally {
    signal?.removeEventListener('abort', cancel);
    cancel();
  }
}

export async function planTestbench(
  netlist: Netlist,
  settings: RunSettings,
  file: string,
  options: PlanOptions,
): Promise<RunPlan> {
  const { clocks, timebase, warnings } = resolveClocks(netlist, settings.clocks);
  const resets = resetInputs(netlist, clocks, settings);
  const design = compileDesign(netlist, clocks);
  const { seed, cycles: limit = DEFAULT_LIMIT } = settings;
  const backlog = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  options.onStage?.('Running the testbench');
  const job = { file, design, timebase, resets, seed, limit, backlog };
  const { log, lastCycle, lastTime, outcome } = await record(job, options);
  return {
    design,
    timebase,
    log,
    lastCycle,
    printedUntil: lastTime,
    failure: typeof outcome === 'object' ? outcome : undefined,
    success: outcome === 'returned' ? 'The testbench passed.' : undefined,
    warnings: outcome === 'limit' ? [...warnings, stoppedEarly(file, limit)] : warnings,
  };
}
