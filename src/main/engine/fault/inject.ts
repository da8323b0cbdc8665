// Turns the plan of a run into that of the same run with faults. A flip of state needs no new code. Any other fault
// needs a tap, for which the design's blueprint is lowered and compiled.
import { faultError, formatFault, parseFaults, type Fault } from '../../../shared/fault.ts';
import { formatCount } from '../../../shared/format.ts';
import { parseLiteral } from '../../../shared/literal.ts';
import { InputError, relocated } from '../../../shared/problem.ts';
import { runSchema, type Trigger } from '../../../shared/project.ts';
import { blueprintOf, type Blueprint } from '../frontend/blueprint.ts';
import type { Net, Taps } from '../frontend/lower/taps.ts';
import { TAP, type Netlist } from '../netlist/netlist.ts';
import { compileLike } from '../sim/program/design.ts';
import { Simulation } from '../sim/simulation.ts';
import { mergeLogs, type InputLog } from '../stimulus/input-log.ts';
import type { RunPlan } from '../stimulus/plan.ts';
import { pacer } from '../system/pace.ts';
import { randomSource } from '../system/random.ts';
import { buildAnalysers } from '../trace/analyser.ts';
import { Arming } from '../trace/arming.ts';
import { withDependencies } from '../trace/settings.ts';
import {
  bitsNamed,
  nameOfBit,
  stateFinder,
  tapOf,
  type MemoryBit,
  type NamedBit,
  type Target,
} from './bits.ts';
import { logOf, type Injection } from './injection.ts';
import { withMemoryTaps } from './memory-taps.ts';

export interface InjectOptions {
  /** For intermittent faults that act by chance. */
  seed?: number;
  /** The last cycle in which to look for a fault's trigger, and the triggers that it may name. */
  limit?: number;
  triggers?: Trigger[];
  /** Inputs that were set by hand, which that trigger must see too. */
  edits?: InputLog;
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

const DEFAULT_LIMIT = 10_000_000;
const MOST_EVENTS = 2_000_000;
const SLICE_MILLISECONDS = 20;

/** Cycles `from` up to, but without, `to`. */
type Span = [from: number, to: number];

/** What one fault does to one net while it acts. */
interface Override {
  spans: Span[];
  control: number;
}

const within = <Result>(fault: Fault, work: () => Result): Result =>
  relocated(work, ({ severity, message }) => ({
    severity,
    message: faultError(formatFault(fault), message).problems[0].message,
  }));

/** Its cycles count from the start, once its trigger has been found in the fault-free run. */
async function timed(
  plan: RunPlan,
  fault: Fault,
  { limit = DEFAULT_LIMIT, triggers = [], edits, signal }: InjectOptions,
): Promise<Fault> {
  const { after, from, to } = fault;
  if (after === undefined) return fault;
  const trigger = triggers.find(({ name }) => name === after) ?? {
    name: '',
    condition: after,
    depth: 1,
    pre: 0,
  };
  const run = new Simulation(plan.design.netlist, runSchema.parse({}), {
    plan: edits?.length ? { ...plan, log: mergeLogs(plan.log, edits), failure: undefined } : plan,
  });
  const bare = withDependencies([trigger], triggers).map(({ name, condition, sampleOn }) => ({
    name,
    condition,
    sampleOn,
    depth: 1,
    pre: 0,
    signals: [],
  }));
  const arming = new Arming(
    run,
    within(fault, () => buildAnalysers(run, bare)),
  );
  const pace = pacer(signal);
  while (!arming.status.window && !run.ended) {
    arming.advance(limit, performance.now() + SLICE_MILLISECONDS);
    if (run.cycle >= limit) break;
    await pace();
  }
  const fired = arming.status.window?.trigger;
  if (fired === undefined)
    throw faultError(formatFault(fault), `its trigger does not fire by cycle ${formatCount(run.cycle)}`);
  return { ...fault, from: fired + from, to: to === undefined ? to : fired + to, after: undefined };
}

function spansOf({ from, to = Infinity, intermittent }: Fault, random: () => number): Span[] {
  if (!intermittent) return [[from, to + 1]];
  const { period, length } = 'period' in intermittent ? intermittent : { period: 1, length: 1 };
  const count = Math.floor((to - from) / period) + 1;
  if (count > MOST_EVENTS)
    throw new InputError(`it may come and go at most ${formatCount(MOST_EVENTS)} times`);
  return Array.from({ length: count }, (_, turn): Span => [
    from + turn * period,
    Math.min(from + turn * period + length, to + 1),
  ]).filter(() => !('percent' in intermittent) || 100 * random() < intermittent.percent);
}

const cyclesIn = (spans: Span[]): number[] =>
  spans.flatMap(([from, to]) => Array.from({ length: to - from }, (_, offset) => from + offset));

function forcedValue(text: string, width: number): bigint {
  const literal = parseLiteral(text.replace(/^-/, ''));
  if (typeof literal === 'string') throw new InputError(literal);
  if (literal.ignored) throw new InputError('a forced value has no x or z');
  const value = text.startsWith('-') || literal.fills ? -literal.value : literal.value;
  if (value !== BigInt.asUintN(width, value) && value !== BigInt.asIntN(width, value))
    throw new InputError(`${text} does not fit in ${width} bits`);
  return value;
}

/** Of several overrides at once, the last that holds the net gives its value, and each flip inverts that. */
function controlsOf(input: number, overrides: Override[]): Injection[] {
  const events = overrides
    .flatMap(({ spans }, position) =>
      spans.flatMap(([from, to]) => [
        { cycle: from, position, step: 1 },
        { cycle: to, position, step: -1 },
      ]),
    )
    .filter(({ cycle }) => cycle < Infinity)
    .sort((one, other) => one.cycle - other.cycle);
  const active = overrides.map(() => 0);
  return events.flatMap(({ cycle, position, step }, event) => {
    active[position] += step;
    if (events[event + 1]?.cycle === cycle) return [];
    const controls = overrides.filter((_, each) => active[each] > 0).map(({ control }) => control);
    const flips = controls.filter((control) => control === TAP.invert).length;
    return {
      cycle,
      input,
      value: (controls.findLast((control) => control & TAP.hold) ?? 0) ^ (flips % 2 === 1 ? TAP.invert : 0),
    };
  });
}

class Planner {
  private readonly taps: Taps['bridges'] = [];
  private readonly netlist: Netlist;
  private readonly isState: (bit: NamedBit) => boolean;
  private readonly flips: { bit: NamedBit; cycles: number[] }[] = [];
  private readonly bridges: Span[][] = [];
  private readonly overrides = new Map<string, { target: Net | MemoryBit; list: Override[] }>();

  constructor(netlist: Netlist) {
    const find = stateFinder(netlist);
    this.netlist = netlist;
    this.isState = (bit) => find(bit) !== undefined;
  }

  add(fault: Fault, spans: Span[]): void {
    const targets = this.targets(fault.signal);
    if (fault.kind === 'bridge') {
      const others = this.targets(fault.other);
      if (others.length !== targets.length)
        throw new InputError(`it joins ${targets.length} bits to ${others.length}`);
      targets.forEach((target, bit) => {
        const [one, other] = [target, others[bit]].map(tapOf);
        if ('memory' in one || 'memory' in other)
          throw new InputError('a bridge joins wires or registers, and not memories');
        this.taps.push({ one, other, wiring: fault.wiring });
        this.bridges.push(spans);
      });
      return;
    }
    const value =
      fault.kind === 'force' ? forcedValue(fault.value, targets.length) : fault.kind === 'stuck1' ? -1n : 0n;
    targets.forEach((target, bit) => {
      if (fault.kind !== 'flip')
        return this.override(target, spans, (value >> BigInt(bit)) & 1n ? TAP.hold | TAP.invert : TAP.hold);
      if ('branch' in target || !this.isState(target)) return this.override(target, spans, TAP.invert);
      if (spans.reduce((cycles, [from, to]) => cycles + to - from, 0) > MOST_EVENTS)
        throw new InputError(`it may flip at most ${formatCount(MOST_EVENTS)} times`);
      this.flips.push({ bit: target, cycles: cyclesIn(spans) });
    });
  }

  async plan(blueprint: () => Promise<Blueprint>): Promise<{ tapped: Netlist; injections: Injection[] }> {
    const { netlist, taps } = this;
    const all = [...this.overrides.values()];
    const [onNets, onMemories] = [true, false].map((isNet) =>
      all.filter(({ target }) => !('memory' in target) === isNet),
    );
    const nets = onNets.map(({ target }) => target as Net);
    const cut =
      taps.length + nets.length > 0 ? (await blueprint()).withTaps({ bridges: taps, nets }) : netlist;
    const tapped = withMemoryTaps(
      cut,
      onMemories.map(({ target }) => target as MemoryBit),
    );
    const controlled = [
      ...this.bridges.map((spans) => [{ spans, control: 1 }]),
      ...[...onNets, ...onMemories].map(({ list }) => list),
    ];
    const find = stateFinder(tapped);
    const flips = this.flips.flatMap(({ bit, cycles }) => {
      const flip = find(bit);
      if (!flip)
        throw new InputError(
          `"${nameOfBit(bit)}" cannot be flipped while its branch to an output has a fault`,
        );
      return cycles.map((cycle) => ({ cycle, flip }));
    });
    const controls = controlled.flatMap((overrides, tap) =>
      controlsOf(netlist.inputs.length + tap, overrides),
    );
    return { tapped, injections: [...controls, ...flips].sort((one, other) => one.cycle - other.cycle) };
  }

  private targets(name: string): Target[] {
    return name.includes('->') && !this.netlist.signals.has(name)
      ? [{ branch: name }]
      : bitsNamed(this.netlist, name);
  }

  private override(bit: Target, spans: Span[], control: number): void {
    const target = tapOf(bit);
    const key = JSON.stringify(target);
    this.overrides.set(key, { target, list: [...(this.overrides.get(key)?.list ?? []), { spans, control }] });
  }
}

/** Without the signals that show bits before their taps, which no list, comparison or export should have. */
function withOwnSignals(netlist: Netlist): Netlist {
  return { ...netlist, signals: new Map([...netlist.signals].filter(([path]) => !path.startsWith('\0'))) };
}

/** Throws what `withFaults` would of their notation, names, widths and values. It runs and compiles nothing. */
export function checkFaults(netlist: Netlist, texts: readonly string[]): void {
  const planner = new Planner(netlist);
  for (const fault of parseFaults(texts)) within(fault, () => planner.add(fault, []));
}

/** A dump or a testbench still gives the inputs that it gave the fault-free design, but no longer a verdict. */
export async function withFaults(
  plan: RunPlan,
  texts: readonly string[],
  options: InjectOptions = {},
): Promise<RunPlan> {
  if (texts.length === 0) return plan;
  const { netlist } = plan.design;
  const planner = new Planner(netlist);
  const random = randomSource(options.seed ?? 1);
  const faults: Fault[] = [];
  for (const written of parseFaults(texts)) {
    const fault = await timed(plan, written, options);
    within(written, () => planner.add(fault, spansOf(fault, random)));
    faults.push(fault);
  }
  const { tapped, injections } = await planner.plan(() => blueprintOf(plan.origin, options));
  const design = tapped === netlist ? plan.design : compileLike(plan.design, withOwnSignals(tapped));
  const log = mergeLogs(plan.log, logOf(design, injections));
  return { ...plan, design, log, faults, failure: undefined, success: undefined, printedUntil: undefined };
}
