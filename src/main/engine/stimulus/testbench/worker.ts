// A thread that runs one testbench against the design, so that even an endless loop in it can be stopped.
import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import type { Ending } from '../../../../shared/api.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import type { Printed } from '../../sim/effects.ts';
import type { Testbench } from './api.ts';
import { createBench } from './bench.ts';
import { Driver } from './driver.ts';
import { Modules } from './modules.ts';
import type { Recorded, TestbenchJob, TestbenchMessage } from './protocol.ts';
import { Scheduler } from './scheduler.ts';

const REPORT_MILLISECONDS = 100;
/** A testbench that prints in a loop waits for its reader, rather than filling the memory. */
const MOST_BACKLOG = 500;

const { file, design, timebase, resets, seed, limit, backlog } = workerData as TestbenchJob;
const send = (message: TestbenchMessage): void => parentPort?.postMessage(message);
const modules = new Modules((path) => send({ file: path }));
const driver = new Driver(design, timebase, sendPrinted);
const scheduler = new Scheduler(driver);
const bench = createBench(design, driver, scheduler, seed, print);
let nextReport = 0;

function sendPrinted(printed: Printed, time: number): void {
  Atomics.add(backlog, 0, 1);
  send({ printed, time });
  while (Atomics.load(backlog, 0) > MOST_BACKLOG) Atomics.wait(backlog, 0, Atomics.load(backlog, 0), 1);
}

function print(text: string): void {
  sendPrinted({ cycle: bench.cycle, text, source: modules.placeOf(new Error().stack ?? '') }, driver.now);
}

function reportProgress(): void {
  if (performance.now() < nextReport) return;
  nextReport = performance.now() + REPORT_MILLISECONDS;
  send({ cycle: bench.cycle });
}

function problemOf(error: unknown): Problem {
  const known = error instanceof InputError ? error.problems[0] : undefined;
  if (known?.file) return known;
  const { message, stack = '' } = error instanceof Error ? error : { message: `it threw ${inspect(error)}` };
  const text = known?.message ?? message.split('\nRequire stack:')[0].trim();
  return { ...(modules.placeOf(stack) ?? { file }), severity: 'error', message: text };
}

function failureOf(error: unknown): Ending {
  const { severity, message, ...source } = problemOf(error);
  return { kind: 'failure', cycle: bench.cycle, message: `in cycle ${bench.cycle}: ${message}`, source };
}

async function loadMain(): Promise<(bench: Testbench) => Promise<unknown>> {
  const exported = await modules.main(file);
  const main = (exported as { default?: unknown } | null)?.default ?? exported;
  if (typeof main === 'function') return main as Awaited<ReturnType<typeof loadMain>>;
  throw new InputError("a testbench's default export must be a function", { file });
}

async function record(): Promise<Recorded> {
  const main = await loadMain();
  for (const { input, activeLow, cycles } of resets) {
    const drive = (active: boolean): void =>
      driver.set({ input, width: 1, value: BigInt(active !== activeLow) });
    drive(cycles > 0);
    if (cycles > 0)
      void scheduler.start(() => scheduler.wait(cycles * timebase.ticksPerCycle).then(() => drive(false)));
  }
  const lastEdge = (limit + 1) * timebase.ticksPerCycle;
  const outcome = await scheduler
    .run(() => main(bench), lastEdge, reportProgress)
    .then((returned) => (returned ? 'returned' : driver.ending ? 'ended' : 'limit'), failureOf);
  // The edge at which it returned belongs to the run.
  if (outcome === 'returned' && driver.now < lastEdge) driver.settle();
  return { log: driver.log, lastCycle: bench.cycle, lastTime: driver.machine.time, outcome };
}

const output = new Writable({
  write(chunk: Buffer, _encoding, done): void {
    print(chunk.toString());
    done();
  },
});
globalThis.console = new Console(output) as typeof console;
process.stdout.write = process.stderr.write = output.write.bind(output) as typeof process.stdout.write;
process.exit = (code) => {
  throw new Error(`process.exit(${code ?? ''}) was called; a testbench returns to pass, and throws to fail`);
};
process.on('unhandledRejection', (error) => scheduler.fail(error));
process.on('uncaughtException', (error) => scheduler.fail(error));
Error.stackTraceLimit = 30;

record().then(
  (recorded) => send({ recorded }),
  (error: unknown) => send({ problems: [problemOf(error)] }),
);
