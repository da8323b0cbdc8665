// Keeps one Yosys process warm, and gives it one job at a time.
import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { InputError } from '../../../../shared/problem.ts';
import { entryPoint, packageRoot } from '../../system/locations.ts';
import type { Job, Outcome } from './protocol.ts';

const OLDEST_NODE = 24;
/** In kilobytes. Yosys recurses through deep expressions; the system gives a main thread 8 MB. */
const STACK_SIZE = 7000;

let child: ChildProcess | undefined;
let errorText = '';
let lastJob: Promise<unknown> = Promise.resolve();

export const packageFile = (request: string): string =>
  createRequire(join(packageRoot(), 'package.json')).resolve(request);

export function nodeBinary(): string {
  if (!process.versions.electron && parseInt(process.versions.node) >= OLDEST_NODE) return process.execPath;
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  const binary = join(dirname(packageFile('node/package.json')), 'bin', name);
  if (existsSync(binary)) return binary;
  throw new InputError(
    `reading Verilog needs Node ${OLDEST_NODE}, and ${binary} is missing; run "npm rebuild node"`,
  );
}

/** An idle Yosys must not keep the program alive. */
function setBusy(worker: ChildProcess, busy: boolean): void {
  for (const handle of [worker, worker.channel, worker.stderr as Socket | null])
    handle?.[busy ? 'ref' : 'unref']();
}

function start(): ChildProcess {
  if (child) return child;
  const started = spawn(nodeBinary(), [`--stack-size=${STACK_SIZE}`, entryPoint('yosys')], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    env: { ...process.env, NODE_OPTIONS: '' },
    windowsHide: true,
  });
  errorText = '';
  started.stderr?.on('data', (bytes: Buffer) => (errorText += bytes.toString()));
  const forget = (): void => {
    if (child === started) child = undefined;
  };
  started.on('error', forget).on('exit', forget);
  setBusy(started, false);
  return (child = started);
}

/** Starts loading Yosys, so that the first build need not wait for it. */
export function warmUp(): void {
  try {
    start();
  } catch {
    // The build that needs Yosys will say what is wrong.
  }
}

async function perform(job: Job, signal?: AbortSignal): Promise<Outcome> {
  signal?.throwIfAborted();
  const worker = start();
  let stopListening = (): void => undefined;
  setBusy(worker, true);
  try {
    return await new Promise<Outcome>((resolve, reject) => {
      const abort = (): void => {
        child = undefined;
        worker.kill('SIGKILL');
        reject(signal?.reason as Error);
      };
      const closed = (code: number | null, cause: string | null): void =>
        reject(
          new Error(`Yosys stopped unexpectedly (${cause ?? `exit code ${code}`})\n${errorText}`.trim()),
        );
      signal?.addEventListener('abort', abort);
      worker.on('message', resolve).on('close', closed).on('error', reject);
      stopListening = (): void => {
        signal?.removeEventListener('abort', abort);
        worker.off('message', resolve).off('close', closed).off('error', reject);
      };
      worker.send(job);
    });
  } finally {
    stopListening();
    setBusy(worker, false);
  }
}

export function runYosys(job: Job, signal?: AbortSignal): Promise<Outcome> {
  const outcome = lastJob.then(() => perform(job, signal));
  lastJob = outcome.catch(() => undefined);
  return outcome;
}
