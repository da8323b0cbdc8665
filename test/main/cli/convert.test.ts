import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { missing, runTool, scratch } from '../../support/tools.ts';
import { parseVcd } from '../../support/vcd.ts';

const COUNTER =
  'module counter (input clk, output reg [7:0] count = 0); always @(posedge clk) count <= count + 1; endmodule';
const DUMP =
  '$scope module t $end $var wire 4 ! a $end $upscope $end $enddefinitions $end\n#1\nb11 !\n#5\nb1z !\n#9\nb1';

describe('convert', () => {
  it('converts what there is of a file that is cut off, and warns', async () => {
    const cwd = scratch({ 'a.vcd': DUMP });
    const { code, stdout, stderr } = await overscope(
      ['convert', 'a.vcd', 'a.csv', '--from', '2ns', '--json'],
      { cwd },
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining('a.vcd:7: warning: this file is cut off')]);
    expect(JSON.parse(stdout)).toMatchObject({
      format: 'csv',
      variables: 1,
      bytes: statSync(join(cwd, 'a.csv')).size,
    });
    expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toBe('time (ns),t.a\n2,0x3\n5,0b001z\n');
  });

  it.each([
    ['a.vcd', 'a.txt', 'a.txt: error: its extension must name a format'],
    ['none.vcd', 'a.fst', 'none.vcd: error: cannot read this file'],
    ['a.vcd', 'none/a.fst', 'a.fst: error: cannot write this file'],
  ])('refuses %s to %s', async (input, output, message) => {
    const result = await overscope(['convert', input, output], { cwd: scratch({ 'a.vcd': DUMP }) });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe.skipIf(missing('fst2vcd'))('--vcd', () => {
  it.each([
    ['run', '--cycles', '300'],
    ['capture', '--trigger', 'count == 9', '--signals', '*', '--depth', '6', '--store-if', 'count[0]'],
  ])('of %s writes the format that its extension names', async (command, ...options) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'counter.v'), COUNTER);
    for (const file of ['a.vcd', 'a.vcd.gz', 'a.fst', 'a.csv'])
      expect(await overscope([command, 'counter.v', ...options, '--vcd', file], { cwd })).toMatchObject({
        code: 0,
      });
    const text = readFileSync(join(cwd, 'a.vcd'), 'utf8');
    expect(gunzipSync(readFileSync(join(cwd, 'a.vcd.gz'))).toString()).toBe(text);
    expect(parseVcd(runTool('fst2vcd', ['a.fst'], cwd))).toEqual(parseVcd(text));
    expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toMatch(
      /^time \(\w+\),counter\.clk,counter\.count.*,0xb\b/s,
    );
  });
});
