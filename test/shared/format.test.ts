import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  fileName,
  folderOf,
  formatBytes,
  formatCount,
  formatRange,
  formatSpeed,
  formatTime,
  formatValue,
  parseCount,
} from '../../src/shared/format.ts';
import { missing, runTool, scratch } from '../support/tools.ts';

const sized = fc
  .integer({ min: 1, max: 200 })
  .chain((width) => fc.tuple(fc.bigInt(0n, 2n ** BigInt(width) - 1n), fc.constant(width)));

describe('formatValue', () => {
  it.skipIf(missing('iverilog'))('prints numbers as Verilog does', async () => {
    const cases = await fc.sample(sized, { seed: 1, numRuns: 200 });
    const displays = cases.map(([value, width]) => {
      const literal = `${width}'d${value}`;
      return `$display("%h %b %0d %0d", ${literal}, ${literal}, ${literal}, $signed(${literal}));`;
    });
    const folder = scratch({
      'print.v': `module print; initial begin\n${displays.join('\n')}\nend endmodule`,
    });
    runTool('iverilog', ['print.v'], folder);
    const ours = cases.map(([value, width]) =>
      ['hex', 'binary', 'unsigned', 'signed'].map((radix) => formatValue(value, width, radix)).join(' '),
    );
    expect(ours).toEqual(runTool('vvp', ['a.out'], folder).trim().split('\n'));
  });

  it('prints text without its padding, and marks what is not printable', () => {
    expect(formatValue(0x4f4bn, 64, 'ascii')).toBe('OK');
    expect(formatValue(0x41000a42n, 32, 'ascii')).toBe('A··B');
    expect(formatValue(0x41n, 7, 'ascii')).toBe('A');
    expect(formatValue(0n, 16, 'ascii')).toBe('·');
  });
});

describe('formatTime', () => {
  it.each([
    [0n, -12, '0 s'],
    [999n, -12, '999 ps'],
    [1000n, -12, '1 ns'],
    [14352280n, -9, '14.35228 ms'],
    [5n, -10, '500 ps'],
    [25n, -10, '2.5 ns'],
    [7n, 2, '700 s'],
    [5n, -17, '0.05 fs'],
    [2n ** 64n + 1n, -15, '18446.744073709551617 s'],
  ])('%s ticks of 1e%s s are %s', (time, exponent, text) => {
    expect(formatTime(time, exponent)).toBe(text);
  });
});

describe('counts', () => {
  it('reads back what it prints', async () => {
    await fc.assert(
      fc.property(fc.maxSafeNat(), (count) => parseCount(formatCount(count)) === count),
      { seed: 2 },
    );
  });

  it('reads separators and suffixes', () => {
    expect(['1_000', ' 20k', '1.1M', '2 G', '1.005k'].map(parseCount)).toEqual([
      1000, 20000, 1100000, 2e9, 1005,
    ]);
  });

  it.each(['', '-1', '1.5', '0x10', '1e3', 'k', '9007199254740992'])('refuses "%s"', (text) => {
    expect(parseCount(text)).toBeUndefined();
  });

  it('scales speeds and sizes', () => {
    expect([950, 12_345, 7_260_000].map(formatSpeed)).toEqual([
      '950 cycles/s',
      '12.3k cycles/s',
      '7.26M cycles/s',
    ]);
    expect([1, 999, 999_999, 5.5e9].map(formatBytes)).toEqual(['1 byte', '999 bytes', '1 MB', '5.5 GB']);
  });
});

it('prints ranges as declared', () => {
  expect(formatRange({ width: 8, range: { left: 0, right: 7 } })).toBe('[0:7]');
  expect(formatRange({ width: 1, range: { left: 0, right: 0 } })).toBe('');
});

it('splits the paths of any system', () => {
  expect(['/a/b.v', 'C:\\a\\b.v', 'b.v'].map(folderOf)).toEqual(['/a/', 'C:\\a\\', '']);
  expect(['/a/b.v', 'C:\\a\\b.v', 'b.v'].map(fileName)).toEqual(['b.v', 'b.v', 'b.v']);
});
