import { expect, test } from 'vitest';
import { overscope } from '../../support/cli.ts';
import { scratch } from '../../support/tools.ts';

const dump = (unit, scope, body, extra = '') => `$timescale ${unit} $end $scope module ${scope} $end
  $var wire 4 ! count $end ${extra} $upscope $end $enddefinitions $end\n${body}\n`;

const FILES = {
  'a.vcd': dump('1ns', 'top', '#0 b0 ! #10 b1 ! #20 b10 ! #30'),
  'scaled.vcd': dump('100ps', 'dut', '#0 b0 ! #100 b1 ! #150 b1 ! #200 b10 !'),
  'late.vcd': dump('100ps', 'top', '#0 b0 ! #100 b1 ! #201 b10 ! #300'),
  'unknown.vcd': dump('1ns', 'top', '#0 bx ! #10 b1 ! #20 b10 !'),
  'short.vcd': dump('1ns', 'top', '#0 b0 ! #10 b1 !'),
  'more.vcd': dump('1ns', 'top', '#0 b0 ! 0? #10 b1 ! #20 b10 !', '$var wire 1 ? spare $end'),
};

test.each([
  ['scaled.vcd', 0, 'No difference in 1 signal.'],
  ['late.vcd', 1, 'At 20 ns, "top.count" is 0x2 in a.vcd and 0x1 in late.vcd.'],
  ['unknown.vcd', 1, 'is 0x0 in a.vcd and 0bxxxx in unknown.vcd'],
  ['unknown.vcd --ignore-unknown', 0, 'No difference'],
  ['short.vcd', 1, '"top.count" changes at 20 ns in a.vcd, a time that short.vcd does not cover.'],
  ['more.vcd', 1, '"top.spare" is only in more.vcd.'],
  ['more.vcd --common', 0, 'No difference'],
  [
    'late.vcd --json',
    1,
    '"difference":{"kind":"value","signal":"top.count","time":"20","values":["0x2","0x1"]',
  ],
  ['absent.vcd', 2, 'absent.vcd: error: cannot read this file'],
])('diff a.vcd %s', async (rest, exitCode, text) => {
  const { code, stdout, stderr } = await overscope(['diff', 'a.vcd', ...rest.split(' ')], {
    cwd: scratch(FILES),
  });
  expect([code, stdout + stderr]).toEqual([exitCode, expect.stringContaining(text)]);
});
