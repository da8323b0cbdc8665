// A run as a user meets it: clocks, inputs, printed text and the ways in which it ends.
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { runSchema } from '../../../../src/shared/project.ts';
import { problemOf } from '../../../support/declared.ts';
import { load } from '../frontend/support.ts';

async function start(source, run = {}) {
  const { netlist } = await load({ 'top.sv': source });
  const printed = [];
  const open = (settings) =>
    new Simulation(netlist, runSchema.parse(settings), { onPrint: (line) => printed.push(line) });
  return { open, printed, simulation: run && open(run) };
}

const TWO_CLOCKS = `module top(input clk_a, clk_b, button, input [1:0] pair, output logic [15:0] a = 0, b = 0, c = 0, d = 0);
  always @(posedge clk_a) a <= a + 1;
  always @(negedge clk_b) b <= b + 1;
  always @(posedge button) c <= c + 1;
  always @(posedge pair[1]) d <= d + 1;
endmodule`;

describe('clocks', () => {
  test('each ticks at its own period, from the sample point of cycle 0', async () => {
    const clocks = [{ name: 'clk_a' }, { name: 'clk_b', period: 2.5 }, { name: 'pair[1]', period: 30 }];
    const { simulation } = await start(TWO_CLOCKS, { clocks });
    expect(simulation.timebase).toEqual({ exponent: -12, ticksPerCycle: 10_000 });
    expect(['a', 'b', 'd'].map(simulation.get)).toEqual([0n, 3n, 0n]);
    simulation.seek(100);
    expect(['a', 'b', 'c', 'd'].map(simulation.get)).toEqual([100n, 403n, 0n, 33n]);
  });

  test('are guessed by name among several candidates, with a warning', async () => {
    const { simulation } = await start(TWO_CLOCKS);
    expect(simulation.clocks.map(({ name }) => name)).toEqual(['clk_a', 'clk_b']);
    expect(simulation.warnings[0].message).toContain('clk_a, clk_b all get a period of 10 ns');
    for (const level of [1, 0, 1]) simulation.set('button', level);
    expect(simulation.get('c')).toBe(2n);
  });

  test('a gated one is found behind its gate', async () => {
    const { simulation } = await start(`module top(input clk, clk_en, output logic [7:0] n = 0);
      wire gated = clk & clk_en;
      always @(posedge gated) n <= n + 1;
    endmodule`);
    simulation.step(3);
    simulation.set('clk_en', 1);
    simulation.step(4);
    expect([simulation.clocks.map(({ name }) => name), simulation.get('n')]).toEqual([['clk'], 4n]);
  });

  test.each([
    [{ clocks: [{ name: 'clk_c' }] }, 'the clock "clk_c" is not an input of top; did you mean "clk_a"?'],
    [{ clocks: [{ name: 'pair' }] }, 'the clock "pair" must be one bit, from [1:0]'],
    [{ clocks: [{ name: 'clk_a' }, { name: 'clk_a' }] }, 'the clock "clk_a" is named twice'],
    [{ clocks: [{ name: 'clk_a', period: 1e-6 }] }, 'the period of "clk_a" must be from 0.002 ns to 2 s'],
    [{ resets: [{ name: 'clk_a' }] }, '"clk_a" cannot be both a clock and a reset'],
  ])('%j is refused', async (run, message) => {
    const { open } = await start(TWO_CLOCKS, null);
    expect(problemOf(() => open(run)).message).toBe(message);
  });
});

describe('inputs', () => {
  const ECHO = `module top(input clk, rst_n, input [3:0] low, input [63:0] high, output logic [7:0] n);
    always @(posedge clk or negedge rst_n) if (!rst_n) n <= 7; else n <= n + 1;
  endmodule`;
  const resets = [{ name: 'rst_n', activeLow: true, cycles: 3 }];

  test('a reset is asserted in the cycles before its count', async () => {
    const { simulation } = await start(ECHO, { resets });
    const seen = [0, 2, 3, 4].map((cycle) => (simulation.seek(cycle), ['rst_n', 'n'].map(simulation.get)));
    expect(seen).toEqual([
      [0n, 7n],
      [0n, 7n],
      [1n, 7n],
      [1n, 8n],
    ]);
    simulation.set('rst_n', false);
    expect(simulation.get('n')).toBe(7n);
  });

  test('random ones are the outputs of SplitMix64', async () => {
    const { simulation } = await start(ECHO, { resets, stimulus: 'random', seed: 1234567 });
    // The published test vector for this seed.
    const outputs = [6457827717110365317n, 3203168211198807973n, 9817491932198370423n, 4593380528125082431n];
    for (const cycle of [0, 1]) {
      simulation.seek(cycle);
      const bits = BigInt.asUintN(68, outputs[2 * cycle] | (outputs[2 * cycle + 1] << 64n));
      expect(['low', 'high'].map(simulation.get)).toEqual([bits & 15n, bits >> 4n]);
    }
  });

  test('a value that does not fit is refused, and a negative one wraps', async () => {
    const { simulation } = await start(ECHO);
    expect(problemOf(() => simulation.set('low', 16)).message).toBe('16 does not fit the 4-bit input "low"');
    expect(problemOf(() => simulation.set('clk', 1)).message).toContain('is a clock');
    simulation.set({ low: -3, high: 1n << 63n });
    expect(['low', 'high'].map(simulation.get)).toEqual([13n, 1n << 63n]);
  });
});

describe('endings', () => {
  const ENDING = `module top(input clk, strict, output logic [31:0] n = 0);
    always @(posedge clk) begin
      n <= n + 1;
      if (n == 5) $display("n is %0d at %0t", n, $time);
      if (strict) assert (n != 70000);
      if (n == 90000) $finish;
    end
  endmodule`;

  test('$finish stops the run, however it is driven', async () => {
    const { simulation, printed } = await start(ENDING);
    expect(simulation.runUntil('n == 100000')).toBe(false);
    simulation.seek(3);
    simulation.seek(1e9);
    expect([simulation.cycle, simulation.ending.kind, simulation.ending.source.line]).toEqual([
      90_001,
      'finish',
      6,
    ]);
    expect(printed.map(({ cycle, text, source }) => [cycle, text, source.line])).toEqual([
      [5, 'n is 5 at 60\n', 4],
    ]);
  });

  test('a false assertion stops it at its line, until the past is changed', async () => {
    const { simulation } = await start(ENDING);
    simulation.set('strict', 1);
    simulation.seek(1e9);
    expect(simulation.ending).toMatchObject({
      kind: 'failure',
      message: 'assertion failed in cycle 70000',
      sampledCycle: 70_000,
      source: { line: 5 },
    });
    simulation.seek(60_000);
    simulation.set('strict', 0);
    simulation.seek(80_000);
    expect([simulation.ending, simulation.get('n')]).toEqual([undefined, 80_000n]);
  });

  test('a loop that does not settle is reported with its signals and cycle', async () => {
    const { simulation } = await start(`module top(input clk, output ring, calm);
      logic [7:0] n = 0;
      always @(posedge clk) n <= n + 1;
      wire back = ring & (n == 42);
      assign ring = !back;
      assign calm = n[0] | (calm & n[1]);
    endmodule`);
    simulation.seek(100);
    expect(simulation.cycle).toBe(42);
    expect(simulation.ending.message).toMatch(
      /^a loop through (back, ring|ring, back) does not settle in cycle 42$/,
    );
  });
});
