// Turns a dump's steps into an input log, and compares the design's outputs with the dump's on the way.
import { valueAt, wordsFor } from '../../../../shared/wave.ts';
import { readSlot } from '../../compile/layout.ts';
import type { Signal } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { writeInitialState } from '../../sim/initial-state.ts';
import { Machine } from '../../sim/machine.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import { compileProbe } from '../../sim/program/observer.ts';
import { appendWords, closeBatch, emptyLog, type InputLog } from '../input-log.ts';
import type { ResetInput } from '../plan.ts';
import { forEachChange, stepTicks, type Timeline } from './timeline.ts';
import type { Trace } from './trace.ts';

/** How a dump's ports drive the design. Both lists are by port. */
export interface Wiring {
  trace: Trace;
  timeline: Timeline;
  /** An index into `Netlist.inputs`, or -1 for an output or the first clock. */
  inputs: number[];
  /** Whether an input holds a clock other than the first. */
  isClock: boolean[];
  clockPort?: number;
  /** The named resets that the dump lacks. */
  resets: ResetInput[];
}

/**
 * The ports for which a dump is read the less usual way, where it cannot say which is right. For a clock: its
 * first value is an edge. For any other input: an edge sees the value that it gets in the same time step.
 */
export type Reading = ReadonlySet<number>;

export interface Mismatch {
  /** It was found just before this step. */
  step: number;
  port: number;
  cycle: number;
  actual: bigint;
  expected: bigint;
  known: bigint;
}

export interface Replay {
  log: InputLog;
  lastCycle: number;
  /** How many values of outputs were compared. */
  checks: number;
  mismatch?: Mismatch;
  /** One before the first clock edge, by when the dump's simulator may not have applied an asynchronous reset. */
  excused?: Mismatch;
  /** The inputs that were seen to change together with a clock. */
  racing: Set<number>;
}

const STEPS_BETWEEN_BREATHS = 1024;

/** `latest` has the position in `entries` of each port's value, or 0 where it is not to be compared. */
type Check = (tick: number, entries: Uint32Array, latest: Uint32Array, step: number, replay: Replay) => void;

/** Runs the design on a log that is still growing. */
function checker(design: CompiledDesign, log: InputLog, ports: Signal[]): Check {
  const outputs = [...ports.keys()].filter((port) => ports[port].direction !== 'input');
  const nodes = outputs.map((port) => ports[port].node);
  const probe = compileProbe(design, new Observer(design.netlist), nodes);
  const machine = new Machine(design.code, [log]);
  const { sample } = machine.instantiate(probe);
  machine.start((view) => writeInitialState(design, view));

  return (tick, entries, latest, step, replay) => {
    while (machine.upcoming < tick) machine.passEdge();
    machine.catchUp(tick);
    sample();
    const { view } = machine;
    for (let output = 0; output < outputs.length; output++) {
      const port = outputs[output];
      const { address, width } = probe.results[output];
      const words = wordsFor(width);
      const position = latest[port];
      let compared = 0;
      let wrong = 0;
      for (let word = 0; position > 0 && word < words; word++) {
        const known = entries[position + words + word];
        compared |= known;
        wrong |= known & (entries[position + word] ^ view.getUint32(address + 4 * word, true));
      }
      if (compared !== 0) replay.checks++;
      if (wrong === 0) continue;
      const [expected, known] = [0, 1].map((part) => valueAt(entries.subarray(position), width, part));
      const actual = readSlot(view, { address, width });
      replay.mismatch = { step, port, cycle: machine.cycle, actual, expected, known };
      return;
    }
  };
}

/**
 * Outputs are compared just before clock edges, by when any delays in the dump's design have passed. Unless
 * `whole` is set, the log stops at the first mismatch.
 */
export async function replayDump(
  design: CompiledDesign,
  { trace, timeline, inputs, isClock, clockPort, resets }: Wiring,
  reading: Reading,
  whole: boolean,
  breathe: () => Promise<void>,
): Promise<Replay> {
  const { ports, entries, times } = trace;
  const { ticksPerCycle } = design.code;
  const ticks = stepTicks(trace, timeline, reading.has(clockPort ?? -1));
  const log = emptyLog();
  const lastCycle = Math.floor(ticks[times.length - 1] / ticksPerCycle);
  const replay: Replay = { log, lastCycle, checks: 0, racing: new Set() };
  const latest = new Uint32Array(ports.length);
  const changed: number[] = [];
  const note = (port: number, position: number): void => {
    latest[port] = position;
    if (inputs[port] >= 0) changed.push(port);
  };
  const append = (tick: number, wanted: (port: number) => boolean): void => {
    for (const port of changed) {
      if (wanted(port))
        appendWords(log, tick, inputs[port], entries, latest[port], wordsFor(ports[port].width));
    }
    closeBatch(log);
  };
  const startsWithEdge = (port: number): boolean => isClock[port] && reading.has(port);
  const isEarly = (port: number): boolean => !isClock[port] && reading.has(port);
  const isLate = (port: number): boolean => !isClock[port] && !reading.has(port);
  const holdsClock = (port: number): boolean => isClock[port];
  const appendBit = (tick: number, input: number, bit: boolean): void => {
    appendWords(log, tick, input, Uint32Array.of(Number(bit)), 0, 1);
    closeBatch(log);
  };

  forEachChange(trace, 0, note);
  append(0, (port) => !startsWithEdge(port));
  for (const port of changed.filter(startsWithEdge)) appendBit(0, inputs[port], entries[latest[port]] === 0);
  for (const { input, activeLow, cycles } of resets) appendBit(0, input, activeLow !== cycles > 0);
  const check = checker(design, log, ports);
  append(Math.max(1, ticks[0]), startsWithEdge);

  const { registers, memories } = design.netlist;
  const usesFalls = [...registers, ...memories.flatMap(({ writes }) => writes)].some(
    ({ edges }) => edges[0]?.rising === false,
  );
  let mayAwaitReset = registers.some(({ edges, level, stored }) => edges.length > 0 && level !== stored);
  let [moves, samples] = [false, false];
  const look = (port: number, position: number): void => {
    moves ||= isClock[port];
    samples ||= isClock[port] && (usesFalls || entries[position] !== 0);
  };
  for (let step = 1, edge = 0; step < times.length; step++) {
    const tick = ticks[step];
    moves = timeline.edges[edge] === step;
    if (moves) edge++;
    samples = moves && (usesFalls || tick % ticksPerCycle === 0);
    forEachChange(trace, step, look);
    if (samples && !replay.mismatch) check(tick - 1, entries, latest, step, replay);
    if (mayAwaitReset && samples) {
      [replay.excused, replay.mismatch] = [replay.mismatch, undefined];
      mayAwaitReset = false;
    }
    if (replay.mismatch && !whole) return replay;

    changed.length = 0;
    forEachChange(trace, step, note);
    if (moves && timeline.clocked) for (const port of changed) if (!isClock[port]) replay.racing.add(port);
    append(tick - Number(moves), isEarly);
    append(tick, holdsClock);
    append(tick, isLate);
    for (const { input, activeLow, cycles } of resets)
      if (tick === cycles * ticksPerCycle) appendBit(tick, input, activeLow);
    if (step % STEPS_BETWEEN_BREATHS === 0) await breathe();
  }

  // A simulator may stop in the middle of a step, before its outputs have followed.
  const lastStart = trace.lastIsWhole ? 0 : trace.starts[times.length - 1];
  const final = latest.map((position) => (position > lastStart ? position : 0));
  if (!replay.mismatch) check(ticks[times.length] - 1, entries, final, times.length, replay);
  return replay;
}
