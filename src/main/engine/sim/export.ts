// Writes part of a run to a waveform file.
import { matchSignals } from '../netlist/names.ts';
import { writeVcd } from '../wave/vcd-writer.ts';
import type { Simulation } from './simulation.ts';

export interface ExportOptions {
  /** Names or globs. By default, every wire and register. */
  signals?: readonly string[];
  /** Cycles, inclusive. By default, the whole run so far. */
  from?: number;
  to?: number;
  /** Cycles to mark as triggers. */
  triggers?: readonly number[];
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export function exportVcd(
  simulation: Simulation,
  path: string,
  options: ExportOptions = {},
): Promise<{ bytes: number }> {
  const { netlist, timebase } = simulation;
  const { signals = ['*'], from = 0, to = simulation.furthest, triggers = [], signal, onProgress } = options;
  const [start, end] = [from, to + 1].map((cycle) => cycle * timebase.ticksPerCycle);
  const contents = {
    netlist,
    timebase,
    signals: matchSignals(netlist, signals),
    record: (names: string[]): ReturnType<Simulation['record']> => simulation.record(names, from, to),
    end: end - 1,
    triggers: triggers
      .filter((cycle) => cycle >= from && cycle <= to)
      .map((cycle) => cycle * timebase.ticksPerCycle),
  };
  return writeVcd(path, contents, {
    signal,
    onProgress: (time) => onProgress?.((time - start) / (end - start)),
  });
}
