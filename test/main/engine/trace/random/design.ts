// The design that random triggers watch: once as a netlist with a stimulus, and once as plain lists.
import { join } from 'node:path';
import { Builder } from '../../../../../src/main/engine/netlist/builder.ts';
import { Simulation } from '../../../../../src/main/engine/sim/simulation.ts';
import { planRun } from '../../../../../src/main/engine/stimulus/plan.ts';
import { runSchema } from '../../../../../src/shared/project.ts';
import { times } from '../../../../agreement/generator/dice.ts';
import { declared } from '../../../../support/declared.ts';
import { scratch } from '../../../../support/tools.ts';

export const PERIOD = 10;
const PERIODS = { clk: PERIOD, fast: 6, slow: 14 };

const bits = (left, right, signed = false) => ({
  range: [left, right],
  width: Math.abs(left - right) + 1,
  signed,
});
const INPUTS = {
  a: bits(0, 0),
  b: bits(0, 0),
  'bus.valid': bits(0, 0),
  mode: bits(1, 0),
  tiny: bits(2, 0),
  little: bits(3, 0, true),
  'bus.data': bits(7, 0),
  up: bits(2, 9),
  word: bits(35, 4),
  long: bits(63, 0, true),
  wide: bits(64, 0),
  huge: bits(129, 0, true),
};
/** Each counts the rising edges of a clock. */
const COUNTERS = { half: ['clk', 1], count: ['clk', 5], beats: ['fast', 3] };

export const SIGNALS = {
  ...INPUTS,
  ...Object.fromEntries(Object.entries(COUNTERS).map(([name, [, width]]) => [name, bits(width - 1, 0)])),
};
export const LABELS = ['IDLE', 'FETCH', 'BURST', 'DONE'];
/** `mem[tiny + 2] <= bus.data` while `bus.valid`. */
export const MEMORY = { first: 2, count: 6, width: 8 };
const CONTENTS = [0x80n, 0x7fn, 0xffn, 0x01n, 0x00n, 0x35n];

/** With `rows`, the inputs become registers that a ROM feeds, so that a run never leaves the compiled loop. */
function buildNetlist(rows = undefined) {
  const netlist = declared({
    ...{ clk: 1, fast: 1, slow: 1, ...SIGNALS },
    mem: { range: [7, 0], words: [MEMORY.first, MEMORY.count], contents: CONTENTS },
  });
  const builder = new Builder(netlist.nodes);
  const node = (name) => netlist.signals.get(name).node;
  const rising = (clock) => [{ node: node(clock), rising: true }];
  const addRegister = (stored, clock, next, initial = 0n) => {
    netlist.inputs = netlist.inputs.filter((input) => input.node !== stored);
    netlist.registers.push({ stored, level: stored, edges: rising(clock), next, initial, initialised: 0n });
  };
  const addCounter = (stored, clock, initial) =>
    addRegister(stored, clock, builder.add(stored, builder.constant(builder.width(stored), 1)), initial);

  for (const [name, [clock]] of Object.entries(COUNTERS)) addCounter(node(name), clock, 0n);
  const mask = builder.resize(node('bus.valid'), MEMORY.width, true);
  netlist.memories[0].writes.push({
    edges: rising('clk'),
    address: node('tiny'),
    data: node('bus.data'),
    mask,
  });
  netlist.signals.get('mode').labels = { ...LABELS };
  if (!rows) return netlist;

  const address = builder.variable(16);
  addCounter(address, 'clk', 1n);
  for (const [name, { width }] of Object.entries(INPUTS)) {
    const initial = new Map(rows.map((row, cycle) => [cycle, row[name]]));
    const memory = netlist.memories.push({ width, depth: rows.length, initial, writes: [] }) - 1;
    addRegister(node(name), 'clk', builder.read(memory, width, address), rows[0][name]);
  }
  return netlist;
}

export const netlist = buildNetlist();

/** Cycles 0 to `last`. Inputs often hold, and wide ones take few values, so that comparisons come true. */
export function randomRun(dice, last, hasOneClock = false) {
  const periods = hasOneClock ? { clk: PERIOD } : PERIODS;
  const pools = Object.fromEntries(
    Object.entries(SIGNALS).map(([name, { width }]) => [
      name,
      times(width > 4 ? 4 : 2 ** width, (index) => (width > 4 ? dice.value(width) : BigInt(index))),
    ]),
  );
  const rows = [];
  for (let cycle = 0; cycle <= last; cycle++) {
    const before = rows.at(-1);
    const row = { mem: [...(before?.mem ?? CONTENTS)] };
    if (before?.['bus.valid'] && before.tiny < MEMORY.count) row.mem[before.tiny] = before['bus.data'];
    for (const name in INPUTS)
      row[name] = before && dice.chance(0.35) ? before[name] : dice.pick(pools[name]);
    rows.push(row);
  }

  /** Every signal, after all that happens at each nanosecond. */
  const moments = times((last + 1) * PERIOD, (time) => {
    const values = { fast: 0n, slow: 0n, ...rows[Math.floor(time / PERIOD)] };
    for (const [clock, period] of Object.entries(periods))
      values[clock] = BigInt(time >= period && time % period < period / 2);
    for (const [name, [clock, width]] of Object.entries(COUNTERS))
      values[name] = BigInt(Math.floor(time / (periods[clock] ?? Infinity)) % 2 ** width);
    return values;
  });
  const clocks = [...Object.keys(periods), 'half', 'a'].flatMap((name) => [name, `negedge ${name}`]);
  return { pools, periods, rows, moments, clocks: clocks.filter((name) => name !== 'clk') };
}

/** The times at which a clock such as `negedge slow` has an edge. */
export function edgesOf({ moments }, sampleOn) {
  const [name, falling] = sampleOn.split(' ').reverse();
  const level = falling ? 0n : 1n;
  return [...moments.keys()].filter(
    (time) => time > 0 && moments[time][name] === level && moments[time - 1][name] !== level,
  );
}

/** What an analyser sees if it is armed at the end of cycle `from` and the run stops in cycle `to`. */
export function samplesOf(run, sampleOn, from, to) {
  const ends = sampleOn
    ? edgesOf(run, sampleOn).filter((time) => time >= (from + 1) * PERIOD && time < (to + 1) * PERIOD)
    : times(to - from + 1, (index) => (from + index + 1) * PERIOD);
  return ends.map((end, index) => ({
    start: ends[index - 1] ?? (sampleOn ? undefined : from * PERIOD),
    end,
    cycle: Math.floor((end - 1) / PERIOD),
    /** The first cycle to end once this sample is known. */
    knownIn: Math.floor((sampleOn ? end : end - 1) / PERIOD),
    values: run.moments[end - 1],
  }));
}

/** Returns a function that starts the product's own simulation of the run. */
export function simulationsOf({ rows, periods }, fromTable) {
  const names = Object.keys(INPUTS);
  const table = () => [names, ...rows.map((row) => names.map((name) => row[name]))].join('\n');
  const settings = runSchema.parse({
    clocks: Object.entries(periods).map(([name, period]) => ({ name, period })),
    stimulus: fromTable ? join(scratch({ 'inputs.csv': table() }), 'inputs.csv') : undefined,
  });
  const design = fromTable ? netlist : buildNetlist(rows);
  const plan = planRun(design, settings);
  return () => new Simulation(design, settings, { plan });
}

/** The run as a VCD, which has neither signs nor names of values nor the memory. Some zeros are `x`. */
export function dumpOf({ moments }) {
  const all = Object.entries({ clk: bits(0, 0), fast: bits(0, 0), slow: bits(0, 0), ...SIGNALS });
  const variables = all.map(([path, { width, range }], code) => {
    const [name, scope] = path.split('.').reverse();
    const variable = `$var wire ${width} v${code} ${name} ${width > 1 ? `[${range.join(':')}]` : ''} $end`;
    return scope ? `$scope module ${scope} $end ${variable} $upscope $end` : variable;
  });
  const steps = moments.flatMap((values, time) => [
    `#${time}`,
    ...all.flatMap(([path], code) => {
      if (values[path] === moments[time - 1]?.[path]) return [];
      const digits = values[path].toString(2);
      return [`b${path === 'bus.data' ? digits.replaceAll('0', 'x') : digits} v${code}`];
    }),
  ]);
  const header = ['$timescale 1ns $end', '$scope module top $end', ...variables, '$upscope $end'];
  return [...header, '$enddefinitions $end', ...steps, `#${moments.length}`, ''].join('\n');
}
