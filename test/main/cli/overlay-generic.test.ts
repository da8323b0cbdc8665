import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

// With no clock, the instrument needs one of its own.
const ADDER = 'module adder (input [3:0] a, input [7:4] b, output [4:0] y); assign y = a + b; endmodule\n';
const CAPTURE = 'capture adder.v --stimulus random --trigger y==29 --signals * --depth 6 --segments 2 --json';

test('a generic overlay is built, selected and captured through, until its design changes', async () => {
  const cwd = scratch({ 'adder.v': ADDER });
  const run = (line) => overscope(line.split(' '), { cwd });
  const json = async (line) => JSON.parse((await run(line)).stdout);
  const refusal = async (line) => {
    const { code, stderr } = await run(line);
    return code === 2 ? stderr : `exit code ${code}`;
  };
  const build = 'overlay build adder.v --device generic';

  expect(await json(`${build} --trigger-scale 1 --frequency 12 -o built --json`)).toMatchObject({
    signals: 13,
    connected: 13,
    pins: 32,
    ports: ['overscope_clk', 'overscope_rx', 'overscope_tx'],
  });
  expect(readFileSync(join(cwd, 'built/adder.v'), 'utf8')).toContain('OVERSCOPE_CLOCKS_PER_BIT = 104');
  const [selected, direct, through, ...refusals] = await Promise.all([
    json('overlay select built --signals b[5:4],y[4] --json'),
    json(CAPTURE),
    json(`${CAPTURE} --overlay built`),
    refusal(`${build} -o .`),
    refusal(`${build} --width 48 -o other`),
    refusal(`${build} --tight -o other`),
    refusal(`${CAPTURE} --overlay built --port none`),
  ]);
  expect(selected).toMatchObject({
    matched: ['b[4]', 'b[5]', 'y[4]'],
    unmatched: [],
    milliseconds: expect.any(Number),
  });
  expect(direct.complete).toBe(true);
  expect(through).toMatchObject(direct);
  [/the design's own sources/, /a power of two/, /--tight does not go/, /no such serial port/].forEach(
    (message, index) => expect(refusals[index]).toMatch(message),
  );
  expect(existsSync(join(cwd, 'overscope_uart.v'))).toBe(false);

  appendFileSync(join(cwd, 'adder.v'), '// changed\n');
  for (const stale of await Promise.all([
    refusal('overlay select built --signals y'),
    refusal(`${CAPTURE} --overlay built`),
  ]))
    expect(stale).toMatch(/the design has changed/);

  const file = join(cwd, 'built/overlay.json.gz');
  const stored = JSON.parse(String(gunzipSync(readFileSync(file))));
  expect(stored).toMatchObject({ format: 'overscope-generic-overlay', version: 1 });
  writeFileSync(file, gzipSync(JSON.stringify({ ...stored, version: 2 })));
  expect(await refusal('overlay report built')).toMatch(/open it with a newer one/);
});
