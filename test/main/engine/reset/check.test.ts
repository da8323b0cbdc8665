import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkResets } from '../../../../src/main/library.ts';
import { projectIn } from '../../../support/start.ts';
import { scratch } from '../../../support/tools.ts';

const RESET = [{ name: 'rst' }];
const check = (design, run = {}, options = {}, files = {}) =>
  checkResets(projectIn(scratch({ 'design.v': design, ...files }), { resets: RESET, ...run }), {
    cycles: 200,
    ...options,
  });
const names = ({ missing }) => missing.map(({ signal }) => signal).sort();

const MIXED = `module top (input clk, input rst, input [7:0] a, output [7:0] out, output late, output [7:0] word, output [7:0] fixed);
  reg [7:0] good, behind, flushed, unused, declared = 3, async_reset;
  reg [3:0] timer;
  reg forgotten;
  reg [7:0] ram [0:3], rom [0:1];
  initial begin rom[0] = 1; rom[1] = 2; end
  always @(posedge clk) begin
    good <= rst ? 0 : good + a;
    behind <= good;
    flushed <= a;
    unused <= unused + 1;
    declared <= declared + 1;
    timer <= rst ? 0 : timer + 1;
    ram[a[1:0]] <= a;
    if (timer == 15) forgotten <= 1;
  end
  always @(posedge clk or posedge rst) if (rst) async_reset <= 0; else async_reset <= async_reset + 1;
  assign out = behind ^ flushed ^ declared ^ async_reset, late = timer == 9 && forgotten;
  assign word = ram[a[3:2]], fixed = rom[a[0]];
endmodule`;

describe('the reset check', () => {
  it('names what lacks a reset, with its place and first effect', async () => {
    const report = await check(MIXED);
    expect(names(report)).toEqual(['behind', 'forgotten', 'ram']);
    expect(report.missing).toContainEqual({
      signal: 'forgotten',
      kind: 'register',
      source: expect.objectContaining({ line: 4 }),
      output: 'late',
      cycle: 10,
    });
    expect(report.missing).toContainEqual(
      expect.objectContaining({ signal: 'ram', kind: 'memory', output: 'word' }),
    );
    expect(await check(MIXED)).toMatchObject({ missing: report.missing.map(({ source, ...rest }) => rest) });
  });

  it('sees that a longer reset flushes a pipeline', async () => {
    expect(names(await check(MIXED, { resets: [{ name: 'rst', cycles: 2 }] }))).toEqual(['forgotten', 'ram']);
  });

  it('can distrust initial values, but not those of a ROM', async () => {
    expect(names(await check(MIXED, {}, { distrustInitial: true }))).toEqual([
      'behind',
      'declared',
      'forgotten',
      'ram',
    ]);
  });

  it('ignores what comes before and during a reset that the stimulus times', async () => {
    const design =
      'module top (input clk, input rst, output reg [7:0] n); always @(posedge clk) n <= rst ? 0 : n + 1; endmodule';
    const files = {
      'tb.js':
        'export default async (tb) => { await tb.cycles(5); tb.set("rst", 1); await tb.cycles(2); tb.set("rst", 0); }',
    };
    const resets = [{ name: 'rst', cycles: 0 }];
    expect(names(await check(design, { resets, stimulus: 'tb.js' }, {}, files))).toEqual([]);
    await expect(check(design, { resets })).rejects.toThrow('not asserted and then released');
    const unnamed = await check(design, { resets: [] });
    expect([names(unnamed), unnamed.warnings.length]).toEqual([['n'], 1]);
  });

  it('finds a few among thousands, and can be cancelled', async () => {
    const design = `module top (input clk, input rst, input [7:0] a, output [7:0] out);
      for (genvar i = 0; i < 3000; i = i + 1) begin : lane
        reg [7:0] r;
        always @(posedge clk) r <= r + a;
      end
      assign out = lane[17].r + (lane[1234].r & lane[2999].r);
    endmodule`;
    const report = await check(design);
    expect([names(report), report.examined]).toEqual([['lane[1234].r', 'lane[17].r', 'lane[2999].r'], 3000]);
    const controller = new AbortController();
    const options = { trials: 1e6, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(check(design, {}, options)).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('agrees with brute force on random machines', async () => {
    const [BITS, CYCLES] = [4, 8];
    // A gate reads bits of the state, or the input as bit 4.
    const gate = fc.record({
      operator: fc.constantFrom('&', '|', '^'),
      left: fc.nat(BITS),
      right: fc.nat(BITS),
      invert: fc.boolean(),
    });
    const machines = await fc.sample(
      fc.record({
        next: fc.array(gate, { minLength: BITS, maxLength: BITS }),
        reset: fc.nat(2 ** BITS - 1),
        out: gate,
      }),
      { seed: 3, numRuns: 60 },
    );
    const inputs = [1, 0, 1, 1, 0, 0, 1, 0, 1];
    const evaluate = ({ operator, left, right, invert }, state, cycle) => {
      const [a, b] = [left, right].map((bit) => (bit === BITS ? inputs[cycle] : (state >> bit) & 1));
      return { '&': a & b, '|': a | b, '^': a ^ b }[operator] ^ Number(invert);
    };
    const bitsOf = [...Array(BITS).keys()];
    const [required, allowed] = [new Map(), new Set()];
    machines.forEach(({ next, reset, out }, machine) => {
      const step = (state, cycle) =>
        next.reduce((sum, each, bit) => sum | (evaluate(each, state, cycle) << bit), 0);
      const outputs = (state, cycle = 1) =>
        cycle > CYCLES ? [] : [evaluate(out, state, cycle), ...outputs(step(state, cycle), cycle + 1)];
      const reachable = [...Array(2 ** BITS).keys()].map((state) => step(state, 0) & ~reset);
      const unknown = reachable.reduce((mask, state) => mask | (state ^ reachable[0]), 0);
      for (const bit of bitsOf.filter((each) => (unknown >> each) & 1)) {
        const effect = (state) =>
          outputs(state).findIndex((value, index) => value !== outputs(state ^ (1 << bit))[index]) + 1;
        // It must be named if it alone tells two states after reset apart, and may be if it matters in any mixture.
        const alone = reachable
          .filter((state) => reachable.includes(state ^ (1 << bit)))
          .map(effect)
          .filter(Boolean);
        if (alone.length > 0) required.set(`m${machine}_${bit}`, Math.min(...alone));
        if ([...Array(2 ** BITS).keys()].some((mask) => effect(reachable[0] ^ (mask & unknown))))
          allowed.add(`m${machine}_${bit}`);
      }
    });

    const verilog = machines.map(({ next, reset, out }, machine) => {
      const name = (bit) => (bit === BITS ? 'a' : `m${machine}_${bit}`);
      const text = ({ operator, left, right, invert }) =>
        `${invert ? '~' : ''}(${name(left)} ${operator} ${name(right)})`;
      const updates = next.map(
        (each, bit) => `${name(bit)} <= ${(reset >> bit) & 1 ? "rst ? 1'b0 : " : ''}${text(each)};`,
      );
      return `reg ${bitsOf.map(name)}; always @(posedge clk) begin ${updates.join(' ')} end assign out[${machine}] = ${text(out)};`;
    });
    const { missing } = await check(
      `module top (input clk, input rst, input a, output [${machines.length - 1}:0] out);\n${verilog.join('\n')}\nendmodule`,
      { stimulus: 'a.csv' },
      { cycles: CYCLES, trials: 200 },
      { 'a.csv': `a\n${inputs.join('\n')}\n` },
    );
    const found = new Map(missing.map(({ signal, cycle }) => [signal, cycle]));
    expect(required.size).toBeGreaterThan(15);
    expect([...required].filter(([name, cycle]) => !(found.get(name) <= cycle))).toEqual([]);
    expect([...found.keys()].filter((name) => !allowed.has(name))).toEqual([]);
  });
});
