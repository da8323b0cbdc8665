import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PrintedLog } from '../../../../src/main/workbench/session/printed-log.ts';
import { createWorkbench } from '../../../../src/main/workbench/workbench.ts';
import { projectIn } from '../../../support/start.ts';
import { scratch } from '../../../support/tools.ts';

const DESIGN = `module top (input clk, input [7:0] step, input spare, output reg [7:0] count = 0);
  initial $display("hello");
  always @(posedge clk) begin
    count <= count + step + 8'd1;
    $display("count %0d", count);
  end
endmodule`;

function open(run = {}, files = {}) {
  const folder = scratch({ 'design.v': DESIGN, ...files });
  const workbench = createWorkbench({ files: [] });
  onTestFinished(workbench.close);
  const listeners = [];
  workbench.listen((event) => listeners.forEach((listener) => listener(event)));
  const next = (name, wanted = () => true) =>
    new Promise((resolve) =>
      listeners.push((event) => event.name === name && wanted(event.payload) && resolve(event.payload)),
    );
  const ask = async (method, request = {}) => {
    const { result, problems } = await workbench.request(method, request);
    if (problems) throw new Error(problems[0].message);
    return result;
  };
  const project = projectIn(folder, run);
  return {
    folder,
    ask,
    next,
    build: (extra) => ask('build', { design: project.design, run: project.run, ...extra }),
    save(name, text) {
      const rebuilt = next('build', ({ state }) => state !== 'building');
      writeFileSync(join(folder, name), text);
      return rebuilt;
    },
    countAt: async (cycle) => (await ask('values', { signals: ['count'], time: BigInt(10 * cycle + 9) }))[0],
    printed: async () => (await ask('printed', { from: 0, limit: 100 })).lines.map(({ text }) => text),
  };
}

describe('inputs set by hand', () => {
  it('replace the future: waves, printed lines and later inputs', async () => {
    const { ask, build, countAt, printed } = open();
    await build();
    await ask('run', { until: 6 });
    await ask('setInputs', { values: { step: '50' } });
    const view = async () => [
      ...(await ask('waves', { signals: ['count'], from: 0n, to: 50n, pixels: 100 }))[0].values,
    ];
    expect(await view()).toEqual([0, 1, 2, 3, 4]);

    await ask('seek', { cycle: 2 });
    expect(await ask('setInputs', { values: { step: "8'h09" } })).toMatchObject({
      cycle: 2,
      furthest: 2,
      handSet: [{ cycle: 2, values: { step: 9n } }],
    });
    expect(await printed()).toEqual(['hello', 'count 0', 'count 1']);
    await ask('run', { until: 8 });
    expect([await view(), await countAt(8)]).toEqual([[0, 1, 2, 12, 22], 62n]);
    expect((await printed()).slice(3, 6)).toEqual(['count 2', 'count 12', 'count 22']);
    await expect(ask('setInputs', { values: { spare: '1', step: '0x100' } })).rejects.toThrow('does not fit');
    expect((await ask('seek', { cycle: 8 })).handSet).toHaveLength(1);
  });

  it('are seen by an armed trigger, which keeps its past', async () => {
    const { ask, build } = open({ cycles: 20 });
    await build();
    const trigger = { name: 'a', condition: 'rose(spare) && past(count, 5) == 15', depth: 4, pre: 2 };
    expect((await ask('arm', { trigger, from: 0 })).capture).toMatchObject({ state: 'waiting' });
    expect(await ask('setInputs', { values: { spare: '1' } })).toMatchObject({
      cycle: 20,
      capture: { state: 'triggered' },
    });
    expect((await ask('run')).capture).toMatchObject({
      state: 'complete',
      window: { trigger: 20, first: 18, last: 21 },
    });
    await ask('seek', { cycle: 10 });
    expect((await ask('setInputs', { values: { step: '1' } })).capture).toMatchObject({ state: 'waiting' });
  });

  it('outlast a save, as far as they still fit, but not a new build', async () => {
    const { ask, build, save, countAt } = open();
    await build();
    await ask('setInputs', { values: { step: '1' } });
    await ask('run', { until: 3 });
    await ask('setInputs', { values: { step: '-1', spare: 'true' } });
    const { problems } = await save('design.v', DESIGN.replace("8'd1", "8'd2").replace('input spare, ', ''));
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/cycle 3 is dropped.*spare/),
    ]);
    await ask('run', { until: 5 });
    expect([await countAt(3), await countAt(5)]).toEqual([9n, 11n]);
    await build();
    expect((await ask('run', { until: 5 })).handSet).toBeUndefined();
    expect(await countAt(5)).toBe(10n);
  });

  it('outlast a build that keeps them, unless the stimulus changes or the project was closed', async () => {
    const { ask, build, countAt } = open();
    const setAndRebuild = async (between, extra) => {
      await build();
      await ask('setInputs', { values: { step: '4' } });
      await between?.();
      await build({ keepInputs: true, ...extra });
      return (await ask('run', { until: 3 })).handSet;
    };
    expect(await setAndRebuild()).toEqual([{ cycle: 0, values: { step: 4n } }]);
    expect(await countAt(3)).toBe(15n);
    expect(await setAndRebuild(() => ask('close'))).toBeUndefined();
    expect(await setAndRebuild(undefined, { run: { stimulus: 'random' } })).toBeUndefined();
  });
});

describe('a testbench in the workbench', () => {
  const FILES = {
    'tb.ts': `import { writeFileSync } from 'node:fs';
      import { LAST } from './last';
      export default async (tb) => { writeFileSync(__dirname + '/ran', ''); await tb.cycles(LAST); tb.log('done'); tb.expect('count', 1); }`,
    'last.ts': 'export const LAST = 2;',
  };

  it('waits for trust, stops at its end, and runs again when any of its files is saved', async () => {
    const { folder, ask, build, save, printed } = open({ stimulus: 'tb.ts' }, FILES);
    const refused = { state: 'failed', needsTrust: join(folder, 'tb.ts') };
    expect(await build()).toMatchObject(refused);
    expect(await save('tb.ts', `${FILES['tb.ts']}\n`)).toMatchObject(refused);
    expect(await ask('readSource', { path: refused.needsTrust })).toContain('tb.expect');
    expect(existsSync(join(folder, 'ran'))).toBe(false);

    expect((await build({ trusted: true })).design.stopsAt).toBe(2);
    expect(await ask('run')).toMatchObject({ cycle: 2, ending: undefined });
    expect(await printed()).toEqual(['hello', 'count 0', 'done', 'count 1']);
    await save('last.ts', 'export const LAST = 40;');
    expect((await ask('run')).ending).toMatchObject({ kind: 'failure', cycle: 39, source: { line: 3 } });

    await ask('seek', { cycle: 5 });
    await ask('setInputs', { values: { spare: '1' } });
    expect(await ask('run', { until: 50 })).toMatchObject({ cycle: 50, ending: undefined });
    expect(await printed()).toEqual(['hello', ...Array.from({ length: 50 }, (_, count) => `count ${count}`)]);
  });

  it('is cancelled by a pause', async () => {
    const { ask, build, next } = open(
      { stimulus: 'tb.js' },
      { 'tb.js': 'export default (tb) => { tb.log("go"); for (;;); }' },
    );
    const building = build({ trusted: true });
    expect(await next('printed')).toMatchObject({ first: 0, end: 1 });
    await ask('pause');
    expect(await building).toEqual({ state: 'cancelled' });
  });
});

it('arms no further than it is told to', async () => {
  const { ask, build } = open({ cycles: 50 });
  await build();
  const trigger = { name: 'late', condition: 'count == 200', depth: 4, pre: 1 };
  const armUntil = (until) => ask('arm', { trigger, from: 0, until });
  expect(await armUntil(120)).toMatchObject({ cycle: 120, furthest: 120, capture: { state: 'waiting' } });
  expect(await armUntil(1000)).toMatchObject({ cycle: 202, capture: { state: 'complete' } });
});

it('checks resets with progress, and can be cancelled', async () => {
  const { ask, build, next } = open({ resets: [{ name: 'spare' }] });
  await build();
  expect((await ask('checkResets', { cycles: 50 })).missing).toEqual([]);
  expect((await ask('checkResets', { cycles: 50, distrustInitial: true })).missing).toMatchObject([
    { signal: 'count', cycle: 1 },
  ]);
  const endless = ask('checkResets', { trials: 1e9 });
  await next('progress', (progress) => progress?.label === 'Checking resets');
  await ask('pause');
  expect(await endless).toBe('cancelled');
});

it('stops the run and other work apart', async () => {
  const { ask, build, next } = open({ resets: [{ name: 'spare' }] });
  await build();
  const check = () => ask('checkResets', { cycles: 50, trials: 1e9, distrustInitial: true });
  const [first, running] = [check(), ask('run')];
  await ask('pause', { only: 'work' });
  expect(await first).toBe('cancelled');
  expect((await next('run')).running).toBe(true);

  const second = check();
  await ask('pause', { only: 'run' });
  expect((await running).running).toBe(false);
  expect(await Promise.race([second, next('progress', Boolean)])).toMatchObject({ label: 'Checking resets' });
  await ask('pause');
});

it('lists the parameters of the top that can be set, with their defaults', async () => {
  const header = `\`define WIDE 16
    module top #(parameter int A = 1, B = (A + 2) * 3, parameter [7:0] C = {4'h1, 4'h2}, localparam D = 4,
      parameter FILE = "a, b.hex", E = \`WIDE) (`;
  const { ask, build } = open({}, { 'design.v': DESIGN.replace('module top (', header) });
  await build();
  expect((await ask('parameters')).map(({ name, defaultValue }) => `${name} = ${defaultValue}`)).toEqual([
    'A = 1',
    'B = (A + 2) * 3',
    "C = {4'h1, 4'h2}",
    'FILE = "a, b.hex"',
    'E = `WIDE',
  ]);
});

describe('the printed log', () => {
  it('joins pieces into lines, and takes back part of one', () => {
    const log = new PrintedLog(vi.fn());
    ['a', 'b\n\nc', 'd\n'].forEach((text, cycle) => log.add({ cycle, text }, cycle));
    const lines = () => log.page(0, 9).lines.map(({ cycle, text }) => `${cycle}:${text}`);
    expect(lines()).toEqual(['0:ab', '1:', '1:cd']);
    log.forgetAfter(0);
    log.add({ cycle: 1, text: 'z' }, 1);
    expect(lines()).toEqual(['0:az']);
  });

  it('keeps only the latest lines, and breaks long ones', () => {
    const log = new PrintedLog(vi.fn());
    for (let cycle = 0; cycle < 120_000; cycle++) log.add({ cycle, text: 'x\n' }, cycle);
    const { first, from, end, lines } = log.page(0, 1);
    expect([from, lines[0].cycle, end]).toEqual([first, first, 120_000]);
    expect(end - first).toBeLessThanOrEqual(50_000);
    log.add({ cycle: 0, text: 'y'.repeat(2500) }, 0);
    expect(log.page(end, 9).lines.map(({ text }) => text.length)).toEqual([1000, 1000, 500]);
  });
});

describe('waveform files and references', () => {
  /** The design's `count` in picoseconds, inside a testbench, and wrong in cycle 3. */
  const DUMP = `$timescale 1ps $end $scope module tb $end $var wire 1 g go $end $scope module dut $end
$var wire 8 c count $end $var wire 1 s spare $end $upscope $end $upscope $end $enddefinitions $end
#0 b0 c 0s 1g #10000 b1 c #20000 b10 c #30000 b111 c #40000 b100 c #45000
`;

  it('opens a file in place of a design, follows its changes, and saves a project that names it', async () => {
    const { ask, folder, save } = open({}, { 'run.vcd': DUMP });
    const path = join(folder, 'run.vcd');
    const { name, project } = await ask('open', { paths: [path] });
    expect([name, project.waveform, project.design.sources]).toEqual(['run', path, []]);
    const saved = await ask('save', { path: join(folder, 'view'), project });
    expect(JSON.parse(readFileSync(saved.path, 'utf8'))).toMatchObject({ version: 1, waveform: 'run.vcd' });
    expect((await ask('open', { paths: [saved.path] })).project).toEqual(project);
    await expect(ask('open', { paths: [path, join(folder, 'design.v')] })).rejects.toThrow('on its own');

    expect((await ask('load', { path })).design.waveform).toEqual({ file: path, start: 0n, end: 45_001n });
    expect(await ask('scope', { path: 'tb', from: 1, limit: 5 })).toMatchObject({
      scopes: [],
      signals: [{ path: 'tb.go' }],
      total: 2,
    });
    const values = () => ask('values', { signals: ['tb.dut.count', 'tb.ready'], time: 30_000n });
    expect(await values()).toEqual([7n, null]);
    expect(await ask('checkExpression', { expression: 'tb.go &' })).toHaveLength(1);
    await expect(ask('run')).rejects.toThrow('needs a design');
    await save('run.vcd', DUMP.replace('b111', 'b11').replace(' go ', ' ready '));
    expect(await values()).toEqual([3n, 1n]);
    expect((await save('run.vcd', DUMP.replace('b1 c', '?1 c'))).problems).toMatchObject([{ line: 3 }]);
  });

  it('compares a run with a dump of it in another timescale and scope', async () => {
    const { ask, build, folder } = open({}, { 'run.vcd': DUMP });
    await build();
    await ask('run', { until: 9 });
    await ask('openReference', { path: join(folder, 'run.vcd') });
    expect(await ask('align')).toMatchObject({
      prefixes: { reference: 'tb.dut.' },
      paired: 2,
      onlyReference: { items: ['tb.go'] },
    });
    expect(await ask('differences')).toMatchObject({
      differing: { items: [{ signal: { path: 'count' }, time: 30n, values: [3n, 7n] }] },
      overlap: { start: 0n, end: 46n },
    });
    const signals = ['reference:count[2:1]', 'difference:count', 'difference:=count & 3', 'difference:step'];
    expect(await ask('values', { signals, time: 35n })).toEqual([3n, 1n, 0n, null]);
    expect(await ask('findChange', { signal: 'reference:count', time: 30n, direction: 'previous' })).toBe(
      20n,
    );
    expect(await ask('findChange', { signal: 'reference:count', time: 30n, direction: 'next' })).toBe(40n);
  });

  it('keeps a run through an edit of the source', async () => {
    const { ask, build, save } = open();
    await build();
    await ask('run', { until: 20 });
    await ask('keepRun');
    expect((await ask('differences')).differing.total).toBe(0);
    await save('design.v', DESIGN.replace("8'd1", '(count != 12)'));
    await ask('run', { until: 30 });
    expect((await ask('differences')).differing.items).toMatchObject([{ time: 130n, values: [12n, 13n] }]);
  });
});
