import { mkdirSync, readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { designSchema } from '../../../../src/shared/project.ts';
import { scratch } from '../../../support/tools.ts';

afterEach(() => vi.unstubAllEnvs());

function project() {
  const folder = scratch({
    'rtl/top.v': `\`include "base.vh"
      module top #(parameter N = 0) (input clk, a, output [7:0] y); reg [7:0] words [0:0]; reg [69:0] r = -1;
      initial $readmemh("data.hex", words); assign #1 y = words[a] + \`BASE + N;
      always @(posedge clk) begin r <= r + 1; $display(r); end endmodule`,
    'rtl/base.vh': '`define BASE 1',
    'data.hex': '10',
  });
  vi.stubEnv('OVERSCOPE_CACHE', join(folder, 'cache'));
  const entries = join(folder, 'cache', 'designs');
  const open = async (settings = {}) => {
    let elaborated = false;
    const design = await loadDesign(
      designSchema.parse({ sources: [join(folder, 'rtl/top.v')], ...settings }),
      {
        onStage: () => (elaborated = true),
      },
    );
    return { design, elaborated, y: new Interpreter(design.netlist).get('y') };
  };
  return { folder, entries, open, write: (name, text) => writeFileSync(join(folder, name), text) };
}

it('gives back the same design without elaborating', async () => {
  const { open } = project();
  const [first, second] = [await open(), await open()];
  expect([first.elaborated, second.elaborated]).toEqual([true, false]);
  expect(first.design.warnings).toHaveLength(1);
  expect(second.design).toEqual(first.design);
});

it('notices every kind of change', async () => {
  const { open, write } = project();
  expect((await open()).y).toBe(0x11n);
  write('rtl/base.vh', '`define BASE 2');
  expect((await open()).y).toBe(0x12n);
  write('data.hex', '20');
  expect((await open()).y).toBe(0x22n);
  write('rtl/data.hex', '30');
  expect((await open()).y).toBe(0x32n);
  expect((await open({ parameters: { N: '4' } })).y).toBe(0x36n);
  expect(await open()).toMatchObject({ y: 0x32n, elaborated: false });
});

it('replaces a damaged entry', async () => {
  const { open, entries } = project();
  await open();
  const entry = join(entries, readdirSync(entries)[0]);
  const flipped = readFileSync(entry).map((byte, index, { length }) =>
    index === length >> 1 ? byte ^ 1 : byte,
  );
  for (const damage of [() => writeFileSync(entry, flipped), () => truncateSync(entry, 9)]) {
    damage();
    expect(await open()).toMatchObject({ y: 0x11n, elaborated: true });
    expect((await open()).elaborated).toBe(false);
  }
});

it('works without a folder to write to', async () => {
  const { open, write } = project();
  write('cache', 'a file in the way');
  expect((await open()).y).toBe(0x11n);
});

it('drops the oldest entries beyond its size', async () => {
  const { open, entries } = project();
  mkdirSync(entries, { recursive: true });
  for (const [name, age] of Object.entries({ old: 1000, newer: 2000 })) {
    writeFileSync(join(entries, name), '');
    truncateSync(join(entries, name), 300 * 2 ** 20);
    utimesSync(join(entries, name), age, age);
  }
  await open();
  expect(readdirSync(entries).filter((name) => name.length < 9)).toEqual(['newer']);
});
