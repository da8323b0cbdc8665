// Runs the outside programs of a benchmark, and leaves none behind.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** Why something has no figure. It is listed, and does not fail the run. */
export class NotMeasured extends Error {}

interface RunOptions {
  cwd?: string;
  /** A time from `performance.now()`. */
  deadline?: number;
  onLine?: (line: string) => void;
}

const groups = new Set<number>();

/** A compiler has children of its own, so each program gets a process group. */
function stop(group: number): void {
  if (groups.delete(group)) process.kill(-group, 'SIGKILL');
}

process.on('exit', () => groups.forEach(stop));

export function run(program: string, args: string[], options: RunOptions = {}): Promise<void> {
  const { cwd, deadline = Infinity, onLine } = options;
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    child.on('error', () => reject(new NotMeasured(`${program} is not installed`)));
    const { pid } = child;
    if (pid === undefined) return;
    groups.add(pid);

    let errors = '';
    child.stderr.on('data', (bytes: Buffer) => (errors += bytes.toString()));
    createInterface(child.stdout).on('line', (line) => onLine?.(line));
    const giveUp = (): void => {
      stop(pid);
      reject(new NotMeasured('it took longer than the time limit'));
    };
    const timer = deadline < Infinity ? setTimeout(giveUp, deadline - performance.now()) : undefined;
    child.on('exit', () => groups.delete(pid));
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (code === 0) resolve();
      else reject(new Error(`${program} failed (${signal ?? code})\n${errors.slice(-4000)}`));
    });
  });
}

export async function output(program: string, args: string[], cwd?: string): Promise<string> {
  const lines: string[] = [];
  await run(program, args, { cwd, onLine: (line) => lines.push(line) });
  return lines.join('\n');
}

/** Runs a script of the `fresh` folder in a new process. It takes and prints JSON. */
export async function inFreshProcess<Result>(script: string, request: unknown): Promise<Result> {
  const path = join(import.meta.dirname, 'fresh', script);
  return JSON.parse(await output(process.execPath, [path, JSON.stringify(request)])) as Result;
}

export function versionOf(program: string, option: string): string | undefined {
  return spawnSync(program, [option], { encoding: 'utf8' }).stdout?.split('\n')[0].trim();
}

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
