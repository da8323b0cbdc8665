import { afterEach, expect, it, vi } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { load, refusal } from './support.ts';

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  'all.f': `// the whole design\n+incdir+include+more /* two\nfolders */ +define+ONE+TWO=2 -DFOUR=4\n# a remark
    -F lists/\${PART}.f -y cells +libext+.vl -v library.v --top-module top -Wall`,
  'lists/core.f': '"../rtl/the top.v"',
  'rtl/the top.v': `\`include "sixteen.vh"
    module top(output [7:0] y); wire [7:0] a, b; from_folder first(a); from_file second(b);
    assign y = \`ONE + \`TWO + \`FOUR + \`SIXTEEN + a + b; endmodule module spare; endmodule`,
  'more/sixteen.vh': '`define SIXTEEN 16',
  'include/unused.vh': '',
  'cells/from_folder.vl': 'module from_folder(output [7:0] y); deeper unit(y); endmodule',
  'cells/deeper.v': 'module deeper(output [7:0] y); assign y = 32; endmodule',
  'cells/broken.v': 'never read',
  'library.v':
    'module from_file(output [7:0] y); assign y = 64; endmodule module unused; initial #1 $finish; endmodule',
};

it('reads nested lists, folders, defines and libraries', async () => {
  vi.stubEnv('PART', 'core');
  const { netlist, warnings, files } = await load(FILES, { sources: ['all.f'], defines: { FOUR: '8' } });
  expect(new Interpreter(netlist).get('y')).toBe(1n + 2n + 8n + 16n + 32n + 64n);
  expect(warnings).toEqual(['all.f:5:75: warning: the option -Wall is ignored']);
  expect(files.sort()).toEqual(
    Object.keys(FILES)
      .filter((name) => !/unused|broken/.test(name))
      .sort(),
  );
});

it.each([
  ['\n  gone.v', 'all.f:2:3: error: cannot find the file "gone.v"'],
  ['$NO_SUCH_VARIABLE/a.v', 'all.f:1:1: error: the environment variable NO_SUCH_VARIABLE is not set'],
  ['-f all.f', 'all.f:1:4: error: this file list includes itself'],
  ['-y', 'all.f:1:1: error: -y needs a value'],
  ['// nothing', 'all.f: error: this file list names no source'],
])('refuses %j', async (text, expected) => {
  expect(await refusal({ 'all.f': text }, { sources: ['all.f'] })).toBe(expected);
});
