// Which inputs are clocks, and when they tick.
//
// A clock starts low. With period P it rises at P, 2P, ... and falls half a period after each rise.
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { ClockSettings } from '../../../shared/project.ts';
import type { Timebase } from '../../../shared/wave.ts';
import { bitName, findInputBit, type InputBit } from '../netlist/inputs.ts';
import type { Netlist, NodeId } from '../netlist/netlist.ts';

export interface Clock extends ClockSettings {
  /** Absent for the implicit clock of a design that has none. */
  pin?: InputBit;
  /** In ticks. */
  halfPeriod: number;
  /** To follow a dump's clock, it is high from time 0 and first falls half a period later. */
  startsHigh?: boolean;
}

export interface Clocking {
  /** The first one counts the cycles. */
  clocks: Clock[];
  timebase: Timebase;
  warnings: Problem[];
}

const DEFAULT_PERIOD = 10;
const CLOCK_NAME = /cl(oc)?k|^ck/i;
const ENABLE_NAME = /(en|enable|sel|gate)(_?[in])?$/i;
/** Ticks of 1 ns, or of 1 ps where that is too coarse. */
const TICK_EXPONENTS = [-9, -12];

export function resolveClocks(netlist: Netlist, named: readonly ClockSettings[]): Clocking {
  const { direct, gating } = clockingInputs(netlist);
  const settings = named.length > 0 ? named : guessClocks(netlist, direct, gating);
  const warnings: Problem[] = [];
  if (named.length === 0 && settings.length > 1) {
    const names = settings.map(({ name }) => name).join(', ');
    const message = `clocks ${names} all get a period of ${DEFAULT_PERIOD} ns; name the clocks to set their periods`;
    warnings.push({ severity: 'warning', message });
  }

  const clocks = settings.map((clock) => ({ ...clock, pin: findInputBit(netlist, clock.name, 'clock') }));
  const pins = clocks.map(({ pin }) => bitName(netlist, pin));
  const repeated = pins.find((name, position) => pins.indexOf(name) !== position);
  if (repeated) throw new InputError(`the clock "${repeated}" is named twice`);
  for (const name of direct.filter((input) => isClockName(input) && !pins.includes(input))) {
    const message = `input "${name}" clocks registers but is not named as a clock, so only the stimulus moves it`;
    warnings.push({ severity: 'warning', message });
  }
  return { ...inTicks(clocks.length > 0 ? clocks : [{ name: '', period: DEFAULT_PERIOD }]), warnings };
}

function inTicks(clocks: Omit<Clock, 'halfPeriod'>[]): Omit<Clocking, 'warnings'> {
  const halfPeriod = (period: number, exponent: number): number => (period / 2) * 10 ** (-9 - exponent);
  const exponent =
    TICK_EXPONENTS.find((each) => clocks.every(({ period }) => Number.isInteger(halfPeriod(period, each)))) ??
    TICK_EXPONENTS[1];
  const timed = clocks.map((clock) => ({
    ...clock,
    halfPeriod: Math.round(halfPeriod(clock.period, exponent)),
  }));
  const unfit = timed.find((clock) => clock.halfPeriod < 1 || clock.halfPeriod >= 2 ** 40);
  if (unfit) throw new InputError(`the period of "${unfit.name}" must be from 0.002 ns to 2 s`);
  return { clocks: timed, timebase: { exponent, ticksPerCycle: 2 * timed[0].halfPeriod } };
}

function isClockName(name: string): boolean {
  return CLOCK_NAME.test(name) && !ENABLE_NAME.test(name);
}

/** Names decide only between candidates: `posedge button` beside `posedge clk` is no free-running clock. */
function guessClocks(netlist: Netlist, direct: string[], gating: string[]): ClockSettings[] {
  const candidates = [...new Set([...direct, ...gating])];
  let names = candidates.filter(isClockName);
  if (names.length === 0) names = direct;
  const hasEdges = netlist.registers.some(({ edges }) => edges.length > 0);
  if (names.length === 0 && hasEdges && candidates.length === 1) names = candidates;
  if (names.length === 0 && hasEdges && candidates.length > 1) {
    throw new InputError(`cannot tell which of ${candidates.join(', ')} is the clock; name it`);
  }
  return names.map((name) => ({ name, period: DEFAULT_PERIOD }));
}

/** Inputs wired to a clock pin, and one-bit inputs that reach a clock pin or a latch through logic. */
export function clockingInputs(netlist: Netlist): { direct: string[]; gating: string[] } {
  const { nodes, inputs, registers, memories, effects } = netlist;
  const edgeLists = [
    ...registers.map(({ edges }) => edges),
    ...memories.flatMap(({ writes }) => writes.map(({ edges }) => edges)),
    ...effects.map(({ when }) => (Array.isArray(when) && when.length === 1 ? when : [])),
  ];
  const pins = new Set(edgeLists.flatMap((edges) => edges.slice(0, 1).map(({ node }) => node)));
  const inputAt = new Map(inputs.map(({ node }, input) => [node, input]));

  const wired: InputBit[] = [];
  const reached = new Uint8Array(nodes.length);
  for (const pin of pins) {
    const { node, bit } = wiredSource(netlist, pin);
    const input = inputAt.get(node);
    if (input === undefined) reached[pin] = 1;
    else wired.push({ input, bit });
  }
  if (pins.size === 0) for (const { level, loop } of registers) if (!loop) reached[level] = 1;
  for (let node = nodes.length - 1; node >= 0; node--) {
    if (reached[node]) for (const operand of nodes[node].operands) reached[operand] = 1;
  }
  wired.sort((first, second) => first.input - second.input || first.bit - second.bit);
  return {
    direct: [...new Set(wired.map((pin) => bitName(netlist, pin)))],
    gating: inputs.filter(({ node }) => reached[node] && nodes[node].width === 1).map(({ name }) => name),
  };
}

/** Follows one bit back through wiring and inverters. */
function wiredSource({ nodes }: Netlist, start: NodeId): { node: NodeId; bit: number } {
  let node = start;
  let bit = 0;
  for (;;) {
    const { op, operands, index } = nodes[node];
    if (op === 'slice') bit += index;
    else if (op !== 'not' && op !== 'concat') return { node, bit };
    let part = 0;
    while (op === 'concat' && bit >= nodes[operands[part]].width) bit -= nodes[operands[part++]].width;
    node = operands[part];
  }
}
