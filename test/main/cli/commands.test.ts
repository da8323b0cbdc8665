import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SELF_CHECKS } from '../../../src/main/kits/index.ts';
import { overscope, startCommand } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

const COUNTER = `
module counter #(parameter STEP = 1) (input clk, input rst_n, input [7:0] extra, output reg [7:0] count = 0);
  reg [7:0] total = 0;
  always @(posedge clk) begin
    count <= count + STEP;
    total <= rst_n ? total + extra + 8'd1 : 8'd0;
  end
endmodule`;

const TALKER = `
module talker (input clk);
  reg [31:0] count = 0;
  always @(posedge clk) begin
    count <= count + 1;
    if (count == 2) $display("count is %0d", count);
\`ifdef LAST
    if (count == \`LAST) $finish;
\`endif
  end
endmodule`;

const project = (contents) =>
  JSON.stringify({ format: 'overscope-project', version: 1, ...contents }, null, 2);
const PROJECT = project({
  design: { sources: ['counter.v'] },
  run: { cycles: 50 },
  triggers: [
    { name: 'Five', condition: 'count == 5', depth: 3, pre: 0 },
    { name: 'Nine and on', condition: 'count >= 9', depth: 2, pre: 1 },
  ],
  waves: { rows: [{ signal: 'count' }] },
});

const FILES = {
  'counter.v': COUNTER,
  'talker.v': TALKER,
  'inputs.csv': 'rst_n,extra\n1,0x10\n1,0x20\n1,0\n',
  'p.overscope': PROJECT,
  'truncated.overscope': PROJECT.slice(0, PROJECT.indexOf('"run"')),
  'syntax.v': 'module top (input clk);\n  reg a;\n  always @(posedge clk) a <= ;\nendmodule\n',
  'missing.v': 'module top (input clk);\n  absent unit (.clk(clk));\nendmodule\n',
  'assert.sv':
    'module top (input clk);\n  reg [3:0] n = 0;\n  always @(posedge clk) begin\n    n <= n + 1;\n    assert (n != 3);\n  end\nendmodule\n',
};

const command = (line, cwd = scratch(FILES)) =>
  overscope(Array.isArray(line) ? line : line.split(' '), { cwd });

async function json(line, cwd) {
  const { code, stdout, stderr } = await command(`${line} --json`, cwd);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The values that an eight-bit `count` takes in a VCD file, in order. */
function countsIn(file) {
  const text = readFileSync(file, 'utf8');
  const [, code] = /\$var \w+ 8 (\S+) count\b/.exec(text);
  return [...text.matchAll(/^b([01]+) (\S+)$/gm)]
    .filter((match) => match[2] === code)
    .map((match) => parseInt(match[1], 2));
}

describe('overscope run', () => {
  it('prints values at the last cycle', async () => {
    expect(await json('run counter.v --cycles 300 --print count,count[5:2]')).toEqual({
      cycles: 300,
      values: { count: '0x2c', 'count[5:2]': '0xb' },
    });
    expect(await command('run counter.v --cycles 0')).toMatchObject({
      code: 0,
      stdout: 'cycle  0\ncount  0x0\n',
    });
  });

  it('lets options override the project', async () => {
    expect(await json('run p.overscope')).toEqual({ cycles: 50, values: { count: '0x32' } });
    const overridden =
      'run p.overscope --cycles 10 -G STEP=3 --clock clk:4 --reset rst_n:low:4 --print count,total';
    expect(await json(overridden)).toEqual({ cycles: 10, values: { count: '0x1e', total: '0x6' } });
  });

  it('without a limit, stops with its stimulus, at $finish, or at the stated default', async () => {
    expect(await json('run counter.v --stimulus inputs.csv --print total')).toEqual({
      cycles: 2,
      values: { total: '0x32' },
    });
    const finished = await json('run talker.v -DLAST=7');
    expect(finished.ending.kind).toBe('finish');
    expect(finished.cycles).toBe(finished.ending.cycle);
    expect((await command('run counter.v')).stderr).toContain('Stopped after 1,000,000 cycles');
  });

  it("keeps the design's text out of the JSON", async () => {
    expect((await command('run talker.v --cycles 5')).stdout).toBe('count is 2\ncycle  5\n');
    expect(await command('run talker.v --cycles 5 --json')).toMatchObject({
      stdout: '{"cycles":5,"values":{}}\n',
      stderr: 'count is 2\n',
    });
  });

  it('fails on an assertion, at its line', async () => {
    expect(await command('run assert.sv')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/assert\.sv:5:.*cycle 3/),
    });
  });

  it('exports the chosen signals and cycles', async () => {
    const cwd = scratch(FILES);
    await json('run counter.v --cycles 20 --vcd out.vcd --signals cou* --from 3 --to 6', cwd);
    expect(countsIn(join(cwd, 'out.vcd'))).toEqual([3, 4, 5, 6]);
    expect(readFileSync(join(cwd, 'out.vcd'), 'utf8')).not.toContain('total');
  });

  it('is cancelled by Ctrl-C, and leaves the old file', async () => {
    const cwd = scratch({ 'talker.v': TALKER, 'out.vcd': 'old' });
    const { printed, stop } = startCommand(['run', 'talker.v', '--cycles', '1e13', '--vcd', 'out.vcd'], {
      cwd,
    });
    await printed(/count is 2/);
    expect(await stop('SIGINT')).toMatchObject({ code: 130, stderr: 'Cancelled.\n' });
    expect(readdirSync(cwd)).toEqual(['out.vcd', 'talker.v']);
    expect(readFileSync(join(cwd, 'out.vcd'), 'utf8')).toBe('old');
  });
});

describe('overscope capture', () => {
  it('holds the samples around the trigger', async () => {
    const cwd = scratch(FILES);
    const line = 'capture counter.v --trigger count==57 --signals count --depth 4 --pre 2';
    expect((await json(`${line} --vcd out.vcd`, cwd)).segments).toEqual([
      { trigger: 57, cycles: [55, 56, 57, 58], values: { count: ['0x37', '0x38', '0x39', '0x3a'] } },
    ]);
    expect(countsIn(join(cwd, 'out.vcd'))).toEqual([55, 56, 57, 58]);
    expect((await command(line)).stdout).toContain('   56     0x38\n>  57     0x39\n');
  });

  it('takes segments and a storage condition', async () => {
    const cwd = scratch(FILES);
    const { segments } = await json(
      'capture counter.v --trigger count[3:0]==8 --signals count --depth 3 --segments 2 --store-if count[0] --vcd out.vcd',
      cwd,
    );
    expect(segments.map(({ cycles }) => cycles)).toEqual([
      [7, 8, 9],
      [23, 24, 25],
    ]);
    expect(countsIn(join(cwd, 'out.vcd'))).toEqual([7, 8, 9, 23, 24, 25]);
  });

  it("falls back on the project's triggers and wave rows", async () => {
    expect((await json('capture p.overscope')).segments).toEqual([
      { trigger: 5, cycles: [5, 6, 7], values: { count: ['0x5', '0x6', '0x7'] } },
    ]);
    const named = await command(['capture', 'p.overscope', '--trigger', 'Nine and on']);
    expect(named.stdout).toContain('Triggered at cycle 9: 2 samples, of cycles 8 to 9');
  });

  it('sees the last cycle and no more, and exits 1 if the trigger never fires', async () => {
    expect(await json('capture p.overscope --cycles 5')).toMatchObject({
      segments: [{ cycles: [5] }],
      complete: false,
    });
    const { code, stdout, stderr } = await command('capture p.overscope --cycles 4 --json');
    expect([code, JSON.parse(stdout).segments]).toEqual([1, []]);
    expect(stderr).toContain('never fired in 4 cycles');
  });
});

describe('overscope init', () => {
  it('writes a project that runs from anywhere', async () => {
    const folder = scratch({ 'before/rtl/counter.v': COUNTER, 'before/inputs.csv': FILES['inputs.csv'] });
    const line = 'init rtl/counter.v -G STEP=2 --stimulus inputs.csv --cycles 4 -o new.overscope';
    expect(await json(line, join(folder, 'before'))).toMatchObject({ top: 'counter' });
    renameSync(join(folder, 'before'), join(folder, 'after'));
    expect((await json('run after/new.overscope --print count,total', folder)).values).toEqual({
      count: '0x8',
      total: '0x34',
    });
  });

  it('updates a project, but replaces one only when forced', async () => {
    const cwd = scratch(FILES);
    const saved = () => JSON.parse(readFileSync(join(cwd, 'p.overscope'), 'utf8'));
    expect(await command('init counter.v -o p.overscope', cwd)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--force'),
    });
    await json('init p.overscope --seed 9 -o p.overscope', cwd);
    expect(saved()).toMatchObject({ run: { seed: 9, cycles: 50 }, triggers: [{ name: 'Five' }, {}] });
    await json('init counter.v -o p.overscope --force', cwd);
    expect(saved().triggers).toEqual([]);
  });
});

describe('overscope example', () => {
  it('lists the examples, each of which has a self-check', async () => {
    const { examples } = await json('example');
    expect(examples.map(({ name }) => name)).toEqual(Object.keys(SELF_CHECKS).sort());
  });

  it.each(Object.keys(SELF_CHECKS))('runs the self-check of %s', async (name) => {
    const { passed, checks } = await json(`example ${name}`);
    expect([passed, checks.length > 0]).toEqual([true, true]);
  });
});

describe('bad input exits 2, with a clear message and nothing else', () => {
  it.each([
    ['run syntax.v', /^syntax\.v:3:.*error: /],
    ['init syntax.v -o out.overscope', /^syntax\.v:3:.*error: /],
    ['run missing.v', /^missing\.v:2:.*error: .*absent/],
    ['run counter.v --print cuont', /unknown signal "cuont"; did you mean "count"\?/],
    ['capture p.overscope --trigger 1+cuont', /did you mean "count"\?\n {2}1\+cuont\n {4}\^{5}\n$/],
    ['run truncated.overscope', /^truncated\.overscope:\d+:\d+: error: .*truncated/],
    ['run absent.v', /^absent\.v: error: cannot read this file/],
    ['run counter.v --vcd absent/out.vcd', /^absent\/out\.vcd: error: cannot write this file/],
    ['run counter.v --vcd out.vcd --from 5 --to 4', /--from 5 is after --to 4/],
    ['run counter.v --cycles -1', /Expected a whole number/],
    ['run counter.v --reset rst_n:4:low', /Expected NAME\[:low\]\[:CYCLES\]/],
    ['run counter.v --clock clk:0', /Expected NAME\[:PERIOD\]/],
    ['capture counter.v --signals count', /there is no trigger/],
    ['capture counter.v --trigger 1', /nothing to trace/],
    ['capture p.overscope --depth 4 --pre 4', /at most 3 samples before the trigger/],
    ['example sock', /did you mean "soc"/],
    ['run', /missing required argument/],
  ])('%s', async (line, message) => {
    const cwd = scratch(FILES);
    const { code, stdout, stderr } = await command(line, cwd);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([code, stdout, existsSync(join(cwd, 'out.overscope'))]).toEqual([2, '', false]);
  });
});
