import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../../../src/main/library.ts';
import { groupCoverage, missesOf } from '../../../../src/shared/coverage.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';
import { COMMON, SYSTEM_VERILOG, TWO_RESETS } from './designs.ts';

const CYCLES = 200;
const COUNT = /\/\*\+(\w+) (\d)\*\//g;
const FOR_ICARUS = /\/\*:([^]*?)\*\//g;

/** `rst_n`, `a` and `b` for each cycle. */
function stimulus() {
  let seed = 7;
  const next = (bound) => ((seed = (seed * 48271) % 0x7fffffff) >> 8) % bound;
  return Array.from({ length: CYCLES + 1 }, (_, cycle) => [
    Number(cycle < 3 || next(12) > 0),
    next(16),
    next(256),
  ]);
}

/** The hits by `name arm instance`, and the VCD. Inputs change with the clock, as a table's do. */
function underIcarus(design, rows) {
  const counting = design.replace(COUNT, '$display("hit $1 $2 %m");').replace(FOR_ICARUS, '$1');
  const inputs = (row) => `{rst_n, a, b} <= {1'd${row[0]}, 4'd${row[1]}, 8'd${row[2]}};`;
  const bench = `module bench; reg clk, slow; reg rst_n = 1; reg [3:0] a = ${rows[0][1]}; reg [7:0] b = ${rows[0][2]};
    top top (.clk(clk === 1), .slow(slow === 1), .rst_n(rst_n), .a(a), .b(b));
    initial begin #2600; forever begin slow = 1; #1300 slow = 0; #1300; end end
    initial begin $dumpfile("run.vcd"); $dumpvars(0, top); #1 $display("start"); #998 top.settled;
      ${rows
        .slice(1)
        .map((row) => `#1 clk = 1; #0 ${inputs(row)} #500 clk = 0; #499 top.settled;`)
        .join('\n')}
      $finish(0); end endmodule`;
  const folder = scratch({ 'design.sv': counting, 'bench.sv': bench });
  runTool('iverilog', ['-g2012', '-s', 'bench', '-o', 'run.vvp', 'design.sv', 'bench.sv'], folder);
  const hits = new Map();
  const printed = runTool('vvp', ['-n', 'run.vvp'], folder).split('start\n')[1];
  for (const [, name, arm, path] of printed.matchAll(/^hit (\w+) (\d) (\S+)/gm)) {
    const key = `${name} ${arm} ${/\.(one|two)\b/.exec(path)?.[1] ?? ''}`;
    hits.set(key, (hits.get(key) ?? 0) + 1);
  }
  return { hits, waves: parseVcd(readFileSync(join(folder, 'run.vcd'), 'utf8')) };
}

async function underOverscope(name, design, rows) {
  const text = design.replace(COUNT, '').replace(FOR_ICARUS, '');
  const folder = scratch({ [name]: text, 'rows.csv': ['rst_n,a,b', ...rows].join('\n') });
  const clocks = [
    { name: 'clk', period: 10 },
    { name: 'slow', period: 26 },
  ];
  const run = await simulate({
    design: { sources: [join(folder, name)], top: 'top' },
    run: { clocks, stimulus: join(folder, 'rows.csv') },
  });
  const lines = text.split('\n');
  const nameAt = ({ line, column }) => /@(\w+)\*\/ ?$/.exec(lines[line - 1].slice(0, column - 1))?.[1];
  return { run, nameAt };
}

function expectToggles({ toggles, cycles }, waves) {
  let compared = 0;
  for (const { signal, bits, neverRose, neverFell } of toggles) {
    const changes = waves.get(`bench.top.${signal}`)?.filter(([time]) => time < (cycles + 1) * 1000);
    if (!changes) continue;
    const history = (bit) => changes.map(([, digits]) => digits.at(-1 - bit).replace(/[xz]/, '0')).join('');
    const never = (pair) => bits.filter((bit) => !history(bit).includes(pair));
    expect({ signal, neverRose, neverFell }).toEqual({
      signal,
      neverRose: never('01'),
      neverFell: never('10'),
    });
    compared++;
  }
  expect(compared).toBeGreaterThanOrEqual(7);
}

describe.skipIf(missing('iverilog'))('against Icarus', () => {
  it.each([
    ['read_verilog', 'top.v', COMMON],
    ['read_slang', 'top.sv', COMMON],
    ['SystemVerilog', 'top.sv', SYSTEM_VERILOG],
    ['two resets', 'top.v', TWO_RESETS],
  ])('counts each arm and finds each toggle: %s', async (_, name, design) => {
    const rows = stimulus();
    const { hits, waves } = underIcarus(design, rows);
    const { run, nameAt } = await underOverscope(name, design, rows);
    for (const cycle of [2, 7]) {
      run.seek(cycle);
      expectToggles(await run.coverage(), waves);
    }
    run.seek(CYCLES);
    run.seek(50);
    const report = await run.coverage();
    expect([run.cycle, report.cycles, report.warnings]).toEqual([50, CYCLES, []]);
    expectToggles(report, waves);

    const counted = report.branches.flatMap(({ source, instances }) =>
      instances.flatMap(({ instance, hits }) =>
        hits.map((count, arm) => [`${nameAt(source)} ${arm} ${instance}`, count]),
      ),
    );
    expect(Object.fromEntries(counted.filter(([, count]) => count > 0))).toEqual(Object.fromEntries(hits));
    const named = Array.from(design.matchAll(/@(\w+)\*\//g), ([, name]) => name);
    expect(report.branches.map(({ source }) => nameAt(source))).toEqual(named);
  });
});

const SMALL = `\`define PICK(x) ((x) ? 2'd1 : 2'd2)
module part (input clk, input [1:0] a, output reg [1:0] q);
  always @(posedge clk)
    if (a == 3)
      q <= 2;
    else
      case (a)
        0: q <= 0;
        // coverage off
        2: q <= 3;
        // coverage on
      endcase
endmodule
module top (input clk, input [1:0] a, output [1:0] x, y, z, output [3:0] wide);
  part left (clk, a, x);
  part right (clk, a | 2'd2, y);
  assign z = \`PICK(a[0]);
  assign wide = {2'b0, x};
endmodule
`;

async function smallRun(run = {}) {
  const file = join(scratch({ 'top.v': SMALL }), 'top.v');
  return { file, run: await simulate({ design: { sources: [file] }, run }) };
}

describe('a small design', () => {
  it('follows inputs set by hand, and reports by instance, as misses and as LCOV', async () => {
    const { file, run } = await smallRun();
    run.step(3);
    run.set('a', 1);
    run.step(2);
    const report = await run.coverage();
    expect(report.warnings).toMatchObject([{ line: 17, message: expect.stringContaining('`PICK') }]);
    expect(report.branches.map(({ text, hits }) => [text, hits])).toEqual([
      ['if (a == 3)', [2, 8]],
      ['case (a)', [3, 2]],
    ]);
    expect(report.toggles.map(({ signal }) => signal).sort()).toEqual([
      'a',
      'clk',
      'left.q',
      'right.a',
      'right.q',
      'z',
    ]);
    const said = (coverage) => missesOf(coverage).map(({ subject, verdict }) => `${subject} ${verdict}`);
    const instances = groupCoverage(report, 'instance');
    expect(said(instances.get('left'))).toEqual(['if (a == 3) never true', 'left.q never changed']);
    expect(said(instances.get('right'))).toContain('right.q[1] never fell');
    expect(report.lcov()).toBe(
      `TN:branches SF:${file} BRDA:4,0,0,2 BRDA:4,0,1,8 BRDA:7,0,0,3 BRDA:7,0,1,2 BRF:4 BRH:4 DA:4,10 DA:5,2 DA:6,8 DA:7,8 DA:8,3 LF:5 LH:5 end_of_record `.replaceAll(
        ' ',
        '\n',
      ),
    );
  });

  it('replays random inputs', async () => {
    const { run } = await smallRun({ stimulus: 'random', seed: 3 });
    let threes = 0;
    for (; run.cycle < 100; run.step()) threes += Number(run.get('a') === 3n);
    expect((await run.coverage()).branches[0].instances[0]).toEqual({
      instance: 'left',
      hits: [threes, 100 - threes],
      reached: 100,
    });
  });

  it('can be cancelled, and refuses sources that have changed', async () => {
    const { file, run } = await smallRun();
    run.step(5);
    const job = new AbortController();
    await expect(run.coverage({ signal: job.signal, onProgress: () => job.abort() })).rejects.toThrow(
      /abort/,
    );
    writeFileSync(file, `\n${SMALL}`);
    await expect(run.coverage()).rejects.toThrow(/has changed since the design was built/);
  });

  it.skipIf(missing('lcov'))('writes tracefiles that lcov reads', async () => {
    const { run } = await smallRun();
    run.step(4);
    const report = await run.coverage();
    const folder = scratch({ 'arms.info': report.lcov(), 'bits.info': report.lcov('toggles') });
    const summary = (name) =>
      runTool('sh', ['-c', `lcov --rc lcov_branch_coverage=1 --summary ${name} 2>&1`], folder);
    expect(summary('arms.info')).toContain('(2 of 4 branches)');
    expect(summary('bits.info')).toContain('(4 of 18 branches)');
  });
});

describe('what cannot be counted', () => {
  async function measure(text, name = 'top.v') {
    const sources = [join(scratch({ [name]: text }), name)];
    const run = await simulate({ design: { sources }, run: { stimulus: 'random' } });
    run.step(20);
    const { branches, warnings, totals } = await run.coverage();
    expect(totals.bits.covered).toBeGreaterThan(0);
    return {
      counted: branches.map(({ source }) => source.line),
      warned: warnings.map(({ line, message }) => `${line} ${message}`),
    };
  }

  it('is named, and the rest is counted', async () => {
    const { counted, warned } = await measure(`\`define ELSE_CLEAR else q <= 0;
      \`define OR_RESET or posedge rst
      \`define RISING @(posedge clk)
      function outside(input x); outside = x ? 0 : 1; endfunction
      module refused (input clk, a, output reg q); always @(posedge clk) begin if (a) q <= 1; \`ELSE_CLEAR end endmodule
      module top (input clk, rst, a, output q, output reg r, s, t, u);
        refused part (clk, a, q);
        always @(posedge clk \`OR_RESET) if (rst) r <= 0; else r <= a;
        always \`RISING if (a) s <= outside(s);
        always @(posedge clk or posedge rst)
          if (rst) begin t = 0;
            u <= t ? 1'b1 : 1'b0;
          end else u <= a;
      endmodule`);
    expect(counted).toEqual([9, 11]);
    expect(warned).toEqual([
      expect.stringMatching(/^5 the branches of "refused" are not counted/),
      '8 this "if" cannot be counted where it stands',
      expect.stringMatching(/^9 any branches of "outside"/),
      '12 this "?:" cannot be counted where it stands',
    ]);
  });

  it('is everything, if markers change what the design does', async () => {
    const { counted, warned } = await measure(`\`define BOTH x <= 1; n <= n + 1;
      module top (input clk, a, output reg x, output reg [7:0] n);
        always @(posedge clk) begin if (a) \`BOTH end
      endmodule`);
    expect(counted).toEqual([]);
    expect(warned).toEqual([expect.stringContaining('markers in them change "n"')]);
  });

  it('is the branches of a netlist', async () => {
    const { warned } = await measure('INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n', 'top.bench');
    expect(warned).toEqual([expect.stringContaining('a netlist has no branches')]);
  });
});
