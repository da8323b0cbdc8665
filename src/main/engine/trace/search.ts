// Runs a trigger over what has already happened: a run, by replaying it, or a waveform file.
import type { TriggerSearch } from '../../../shared/capture.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Time, WaveValue } from '../../../shared/wave.ts';
import { writeSlot } from '../compile/layout.ts';
import type { Signal } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import { resolveClocks } from '../sim/clocks.ts';
import { Machine } from '../sim/machine.ts';
import { compileDesign } from '../sim/program/design.ts';
import { compileObserver, stateOf } from '../sim/program/observer.ts';
import { usesBehind } from '../sim/program/views.ts';
import type { Simulation } from '../sim/simulation.ts';
import { pacer } from '../system/pace.ts';
import type { DumpSource } from '../wave/dump/open.ts';
import type { Work } from '../wave/source.ts';
import type { Subject } from './sampling.ts';
import type { TriggerSettings } from './settings.ts';
import { buildSurvey } from './survey.ts';

export const DEFAULT_HIT_LIMIT = 100_000;

export interface SearchOptions extends Work {
  /** The most hits to list. All are counted. */
  limit?: number;
}

const SLICE_MILLISECONDS = 8;
const STEPS_A_BREATH = 4096;

/** Over cycles `from` to `to`, beside the run and without disturbing it. */
export async function searchRun(
  run: Simulation,
  triggers: TriggerSettings[],
  options: SearchOptions & { from?: number; to?: number } = {},
): Promise<TriggerSearch> {
  const { from = 0, limit = DEFAULT_HIT_LIMIT, signal, onProgress } = options;
  const to = Math.min(options.to ?? Infinity, run.furthest);
  if (!(Number.isSafeInteger(from) && from >= 0 && from <= to)) {
    throw new InputError(
      `cycles ${from} to ${options.to ?? to} are not within the run, which holds 0 to ${run.furthest}`,
    );
  }
  const { design } = run.plan;
  const survey = buildSurvey(run, triggers, limit);
  const code = compileObserver(design, survey.observer, 'cycle');
  const history = run.history.copy();
  const machine = new Machine(design.code, history.logs);
  machine.restore(history.snapshotBefore((from + 1) * run.timebase.ticksPerCycle));
  machine.advance(from);
  machine.attach(code);
  const state = stateOf(survey.observer, code, machine);
  const pace = pacer(signal, () => onProgress?.((machine.cycle - from) / (to - from + 1)));
  const slice = Math.ceil(run.cyclesPerMillisecond * SLICE_MILLISECONDS);
  do {
    machine.advance(Math.min(to, machine.cycle + slice));
    survey.collect(state);
    await pace();
  } while (machine.cycle < to);
  return survey.result(state);
}

export const subjectOf = ({ names, timebase }: DumpSource): Subject => ({
  netlist: names,
  timebase,
  clocks: [],
});

function signalsRead({ netlist, nodes, registers, memories }: Observer): Signal[] {
  const roots = [
    ...registers.map(({ next }) => next),
    ...memories.flatMap(({ writes }) =>
      writes.flatMap(({ enable, address, data }) => [enable, address, data]),
    ),
  ];
  const used = usesBehind(nodes, roots);
  return [...netlist.signals.values()].filter(
    (signal): signal is Signal => 'node' in signal && used.has(signal.node),
  );
}

/** As in a run, there are two states: what is neither 1 nor a weak 1 is 0. */
const knownBits = (value: WaveValue): bigint =>
  typeof value === 'bigint'
    ? value
    : BigInt(`0b0${value.replace(/./gs, (digit) => ('1h'.includes(digit) ? '1' : '0'))}`);

/** The signals that the trigger reads become the inputs of an empty design. Each time that one changes is a cycle. */
export async function searchDump(
  dump: DumpSource,
  triggers: TriggerSettings[],
  { limit = DEFAULT_HIT_LIMIT, signal, onProgress }: SearchOptions = {},
): Promise<TriggerSearch> {
  const { start, end, names } = dump;
  const survey = buildSurvey(subjectOf(dump), triggers, limit);
  const signals = signalsRead(survey.observer);
  const netlist = { ...names, inputs: signals.map(({ path, range, node }) => ({ name: path, range, node })) };
  const design = compileDesign(netlist, resolveClocks(netlist, []).clocks);
  const code = compileObserver(design, survey.observer, 'cycle');
  const machine = new Machine(design.code);
  const { sample, glance } = machine.install(code);
  const state = stateOf(survey.observer, code, machine);

  let [now, steps] = [start, 0];
  const pace = pacer(signal, () => onProgress?.(Number(now - start) / Number(end - start)));
  const step = (next: Time): void => {
    writeSlot(machine.view, { address: design.code.control.time, width: 64 }, now);
    if (code.onInstant) glance();
    sample();
    now = next;
  };
  for (const { time, signal: input, value } of dump.changes(
    signals.map(({ path }) => path),
    start,
    end,
  )) {
    if (time > now) {
      step(time);
      if (++steps % STEPS_A_BREATH === 0) {
        survey.collect(state);
        await pace();
      }
    }
    const slot = design.code.inputs[input];
    writeSlot(machine.view, slot, BigInt.asUintN(slot.width, knownBits(value)));
  }
  step(end);
  return survey.result(state);
}
