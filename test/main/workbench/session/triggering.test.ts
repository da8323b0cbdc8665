// Triggers through the window's API and through the library, on one small counter.
import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { simulate } from '../../../../src/main/library.ts';
import { unpackCapture } from '../../../../src/main/workbench/kept-captures.ts';
import { createWorkbench } from '../../../../src/main/workbench/workbench.ts';
import { projectSchema, triggerSchema } from '../../../../src/shared/project.ts';
import { COUNTER_JSON } from '../../../support/counter.ts';
import { scratch } from '../../../support/tools.ts';
import { parseVcd } from '../../../support/vcd.ts';

const trigger = (name, condition, more = {}) =>
  triggerSchema.parse({ name, condition, depth: 3, pre: 1, ...more });

function counter() {
  const folder = scratch({ 'counter.json': COUNTER_JSON });
  const sources = [join(folder, 'counter.json')];
  return { folder, project: projectSchema.parse({ design: { sources }, run: { cycles: 30 } }) };
}

describe('a session', () => {
  const workbench = createWorkbench({ files: [] });
  afterAll(workbench.close);
  async function ask(method, request = {}) {
    const { result, problems } = await workbench.request(method, request);
    if (problems) throw new Error(problems[0].message);
    return result;
  }
  async function build() {
    const { folder, project } = counter();
    await ask('build', { design: project.design, run: project.run });
    return folder;
  }

  it("says which of a trigger's texts is wrong", async () => {
    await build();
    const check = (each, others = []) => ask('checkTrigger', { trigger: each, others });
    expect(await check(trigger('a', 'count == 1', { storeOnChange: true }))).toEqual([]);
    expect(
      await check(trigger('a', 'triggered("b")'), [trigger('b', '1', { storeIf: '!cuont' })]),
    ).toMatchObject([{ severity: 'error', column: 2, origin: { trigger: 'b', setting: 'storeIf' } }]);
    expect(await check(trigger('a', '1', { sampleOn: 'count' }))).toMatchObject([
      { origin: { setting: 'sampleOn' } },
    ]);
    expect(await ask('checkTrigger', { condition: 'always else: mark' })).toMatchObject([
      { severity: 'warning' },
    ]);
  });

  it('arms a trigger with those that it names, and lays out, exports and packs what they hold', async () => {
    const folder = await build();
    const path = join(folder, 'out.vcd');
    const others = [
      trigger('two', 'always when count == 2: trigger when count == 1: mark'),
      trigger('idle', '0'),
    ];
    const request = {
      trigger: trigger('next', 'triggered("two")', { storeIf: 'count[0]' }),
      others,
      from: 0,
    };
    expect(await ask('arm', { ...request, rows: ['count', 'gone'] })).toMatchObject({
      cycle: 5,
      capture: { state: 'complete', window: { first: 1, trigger: 3, last: 5 } },
    });
    expect(await ask('captureLayout')).toEqual([
      { name: 'next', triggers: [30n], marks: [], stored: [10n, 20n, 30n, 40n, 50n, 60n] },
      { name: 'two', triggers: [20n], marks: [10n], stored: [10n, 40n] },
    ]);
    await ask('exportCapture', { path, analyser: 'two' });
    expect(
      parseVcd(readFileSync(path, 'utf8'))
        .get('counter.count')
        .map(([time]) => time),
    ).toEqual([10, 20, 30]);

    const { bytes, ...about } = await ask('packCapture');
    expect(about).toEqual({ signals: ['count'], samples: 3, triggers: [3] });
    const kept = await ask('unpackCapture', { name: 'next', bytes });
    const values = parseVcd(gunzipSync(readFileSync(kept.path)).toString()).get('counter.count');
    expect(values.map(([, digits]) => digits)).toEqual(['001', '011', '101']);

    const { cycle, capture } = await ask('arm', { ...request, all: true });
    expect([cycle, capture.state, capture.analysers.map(({ phase }) => phase)]).toEqual([
      30,
      'triggered',
      ['complete', 'complete', 'waiting'],
    ]);
    await expect(ask('exportCapture', { path })).rejects.toThrow('traced no signals');
    await ask('disarm');
    expect([await ask('captureLayout'), await ask('packCapture')]).toEqual([[], null]);
    await expect(ask('exportCapture', { path })).rejects.toThrow('nothing has been captured');
  });

  it('goes on from a pause, and searches the past without disturbing what is armed', async () => {
    await build();
    const armed = trigger(
      'a',
      'state one when count == 4: pause, goto two state two when count == 1: trigger',
    );
    expect(await ask('arm', { trigger: armed, from: 0 })).toMatchObject({
      cycle: 4,
      capture: { state: 'waiting', analysers: [{ state: 'two', pauses: 1 }] },
    });
    expect(
      await ask('searchTrigger', { trigger: trigger('b', 'count[0]'), from: 1, limit: 1 }),
    ).toMatchObject({
      hits: [{ cycle: 1 }],
      triggers: 2,
      samples: 4,
    });
    expect(await ask('run')).toMatchObject({
      cycle: 10,
      capture: { state: 'complete', window: { trigger: 9 } },
    });
  });

  it('checks and searches a trigger over a waveform file', async () => {
    const text =
      '$scope module tb $end $var wire 1 ! a $end $upscope $end $enddefinitions $end #0 x! #5 1! #8 0! #20 1!';
    await ask('load', { path: join(scratch({ 'a.vcd': `${text}\n` }), 'a.vcd') });
    expect(await ask('checkTrigger', { condition: 'rose(a)' })).toMatchObject([
      { message: expect.stringContaining('did you mean "tb.a"') },
    ]);
    const { hits } = await ask('searchTrigger', { trigger: trigger('a', 'rose(tb.a)') });
    expect(hits.map(({ time }) => time)).toEqual([5n, 20n]);
  });

  it('writes a trigger as its extension says', async () => {
    const folder = await build();
    const write = (name) =>
      ask('exportTrigger', { path: join(folder, name), trigger: trigger('a', 'count == 2') });
    await Promise.all(['two.v', 'two.trigger'].map(write));
    expect(readFileSync(join(folder, 'two.v'), 'utf8')).toContain('module two (');
    expect(await ask('readTrigger', { path: join(folder, 'two.trigger') })).toBe('count == 2\n');
    await expect(write('two.tsm')).rejects.toThrow("not in Vivado's language");
    await expect(write('two.txt')).rejects.toThrow('.v, .trigger or .tsm');
  });
});

it('keeps the files of the latest fifty captures, inside the cache whatever their names', async () => {
  const cache = scratch();
  vi.stubEnv('OVERSCOPE_CACHE', cache);
  onTestFinished(() => void vi.unstubAllEnvs());
  const paths = [];
  for (let index = 0; index <= 50; index++) {
    const { path } = await unpackCapture(index ? '../a/b' : '触'.repeat(200), Uint8Array.of(index));
    utimesSync(dirname(path), index + 1, index + 1);
    paths.push(path);
  }
  expect(paths.map(existsSync)).toEqual([false, ...Array(50).fill(true)]);
  expect(new Set(paths.map((path) => dirname(dirname(path))))).toEqual(new Set([join(cache, 'captures')]));
  expect([readdirSync(dirname(paths[50])), [...readFileSync(paths[50])]]).toEqual([['_a_b.vcd.gz'], [50]]);
});

it('the library searches a run and writes Verilog', async () => {
  const run = await simulate(counter().project);
  run.step(20);
  const { hits, triggers } = await run.search('fell(count[2])', { from: 1 });
  expect([hits.map(({ cycle }) => cycle), triggers]).toEqual([[8, 16], 2]);
  const divided = await run.search('count == 3', { sampleOn: 'negedge count[0]', limit: 1 });
  expect(divided).toMatchObject({ hits: [{ cycle: 3, time: 20n }], triggers: 3, samples: 10 });
  await expect(run.search('count', { from: 21 })).rejects.toThrow('not within the run');
  expect(run.triggerVerilog('count == 3', 'three')).toMatch(
    /module three \([^]*assign trigger = count == 3'd3;/,
  );
});
