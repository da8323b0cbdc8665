import { appendFileSync, cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { root, scratch } from '../../support/tools.ts';

const SAMPLES = join(root, 'test/main/engine/overlay/samples');
const runIn = (cwd) => (line) => overscope(line.split(' '), { cwd });
const CAPTURE =
  'capture counter.v --trigger count==37&&odd --signals count,next,odd --depth 4 --pre 1 --json';
const SEGMENTS = [
  {
    trigger: 37,
    cycles: [36, 37, 38, 39],
    values: {
      count: ['0x24', '0x25', '0x26', '0x27'],
      next: ['0x25', '0x26', '0x27', '0x28'],
      odd: ['0x0', '0x1', '0x0', '0x1'],
    },
  },
];

test('an overlay is built, selected and captured through, until its design changes', async () => {
  const cwd = scratch({ 'counter.v': readFileSync(join(SAMPLES, 'counter.v')) });
  const run = runIn(cwd);
  expect(JSON.parse((await run('overlay build counter.v -o built --json')).stdout)).toMatchObject({
    signals: 19,
    connected: 19,
    pins: 288,
  });
  const selected = JSON.parse((await run('overlay select built --signals count[1:0],odd --json')).stdout);
  expect(selected).toMatchObject({
    matched: ['count[0]', 'count[1]', 'odd'],
    unmatched: [],
    milliseconds: expect.any(Number),
  });
  expect(JSON.parse((await run(`${CAPTURE} --overlay built --vcd out.vcd`)).stdout).segments).toEqual(
    SEGMENTS,
  );
  expect(readFileSync(join(cwd, 'out.vcd'), 'utf8')).toContain('b100111 ');

  const refusals = await Promise.all([
    run(`${CAPTURE} --overlay built -G STEP=2`),
    run(`${CAPTURE} --overlay built --segments 600`),
    run(`${CAPTURE} --overlay built --cycles 9`),
    run('coverage counter.v --overlay built'),
    run(`${CAPTURE} --overlay built --again`),
    run('overlay select built --signals odd --store-if odd'),
  ]);
  expect(refusals.map(({ code }) => code)).toEqual([2, 2, 1, 2, 2, 2]);
  [
    'its parameters differ',
    'holds 2,048 samples',
    'never fired in 9 cycles',
    'build it again with coverage',
    '--again goes with --port',
    '--store-if goes with --trigger',
  ].forEach((text, index) => expect(refusals[index].stderr).toContain(text));
  appendFileSync(join(cwd, 'counter.v'), 'module other; endmodule\n');
  for (const refusal of await Promise.all([
    run('overlay select built --signals odd'),
    run(`${CAPTURE} --top counter --overlay built`),
  ]))
    expect(refusal).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/built: error: the design has changed.*counter\.v is not as it was/),
    });
});

test('an overlay of version 1 still works wherever it is moved, and a damaged or newer one is refused', async () => {
  const cwd = scratch();
  cpSync(SAMPLES, cwd, { recursive: true });
  const run = runIn(cwd);
  const [captured, covered] = await Promise.all([
    run(`${CAPTURE} --overlay version-1 --method triangular`),
    run('coverage counter.v --overlay version-1 --cycles 9 --json'),
  ]);
  expect(JSON.parse(captured.stdout).segments).toEqual(SEGMENTS);
  expect(JSON.parse(covered.stdout)).toMatchObject({
    totals: { arms: { covered: 1, total: 2 } },
    branches: [{ source: { file: join(cwd, 'counter.v') } }],
  });
  renameSync(join(cwd, 'counter.v'), join(cwd, 'gone.v'));
  expect(await run('overlay report version-1 --trials 2')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('no longer here'),
  });

  const file = join(cwd, 'version-1/overlay.json.gz');
  const bytes = readFileSync(file);
  for (const [content, message] of [
    [bytes.subarray(0, 500), 'is damaged'],
    [gzipSync(JSON.stringify({ ...JSON.parse(gunzipSync(bytes)), version: 99 })), 'of version 99'],
  ]) {
    writeFileSync(file, content);
    expect(await run('overlay select version-1 --signals odd')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  }
});
