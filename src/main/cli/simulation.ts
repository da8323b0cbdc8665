// A simulation as the commands drive it: with progress, open to Ctrl-C, and telling how it ended.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { formatFault, parseFaults } from '../../shared/fault.ts';
import { formatBytes, formatCount, formatSpeed } from '../../shared/format.ts';
import { stimulusKind, type Project } from '../../shared/project.ts';
import type { Simulation } from '../engine/sim/simulation.ts';
import { startRun } from '../engine/stimulus/start.ts';
import { fileError } from '../engine/system/text.ts';
import { EXIT } from './exit.ts';
import type { FaultOptions, OutputOptions } from './options.ts';
import { note, percentage, relay, reportProblems, showProgress, showStage } from './output.ts';

/** How long the simulation runs between looks at signals and updates of the progress line. */
const SLICE_MILLISECONDS = 100;

export async function startSimulation(
  project: Project,
  { json, fault: faults }: OutputOptions & FaultOptions,
  signal?: AbortSignal,
): Promise<Simulation> {
  const simulation = await startRun(project, {
    signal,
    faults,
    onStage: showStage,
    onPrint: ({ text }) => relay(json ? process.stderr : process.stdout, text),
  });
  reportProblems(simulation.warnings);
  if (parseFaults(faults ?? []).some(({ after }) => after !== undefined))
    note(`Injecting ${simulation.plan.faults?.map(formatFault).join(', ')}.`);
  return simulation;
}

/** The project's limit, or the end of a dump or a testbench. A table has no end, since its last row holds. */
export function lastCycleOf({ run }: Project, { stimulusCycles }: Simulation): number | undefined {
  return run.cycles ?? (stimulusKind(run.stimulus ?? '') === 'table' ? undefined : stimulusCycles);
}

/** Stops sooner if the design ends, or if what `drives` it does. */
export async function runTo(
  simulation: Simulation,
  limit: number,
  signal: AbortSignal,
  drives: Pick<Simulation, 'advance'> = simulation,
): Promise<void> {
  const started = performance.now();
  for (let more = true; more;) {
    more = drives.advance(limit, performance.now() + SLICE_MILLISECONDS);
    const speed = formatSpeed((simulation.cycle * 1000) / (performance.now() - started));
    if (more) showProgress(`Cycle ${formatCount(simulation.cycle)} of ${formatCount(limit)}, at ${speed}`);
    await setImmediate();
    signal.throwIfAborted();
  }
}

/** A failed assertion or stimulus fails the command. */
export function reportEnding({ ending, cycle, plan }: Simulation): void {
  if (plan.success && ending?.kind !== 'failure' && cycle >= (plan.lastCycle ?? 0)) note(plan.success);
  if (ending?.kind === 'finish') note(`${ending.message} in cycle ${formatCount(ending.cycle)}.`);
  if (ending?.kind !== 'failure') return;
  reportProblems([{ ...ending.source, severity: 'error', message: ending.message }]);
  process.exitCode = EXIT.checkFailed;
}

/** Fails before a long run rather than after it. */
export function requireWritable(file: string): void {
  try {
    accessSync(existsSync(file) ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw fileError('write', file, error);
  }
}

export async function writeWaves(
  file: string,
  write: (onProgress: (fraction: number) => void) => Promise<{ bytes: number }>,
): Promise<void> {
  const { bytes } = await write(percentage(`Writing ${file}`));
  note(`Wrote ${file} (${formatBytes(bytes)}).`);
}
