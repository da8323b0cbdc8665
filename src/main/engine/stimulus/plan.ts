// What drives a design's inputs in a run: resets, a table, or random values.
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import { findInput, findInputBit } from '../netlist/inputs.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { Clocking } from '../sim/clocks.ts';
import type { RandomInputs } from '../sim/program/design.ts';
import { readCsvStimulus } from './csv.ts';
import { appendChanges, emptyLog, type InputLog } from './input-log.ts';

/** One input's changes, at ascending times in ticks. */
export interface InputWave {
  input: number;
  times: number[];
  values: bigint[];
}

export interface StimulusPlan {
  log: InputLog;
  random?: RandomInputs;
  /** The last cycle that a stimulus file speaks of. */
  lastCycle?: number;
  warnings: Problem[];
}

export function planStimulus(
  netlist: Netlist,
  { clocks, timebase }: Clocking,
  settings: RunSettings,
): StimulusPlan {
  const { ticksPerCycle } = timebase;
  const { stimulus, seed } = settings;
  const clockInputs = new Set(clocks.flatMap(({ pin }) => (pin ? [pin.input] : [])));
  const isClock = (input: number): boolean =>
    clocks.filter(({ pin }) => pin?.input === input).length ===
    netlist.nodes[netlist.inputs[input].node].width;

  const resets = settings.resets.map(({ name, activeLow, cycles }): InputWave => {
    const { input } = findInputBit(netlist, name, 'reset');
    if (clockInputs.has(input)) throw new InputError(`"${name}" cannot be both a clock and a reset`);
    if (netlist.inputs[input].name !== name)
      throw new InputError(`the reset "${name}" must be a whole input`);
    return { input, times: [0, cycles * ticksPerCycle], values: activeLow ? [0n, 1n] : [1n, 0n] };
  });
  const isReset = (input: number): boolean => resets.some((reset) => reset.input === input);

  if (stimulus === undefined) return { log: logOf(netlist, resets), warnings: [] };
  if (stimulus === 'random') {
    const inputs = [...netlist.inputs.keys()].filter((input) => !isClock(input) && !isReset(input));
    return { log: logOf(netlist, resets), random: { seed, inputs }, warnings: [] };
  }

  const waves: InputWave[] = [];
  const warnings: Problem[] = [];
  let lastCycle = 0;
  for (const { input: name, cycles, values } of readCsvStimulus(stimulus, netlist)) {
    const input = findInput(netlist, name);
    lastCycle = Math.max(lastCycle, cycles.at(-1) ?? 0);
    if (isClock(input) || isReset(input)) {
      const message = `the column "${name}" is ignored, because that input is driven as a ${isClock(input) ? 'clock' : 'reset'}`;
      warnings.push({ severity: 'warning', file: stimulus, message });
    } else {
      waves.push({ input, times: cycles.map((cycle) => cycle * ticksPerCycle), values });
    }
  }
  return { log: logOf(netlist, [...resets, ...waves]), lastCycle, warnings };
}

/** Changes of one time happen together. */
export function logOf(netlist: Netlist, waves: InputWave[]): InputLog {
  const log = emptyLog();
  const cursors = waves.map(() => 0);
  for (;;) {
    const time = waves.reduce(
      (soonest, { times }, wave) => Math.min(soonest, times[cursors[wave]] ?? Infinity),
      Infinity,
    );
    if (time === Infinity) return log;
    const changes = waves.flatMap(({ input, times, values }, wave) => {
      if (times[cursors[wave]] !== time) return [];
      while (times[cursors[wave]] === time) cursors[wave]++;
      return [
        { input, width: netlist.nodes[netlist.inputs[input].node].width, value: values[cursors[wave] - 1] },
      ];
    });
    appendChanges(log, time, changes);
  }
}
