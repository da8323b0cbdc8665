// The plan of a run: the compiled design and all that drives its inputs. Every kind of stimulus makes one.
// Those made here need no time: resets, a table, or random values.
import type { Ending } from '../../../shared/api.ts';
import type { Fault } from '../../../shared/fault.ts';
import { formatCount } from '../../../shared/format.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { ResetSettings, RunSettings } from '../../../shared/project.ts';
import type { Timebase } from '../../../shared/wave.ts';
import type { Origin } from '../frontend/load.ts';
import { findInput, findInputBit } from '../netlist/inputs.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { resolveClocks, type Clock } from '../sim/clocks.ts';
import type { Printed } from '../sim/effects.ts';
import { compileDesign, type CompiledDesign } from '../sim/program/design.ts';
import { readCsvStimulus } from './csv.ts';
import { appendChanges, emptyLog, type InputLog } from './input-log.ts';

export interface RunPlan {
  design: CompiledDesign;
  /** Absent if the netlist was not read from files. */
  origin?: Origin;
  timebase: Timebase;
  log: InputLog;
  /** The last cycle that a stimulus file speaks of. */
  lastCycle?: number;
  /** Where the stimulus finds fault with the design, or else what to say on reaching `lastCycle`. */
  failure?: Ending;
  success?: string;
  /** In ticks. What the design prints up to here was heard while its testbench was recorded. */
  printedUntil?: number;
  /** Those that are injected, with their cycles counted from the start. */
  faults?: Fault[];
  warnings: Problem[];
}

export interface PlanOptions {
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
  /** `moment` is the time in cycles. */
  onPrint?: (printed: Printed, moment: number) => void;
  /** Hears of each file that is read, even if the plan then fails. */
  onFile?: (file: string) => void;
}

export interface ResetInput extends ResetSettings {
  /** An index into `Netlist.inputs`. */
  input: number;
}

/** One input's changes, at ascending times in ticks. */
interface InputWave {
  input: number;
  times: number[];
  values: bigint[];
}

export function stoppedEarly(file: string, limit: number): Problem {
  const message = `this testbench had not ended by cycle ${formatCount(limit)}, and was stopped; --cycles sets the limit`;
  return { severity: 'warning', file, message };
}

export function resetInputs(netlist: Netlist, clocks: Clock[], { resets }: RunSettings): ResetInput[] {
  return resets.map((reset) => {
    const { name } = reset;
    const { input } = findInputBit(netlist, name, 'reset');
    if (clocks.some(({ pin }) => pin?.input === input))
      throw new InputError(`"${name}" cannot be both a clock and a reset`);
    if (netlist.inputs[input].name !== name)
      throw new InputError(`the reset "${name}" must be a whole input`);
    return { ...reset, input };
  });
}

export function planRun(netlist: Netlist, settings: RunSettings): RunPlan {
  const { clocks, timebase, warnings } = resolveClocks(netlist, settings.clocks);
  const { ticksPerCycle } = timebase;
  const { stimulus, seed } = settings;
  const resets = resetInputs(netlist, clocks, settings);
  const isReset = (input: number): boolean => resets.some((reset) => reset.input === input);
  const isClock = (input: number): boolean =>
    clocks.filter(({ pin }) => pin?.input === input).length ===
    netlist.nodes[netlist.inputs[input].node].width;

  const waves = resets.map(({ input, activeLow, cycles }): InputWave => ({
    input,
    times: [0, cycles * ticksPerCycle],
    values: activeLow ? [0n, 1n] : [1n, 0n],
  }));
  let lastCycle: number | undefined;
  if (stimulus !== undefined && stimulus !== 'random') {
    const columns = readCsvStimulus(stimulus, netlist);
    lastCycle = columns.at(0)?.lastCycle ?? 0;
    for (const { input: name, cycles, values } of columns) {
      const input = findInput(netlist, name);
      if (isClock(input) || isReset(input)) {
        const message = `the column "${name}" is ignored, because that input is driven as a ${isClock(input) ? 'clock' : 'reset'}`;
        warnings.push({ severity: 'warning', file: stimulus, message });
      } else {
        waves.push({ input, times: cycles.map((cycle) => cycle * ticksPerCycle), values });
      }
    }
  }
  const inputs = [...netlist.inputs.keys()].filter((input) => !isClock(input) && !isReset(input));
  const design = compileDesign(netlist, clocks, stimulus === 'random' ? { seed, inputs } : undefined);
  return { design, timebase, log: logOf(netlist, waves), lastCycle, warnings };
}

/** Changes of one time happen together. */
function logOf(netlist: Netlist, waves: InputWave[]): InputLog {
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
