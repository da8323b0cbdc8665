import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatFrequency, formatValue } from '../../src/shared/format.ts';
import { floatBits, floatOf } from '../../src/shared/numbers.ts';
import { parseValue } from '../../src/shared/parse-value.ts';
import { missing, runTool, scratch } from '../support/tools.ts';

const labels = { 0: 'IDLE', 2: 'Add' };

it.each([
  [0o17n, 7, 'octal', {}, '017'],
  [0xe8n, 8, 'fixed', {}, '14.5'],
  [0xe8n, 8, 'signedFixed', { fraction: 4 }, '-1.5'],
  [1n, 4, 'fixed', { fraction: 10 }, '0.0009765625'],
  [0x3555n, 16, 'float', {}, '0.3333'],
  [0x0001n, 16, 'float', {}, '6e-8'],
  [0xfc00n, 16, 'float', {}, '-inf'],
  [0x3dcccccdn, 32, 'float', {}, '0.1'],
  [0x7fc00000n, 32, 'float', {}, 'NaN'],
  [0x400921fb54442d18n, 64, 'hex', { type: 'real' }, '3.141592653589793'],
  [0xabcn, 12, 'float', {}, 'abc'],
  [2n, 2, 'name', { labels }, 'Add'],
  [3n, 2, 'name', { labels }, '3'],
  [0x8067n, 32, 'riscv', {}, 'ret'],
  ['hlhl0001', 8, 'unsigned', {}, '161'],
  ['uuuu01w0', 8, 'hex', {}, 'uX'],
  ['hello', 1, 'hex', { type: 'string' }, 'hello'],
])('shows %s of %i bits in %s', (value, width, radix, style, text) => {
  expect(formatValue(value, width, radix, style)).toBe(text);
});

describe.skipIf(missing('iverilog'))('four-state values', () => {
  it('read as Icarus prints them', async () => {
    const run = fc
      .tuple(fc.constantFrom(...'01xz'), fc.integer({ min: 1, max: 10 }))
      .map(([bit, count]) => bit.repeat(count));
    const samples = await fc.sample(fc.array(run, { minLength: 10 }), { seed: 1, numRuns: 200 });
    const values = samples.map((runs) => runs.join('').slice(0, 10));
    const lines = values.map((bits) => `v = 10'b${bits}; $display("%h %o %b %0d", v, v, v, v);`);
    const folder = scratch({
      't.v': `module t; reg [9:0] v; initial begin\n${lines.join('\n')}\nend endmodule\n`,
    });
    runTool('iverilog', ['t.v'], folder);
    const ours = values.map((bits) =>
      ['hex', 'octal', 'binary', 'unsigned'].map((radix) => formatValue(bits, 10, radix)).join(' '),
    );
    expect(ours).toEqual(runTool('vvp', ['a.out'], folder).trim().split('\n'));
  });
});

it('gives back every half-precision float', () => {
  const all = Array.from({ length: 2 ** 16 }, (_, bits) => BigInt(bits)).filter(
    (bits) => !Number.isNaN(floatOf(bits, 16)),
  );
  expect(all).toHaveLength(2 ** 16 - 2 * 1023);
  expect(all.filter((bits) => floatBits(floatOf(bits, 16), 16) !== bits)).toEqual([]);
});

describe('parseValue', () => {
  it('reads what a row shows', async () => {
    const radixes = fc.constantFrom(
      'hex',
      'binary',
      'octal',
      'unsigned',
      'signed',
      'fixed',
      'signedFixed',
      'float',
    );
    await fc.assert(
      fc.property(
        fc.bigInt(0n, 2n ** 70n),
        fc.constantFrom(1, 7, 16, 32, 64, 70),
        radixes,
        (bits, width, radix) => {
          const value = BigInt.asUintN(width, bits);
          const text = formatValue(value, width, radix);
          fc.pre(text !== 'NaN');
          expect(parseValue(text, { width, radix })).toBe(value);
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
  });

  it.each([
    ['0x1F', 'unsigned', 31n],
    ["8'b1_0", 'hex', 2n],
    ["'d20", 'hex', 20n],
    ['0b1', 'hex', 0xb1n],
    ['-1', 'hex', 255n],
    ['add', 'name', 2n],
    ['A', 'ascii', 65n],
    ['x', 'unsigned', 'xxxxxxxx'],
    ['3z', 'hex', '0011zzzz'],
    ['256', 'unsigned', undefined],
    ['-129', 'signed', undefined],
    ['12', 'binary', undefined],
    ['1.5', 'unsigned', undefined],
  ])('reads %s in a row of %s', (text, radix, value) => {
    expect(parseValue(text, { width: 8, radix, labels })).toBe(value);
  });
});

it.each([
  [10n, -9, 1, '100 MHz'],
  [1000n, -12, 1, '1 GHz'],
  [1n, -9, 244, '4.0984 MHz'],
  [4n, 0, 1, '0.25 Hz'],
])('gives the frequency of %s ticks of 10^%i s times %i', (period, exponent, factor, text) => {
  expect(formatFrequency(period, { exponent, factor, ticksPerCycle: 1 })).toBe(text);
});
