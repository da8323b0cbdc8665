import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportRun } from '../../../../src/main/engine/sim/export.ts';
import { startRun } from '../../../../src/main/engine/stimulus/start.ts';
import { projectIn, runIn } from '../../../support/start.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';

// Every output folds in its whole past, so one misplaced input shows for ever.
const DESIGN = `
module mixer (input clk, input rst_n, input [7:0] a, input [39:0] b, output reg [15:0] rise = 1,
              output reg [39:0] fall = 2, output reg [15:0] cleared = 0, output [7:0] through);
  always @(posedge clk) rise <= rise * 3 + a + b[7:0] + fall[3:0];
  always @(negedge clk) fall <= fall * 5 + b + a;
  always @(posedge clk or negedge rst_n) if (!rst_n) cleared <= 0; else cleared <= cleared * 7 + a;
  assign through = a ^ rise[7:0];
endmodule`;

const bench = (body, { scale = '1ns/1ps', declare = 'reg clk = 0;' } = {}) => `\`timescale ${scale}
module tb;
  ${declare} reg rst_n = 1; reg [7:0] a = 1; reg [39:0] b = 2;
  mixer dut (.clk(clk), .rst_n(rst_n), .a(a), .b(b));
  initial begin $dumpfile("a.vcd"); $dumpvars; #1003 $finish; end
  ${body}
endmodule`;

function icarus(design, testbench) {
  const folder = scratch({ 'design.v': design, 'tb.v': testbench });
  runTool('iverilog', ['-g2012', '-o', 'tb.vvp', 'tb.v', 'design.v'], folder);
  runTool('vvp', ['-n', 'tb.vvp'], folder);
  return folder;
}

const replay = (folder, run = {}) => runIn(folder, { stimulus: 'a.vcd', ...run });
const dumpIn = (folder, name = 'a.vcd') => parseVcd(readFileSync(join(folder, name), 'utf8'));
const valuesOf = (changes) => changes.map(([, value]) => value).filter((value) => !value.includes('x'));

/** The run's own export goes through the same values as the dump, in the same order. */
async function expectSameValues(folder, simulation, prefix, names) {
  expect(simulation.ending).toBeUndefined();
  await exportRun(simulation, join(folder, 'ours.vcd'));
  const [ours, theirs] = [dumpIn(folder, 'ours.vcd'), dumpIn(folder)];
  for (const name of names) {
    // The first value may be overwritten within the dump's first step.
    const expected = valuesOf(theirs.get(`${prefix}.${name}`)).slice(1);
    expect(expected.length).toBeGreaterThan(10);
    expect(valuesOf(ours.get(`${simulation.netlist.top}.${name}`)).join(), name).toContain(expected.join());
  }
}

const CLOCK = 'always #5 clk = ~clk;';
const WITH_EDGE = 'always @(posedge clk) begin a <= $random; b <= {$random, $random}; end';

describe.skipIf(missing('iverilog', 'vvp'))('a dump from Icarus', () => {
  it.each([
    ['inputs that change with the rising edge', CLOCK + WITH_EDGE],
    ['inputs that change with the falling edge', CLOCK + WITH_EDGE.replace('posedge', 'negedge')],
    [
      'inputs between edges',
      `${CLOCK} initial #0.05 forever #3.1 a = $random; initial #0.01 forever #0.7 b = $random;`,
    ],
    ['an odd phase and duty', `initial #13 forever begin #9 clk = 1; #2 clk = 0; end ${WITH_EDGE}`],
    [
      'a clock that jitters and pauses',
      `always #(1 + {$random} % 7 + ($time % 50 == 0 ? 90 : 0)) clk = ~clk; ${WITH_EDGE}`,
    ],
    ['a clock that starts high', CLOCK + WITH_EDGE, { declare: 'reg clk = 1;' }],
    [
      'reset pulses between edges',
      `${CLOCK + WITH_EDGE} initial #0.3 forever begin #47 rst_n = 0; #0.002 rst_n = 1; end`,
    ],
    [
      'resets that change with an edge',
      `${CLOCK + WITH_EDGE} always @(posedge clk) rst_n <= {$random} % 4 != 0;`,
    ],
    ['seconds as the unit', CLOCK + WITH_EDGE, { scale: '1s/1s' }],
    ['femtoseconds as the unit', CLOCK + WITH_EDGE, { scale: '1us/1fs' }],
  ])('replays %s', async (_, body, options) => {
    const folder = icarus(DESIGN, bench(body, options));
    const { simulation, warnings } = await replay(folder);
    expect(warnings).toEqual([]);
    await expectSameValues(folder, simulation, 'tb.dut', ['rise', 'fall', 'cleared']);
    const rises = dumpIn(folder)
      .get('tb.clk')
      .filter(([time, level]) => time > 0 && level === '1');
    expect(simulation.cycle).toBe(rises.length);
  });

  it.each([
    ['all inputs', 'a = $random; b = $random; clk = 1;', /: (a, b|b, a)$/],
    ['one input', 'a = $random; b <= $random; clk = 1;', /: a$/],
  ])('finds that an edge saw the new value of %s', async (_, edge, names) => {
    const folder = icarus(DESIGN, bench(`always begin #5 ${edge} #5 clk = 0; end`));
    const { simulation, warnings } = await replay(folder);
    expect(warnings).toEqual([expect.stringMatching(names)]);
    await expectSameValues(folder, simulation, 'tb.dut', ['rise', 'fall', 'cleared']);
    expect((await replay(folder, { edgeSees: 'old' })).simulation.ending).toMatchObject({ cycle: 1 });
  });

  it.each([0, 1])('finds that a change from x to %i at time 0 was an edge', async (level) => {
    const folder = icarus(
      DESIGN,
      bench(`initial #0 clk = ${level}; ${CLOCK + WITH_EDGE.replace('begin', 'if ($time > 0) begin')}`, {
        declare: 'reg clk;',
      }),
    );
    const { simulation, warnings } = await replay(folder);
    expect(warnings).toEqual([expect.stringMatching(/taken as an edge: clk$/)]);
    await expectSameValues(folder, simulation, 'tb.dut', ['rise', 'fall']);
  });

  it.each([
    [5, 5, 0],
    [5, 15, 0],
    [7, 3, 1.5],
    [20, 1.3, 0.1],
  ])('replays clocks with half periods of %d and %d, and a phase of %d', async (first, second, phase) => {
    const design = `
      module pair (input clk, input clk2, input [7:0] a, output reg [15:0] x = 1, output reg [15:0] y = 2, output reg [15:0] z = 3);
        always @(posedge clk) x <= x * 3 + y + a;
        always @(posedge clk2) y <= y * 5 + x + a;
        always @(negedge clk2) z <= z * 7 + x + a;
      endmodule`;
    const folder = icarus(
      design,
      `\`timescale 1ns/1ps
      module tb; reg clk = 0, clk2 = 0; reg [7:0] a = 0;
        pair dut (.clk(clk), .clk2(clk2), .a(a));
        always #${first} clk = ~clk;
        initial #${phase} forever #${second} clk2 = ~clk2;
        always @(posedge clk2) a <= $random;
        initial begin $dumpfile("a.vcd"); $dumpvars; #1003 $finish; end
      endmodule`,
    );
    const { simulation, warnings } = await replay(folder);
    expect(warnings).toEqual([]);
    await expectSameValues(folder, simulation, 'tb.dut', ['x', 'y', 'z']);
  });

  it('ends at the first mismatch, and can still go back', async () => {
    const counter = (step) =>
      `module counter (input clk, output reg [7:0] n = 0);\nalways @(posedge clk) n <= #1 n + ${step};\nendmodule`;
    const folder = icarus(
      counter('1'),
      `\`timescale 1ns/1ps
      module tb; reg clk = 0; counter dut (.clk(clk)); ${CLOCK}
      initial begin $dumpfile("a.vcd"); $dumpvars; #305 $finish; end endmodule`,
    );
    expect((await replay(folder)).simulation.ending).toBeUndefined();
    writeFileSync(join(folder, 'design.v'), counter('(n == 11 ? 2 : 1)'));
    const simulation = await startRun(projectIn(folder, { stimulus: 'a.vcd' }));
    simulation.seek(11);
    expect(simulation.ending).toBeUndefined();
    simulation.seek(1000);
    expect(simulation.cycle).toBe(12);
    expect(simulation.ending).toMatchObject({
      kind: 'failure',
      message: '"n" is 0xd in cycle 12, but the dump has 0xc just before 125 ns',
      source: { line: 1 },
      mismatch: { signal: 'n', expected: '0xc', actual: '0xd', dumpTime: '125 ns' },
    });
    simulation.seek(3);
    expect(simulation.get('n')).toBe(3n);
  });

  it('asks which of two instances is meant', async () => {
    const folder = icarus(
      DESIGN,
      bench(`${CLOCK + WITH_EDGE} mixer other (.clk(clk), .rst_n(rst_n), .a(~a), .b(b));`),
    );
    await expect(replay(folder)).rejects.toThrow('mixer could be any of tb.dut, tb.other');
    await expect(replay(folder, { instance: 'tb.otter' })).rejects.toThrow('did you mean "tb.other"?');
    const { simulation } = await replay(folder, { instance: 'other' });
    await expectSameValues(folder, simulation, 'tb.other', ['rise']);
  });
});

describe.skipIf(missing('verilator', 'g++', 'make'))('a dump from Verilator', () => {
  it('replays inputs that the harness sets together with the clock', async () => {
    const folder = scratch({
      'design.v': DESIGN,
      'main.cpp': `#include "Vmixer.h"
        #include "verilated_vcd_c.h"
        int main() {
          Verilated::traceEverOn(true);
          Vmixer top; VerilatedVcdC dump; top.trace(&dump, 9); dump.open("a.vcd");
          for (int time = 0; time < 200; time++) {
            top.clk = time & 1; top.rst_n = time % 37 != 3; top.a = rand(); top.b = rand() * 77ull;
            top.eval(); dump.dump(time);
          }
          dump.close();
        }`,
    });
    const flags = [
      '--cc',
      '--exe',
      '--build',
      '--trace',
      '-Wno-fatal',
      '--top',
      'mixer',
      '-MAKEFLAGS',
      'OPT_FAST=-O0 OPT_GLOBAL=-O0',
    ];
    runTool('verilator', [...flags, 'design.v', 'main.cpp'], folder);
    runTool(join(folder, 'obj_dir/Vmixer'), [], folder);
    for (const edgeSees of [undefined, 'new']) {
      const { simulation, warnings } = await replay(folder, { edgeSees });
      expect([simulation.cycle, warnings.length]).toEqual([100, edgeSees ? 0 : 1]);
      await expectSameValues(folder, simulation, 'TOP.mixer', ['rise', 'fall']);
    }
  });
});

describe('a dump as other tools write it', () => {
  const ADDER =
    'module adder (input [3:0] a, input [0:1] b, output [4:0] sum); assign sum = a + b; endmodule';
  const HEAD = `$scope module TB $end $scope module UUT $end
    $var wire 2 ! A [3:2] $end $var wire 1 " A [1] $end $var wire 1 # A[0] $end
    $var wire 1 $ B [1] $end $var wire 1 % B [0] $end $var wire 5 & SUM $end
    $upscope $end $upscope $end $enddefinitions $end\n`;
  const adder = (body, head = HEAD) => replay(scratch({ 'design.v': ADDER, 'a.vcd': head + body }));

  it('joins bit-blasted ports, takes nine states, and counts a cycle a change where there is no clock', async () => {
    const { simulation } = await adder(
      '#0 bUU ! x" Z# 0$ 0% bU &\n#7 bHL ! 1# 1% b1011 &\n#9 1" 1$ bx1110 &\n#20\n',
    );
    expect([simulation.ending, simulation.cycle]).toEqual([undefined, 2]);
    const sums = [0, 1, 2].map((cycle) => (simulation.seek(cycle), simulation.get('sum')));
    expect(sums).toEqual([0n, 11n, 14n]);
  });

  it('checks the known bits of an output', async () => {
    const { simulation } = await adder('#0 b0 ! 0" 1# 0$ 0% bx0 &\n#7 0# b0 &\n');
    expect(simulation.ending).toMatchObject({ cycle: 0, mismatch: { expected: '0bxxxx0', actual: '0x1' } });
  });

  it('says what it could not use', async () => {
    const { warnings } = await adder(
      '#0 1#\n#5 0#\n#9 $dumpoff x# $end #12 1#\n',
      HEAD.replace('SUM', 'TOTAL').replaceAll(' B ', ' C '),
    );
    expect(warnings.join('\n')).toMatch(
      /ends at #9.*\n.*stay 0: b\n.*not checked: sum\n.*nothing is checked/,
    );
  });

  it('refuses a dump of something else', async () => {
    await expect(adder('#0\n', HEAD.replace('wire 5', 'wire 9'))).rejects.toThrow(
      '"sum" is 9 bits wide in TB.UUT, but 5',
    );
    await expect(adder('#0\n', '$var wire 1 ! q $end $enddefinitions $end ')).rejects.toThrow(
      'no scope of this dump',
    );
    await expect(adder('#0\n')).rejects.toThrow('has no values');
  });

  it('replays our own export', async () => {
    const folder = scratch({ 'design.v': DESIGN });
    const first = await startRun(
      projectIn(folder, { stimulus: 'random', resets: [{ name: 'rst_n', activeLow: true }] }),
    );
    first.seek(500);
    await exportRun(first, join(folder, 'a.vcd'));
    const { simulation, warnings } = await replay(folder);
    expect([simulation.cycle, simulation.get('rise'), simulation.ending, warnings]).toEqual([
      500,
      first.get('rise'),
      undefined,
      [],
    ]);
  });
});

describe('a dump in which an asynchronous reset waits for the first clock edge', () => {
  const replay = (sensitivity, last) =>
    runIn(
      scratch({
        'design.v': `module top(input clk, input reset, output reg [1:0] q = 1);
          always @(posedge clk ${sensitivity}) if (reset) q <= 2; else q <= q + 1; endmodule`,
        'run.vcd': `$timescale 1ns $end $scope module top $end $var wire 1 c clk $end $var wire 1 r reset $end
          $var wire 2 q q $end $upscope $end $enddefinitions $end
          #0 0c 1r b0 q #5 1c b10 q #10 0c 0r #15 1c b${last} q #20 0c #25 1c b0 q #30 0c\n`,
      }),
      { stimulus: 'run.vcd' },
    );

  it('passes with a warning', async () => {
    const { simulation, warnings } = await replay('or posedge reset', '11');
    expect(simulation.ending).toBeUndefined();
    expect(warnings).toEqual([
      expect.stringContaining('"q" differs from the dump before the first clock edge'),
    ]);
  });

  it('fails on a later difference, or when the reset is synchronous', async () => {
    expect((await replay('or posedge reset', '01')).simulation.ending.cycle).toBe(2);
    expect((await replay('', '11')).simulation.ending.cycle).toBe(0);
  });
});
