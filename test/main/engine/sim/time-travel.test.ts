// Whatever is reached by going back, jumping or replaying must equal what a plain forward run saw.
import { describe, expect, test } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { WaveTiles } from '../../../../src/main/engine/sim/replay/tiles.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { designSchema, runSchema } from '../../../../src/shared/project.ts';
import { Stretch, valueAt } from '../../../../src/shared/wave.ts';
import { dice, randomNetlist } from '../../../support/random-netlist.ts';
import { scratch } from '../../../support/tools.ts';

const TICKS = 10;

/** Runs with inputs set by hand now and then, and notes every value as the interpreter has it. */
function recordedRun(seed, cycles) {
  const { netlist, clocks, inputs, names } = randomNetlist(seed, { clocked: seed % 2 === 1, size: 30 });
  const { bits, below } = dice(seed);
  const printed = [];
  const simulation = new Simulation(netlist, runSchema.parse({ clocks }), {
    onPrint: ({ text }) => printed.push(text),
  });
  const reference = new Interpreter(netlist, clocks);
  const history = [];
  for (let cycle = 0; cycle <= cycles; cycle++) {
    if (cycle > 0) for (const each of [simulation, reference]) each.step();
    for (const [input, width] of Object.entries(inputs).filter(() => below(4) === 0)) {
      const value = bits(width);
      for (const each of [simulation, reference]) each.set(input, value);
    }
    history.push(names.map((name) => reference.get(name)));
  }
  return { simulation, names, history, printed, reference };
}

async function build(source, run = {}, options = {}) {
  const sources = [`${scratch({ 'top.v': source })}/top.v`];
  const { netlist } = await loadDesign(designSchema.parse({ sources }), { cache: false });
  return new Simulation(netlist, runSchema.parse(run), options);
}

const COUNTER = `module top(input clk, input [7:0] add, output reg [39:0] count = 0, output rare, output [99:0] wide);
  reg [39:0] memory [0:4095];
  always @(posedge clk) begin
    count <= count + 1 + add;
    memory[count[11:0]] <= count;
  end
  assign rare = count[19:0] == 20'h54321;
  assign wide = {count[39:4], 64'd5};
endmodule`;

describe('random runs', () => {
  test('any cycle can be visited in any order, and prints nothing twice', () => {
    for (let seed = 0; seed < 12; seed++) {
      const { simulation, names, history, printed, reference } = recordedRun(seed, 60);
      const { below } = dice(seed);
      for (let jump = 0; jump < 25; jump++) {
        const cycle = below(61);
        simulation.seek(cycle);
        expect(names.map(simulation.get), `seed ${seed}, cycle ${cycle}`).toEqual(history[cycle]);
      }
      expect(simulation.furthest).toBe(60);
      expect(printed.join('')).toBe(reference.text);
    }
  });

  test('any window can be recorded afterwards', () => {
    for (let seed = 0; seed < 12; seed++) {
      const { simulation, names, history } = recordedRun(seed, 60);
      const from = seed < 2 ? 0 : dice(seed).below(50);
      const blocks = [...simulation.record(names, from, 58)];
      const { ticksPerCycle } = simulation.timebase;
      names.forEach((name, signal) => {
        const { width } = simulation.netlist.signals.get(name);
        const changes = blocks.flatMap(({ [signal]: { times, values } }) =>
          [...times].map((time, entry) => ({ time, value: valueAt(values, width, entry) })),
        );
        expect(changes[0].time).toBe(from * ticksPerCycle);
        expect(changes.at(-1).time).toBeLessThan(59 * ticksPerCycle);
        expect(changes.filter((change, entry) => change.value === changes[entry - 1]?.value)).toEqual([]);
        for (let cycle = from; cycle <= 58; cycle++) {
          const { value } = changes.findLast(({ time }) => time < (cycle + 1) * ticksPerCycle);
          expect(value, `seed ${seed}, ${name}, cycle ${cycle}`).toBe(history[cycle][signal]);
        }
      });
    }
  });
});

test('setting an input in the past replaces what followed', async () => {
  const simulation = await build(COUNTER);
  simulation.seek(500_000);
  simulation.set('add', 9);
  simulation.seek(900_000);
  expect(simulation.get('count')).toBe(4_500_000n);
  simulation.seek(100);
  simulation.set('add', 1);
  expect(simulation.furthest).toBe(100);
  simulation.seek(900_000);
  expect(simulation.get('count')).toBe(100n + 2n * 899_900n);
  simulation.seek(99);
  expect([simulation.get('count'), simulation.get('add')]).toEqual([99n, 0n]);
});

test('checkpoints stay within the budget, and the past stays reachable', async () => {
  const memoryBudget = 200_000;
  const simulation = await build(COUNTER, {}, { memoryBudget });
  for (let cycle = 2e6; cycle <= 4e7; cycle += 2e6) {
    simulation.seek(cycle);
    expect(simulation.history.bytes).toBeLessThanOrEqual(memoryBudget);
  }
  simulation.seek(4096 * 3000 + 8);
  expect([simulation.get('memory[7]'), simulation.get('memory[8]')]).toEqual([
    4096n * 3000n + 7n,
    4096n * 2999n + 8n,
  ]);
});

test('a stimulus takes its share of the budget from the checkpoints', async () => {
  const memoryBudget = 400_000;
  const { netlist, plan } = await build(COUNTER);
  const log = { ...plan.log, words: new Uint32Array(75_000) };
  const simulation = new Simulation(netlist, runSchema.parse({}), { plan: { ...plan, log }, memoryBudget });
  for (let cycle = 2e6; cycle <= 2e7; cycle += 2e6) {
    simulation.seek(cycle);
    expect(simulation.history.bytes).toBeGreaterThan(log.words.byteLength);
    expect(simulation.history.bytes).toBeLessThanOrEqual(memoryBudget);
  }
});

test('a long recording crosses many buffers without losing a change', async () => {
  const simulation = await build(COUNTER);
  simulation.seek(70_000);
  const blocks = [...simulation.record(['clk', 'count'], 3, 69_999)];
  expect(blocks.length).toBeGreaterThan(5);
  const times = (signal) => blocks.flatMap((block) => [...block[signal].times]);
  expect(times(0)).toEqual(Array.from({ length: 2 * 69_997 }, (_, edge) => 30 + 5 * edge));
  expect(times(1)).toEqual(Array.from({ length: 69_997 }, (_, cycle) => 30 + 10 * cycle));
});

describe('tiles', () => {
  async function filled(simulation) {
    let wake = () => undefined;
    const tiles = new WaveTiles(simulation, () => wake());
    const view = async (...request) => {
      for (;;) {
        const tracks = tiles.tracks(...request);
        if (!tracks.some(({ stretches }) => stretches.includes(Stretch.pending))) return tracks;
        view.waited = true;
        await new Promise((resolve) => (wake = resolve));
      }
    };
    return { tiles, view };
  }
  const entries = ({ times, stretches, values, width }, from) =>
    [...times].map((time, entry) => [from + time, stretches[entry], valueAt(values, width, entry)]);

  test('zoomed in, every change is there, and nothing after the end', async () => {
    const simulation = await build(COUNTER);
    simulation.seek(1000);
    const { tiles, view } = await filled(simulation);
    const [count, wide] = await view(['count', 'wide'], 9973, 10_100, 500);
    const steady = [
      [9973, 997n],
      [9980, 998n],
      [9990, 999n],
      [10_000, 1000n],
    ];
    const absent = [10_010, Stretch.absent, 0n];
    expect(entries(count, 9973)).toEqual([
      ...steady.map(([time, value]) => [time, Stretch.steady, value]),
      absent,
    ]);
    expect(entries(wide, 9973)).toEqual([[9973, Stretch.steady, (62n << 64n) | 5n], absent]);
    expect([tiles.values(['count', 'clk'], 9984), tiles.values(['count'], 10_010)]).toEqual([
      [998n, 1n],
      undefined,
    ]);
    tiles.close();
  });

  test('at any zoom, each entry holds the last value of its bucket', async () => {
    const simulation = await build(COUNTER);
    simulation.seek(300_000);
    const { tiles, view } = await filled(simulation);
    const { below } = dice(1);
    for (let trial = 0; trial < 40; trial++) {
      const from = below(2_000_000);
      const to = from + 1 + below(10 ** (1 + below(6)));
      const [track] = await view(['count'], from, to, 1 + below(300));
      const [first, ...rest] = entries(track, from);
      expect(first[0]).toBe(from);
      for (const [time, stretch, value] of rest) {
        const last =
          stretch === Stretch.busy ? time - (time % track.resolution) + track.resolution - 1 : time;
        expect(value, `${from} to ${to}, at ${time}`).toBe(BigInt(Math.floor(last / TICKS)));
      }
      expect(rest.length).toBeGreaterThanOrEqual(
        Math.floor((to - from) / Math.max(TICKS, track.resolution)) - 1,
      );
    }
    tiles.close();
  });

  test('a long range fills in on other threads, and no one-cycle pulse vanishes', async () => {
    const simulation = await build(COUNTER);
    simulation.seek(3e7);
    const { tiles, view } = await filled(simulation);
    const [rare] = await view(['rare'], 0, 3e7 * TICKS, 800);
    const pulses = Array.from({ length: 29 }, (_, pulse) => (0x54321 + pulse * 2 ** 20) * TICKS);
    const buckets = pulses.map((time) => [time - (time % rare.resolution), Stretch.busy, 0n]);
    expect(view.waited).toBe(true);
    expect(entries(rare, 0)).toEqual([[0, Stretch.steady, 0n], ...buckets]);
    tiles.close();
  });
});
