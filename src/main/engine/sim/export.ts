// Writes some cycles of a run to a waveform file.
import { InputError } from '../../../shared/problem.ts';
import { exportWaves } from '../wave/export.ts';
import type { Work } from '../wave/source.ts';
import { RunSource } from './replay/source.ts';
import type { Simulation } from './simulation.ts';

export interface ExportOptions extends Work {
  /** Names or globs. By default, every wire and register. */
  signals?: readonly string[];
  /** Cycles, inclusive. By default, the whole run so far. */
  from?: number;
  to?: number;
  /** Cycles to mark as triggers. */
  triggers?: readonly number[];
}

export async function exportRun(
  simulation: Simulation,
  path: string,
  options: ExportOptions = {},
): Promise<{ bytes: number }> {
  const { furthest, timebase } = simulation;
  const { from = 0, to = furthest, triggers = [], ...rest } = options;
  if (from > to || to > furthest)
    throw new InputError(`cycles ${from} to ${to} are not within the run, which holds 0 to ${furthest}`);
  const ticks = (cycle: number): bigint => BigInt(cycle * timebase.ticksPerCycle);
  const source = new RunSource(simulation);
  try {
    return await exportWaves(source, path, {
      ...rest,
      from: ticks(from),
      to: ticks(to + 1),
      triggers: triggers.map(ticks),
    });
  } finally {
    source.close();
  }
}
