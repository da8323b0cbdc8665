import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { VcdParser } from '../../../../../src/main/engine/wave/vcd/parser.ts';
import { InputError } from '../../../../../src/shared/problem.ts';
import { missingData, scratch } from '../../../../support/tools.ts';
import { parseVcd } from '../../../../support/vcd.ts';
import { collector, readFile, sampleFolder, settled } from '../support.ts';

const read = (content) => readFile(join(scratch({ 'a.vcd': content }), 'a.vcd'));

const HEAD = `$timescale 10 ps $end
$scope module top $end
$var wire 1 ! a $end
$var wire 4 !" b [0:3] $end
$var wire 1 ! \\odd+name [2] $end
$var real 64 a-very-long-code r $end
$upscope $end
$enddefinitions $end
`;
const BODY =
  '#0\n$dumpvars\n0!\nbx1 !"\n$end\n#15\n1!\nr1.5 a-very-long-code\n$comment 1? $end\n#20\nbHL-U !"\n';

describe('the VCD reader', () => {
  it('reads declarations, aliases and every kind of value', async () => {
    const { definitions, variables } = await read(`${HEAD}${BODY}#9007199254740993\nz !\n`);
    expect(definitions.timescale).toEqual({ count: 10, exponent: -12 });
    expect(variables.map(({ name, range, signal }) => [name, range, signal])).toEqual([
      ['a', undefined, 0],
      ['b', { left: 0, right: 3 }, 1],
      ['odd+name', { left: 2, right: 2 }, 0],
      ['r', undefined, 2],
    ]);
    expect(settled(variables[0]).at(-1)).toEqual([9007199254740993n, 'z']);
    expect(settled(variables[1])).toEqual([
      [0, 'xxx1'],
      [20, 'hl-u'],
    ]);
    expect(variables[3].changes).toEqual([[15, '1.5', 'real']]);
  });

  it('gives the same however the text is encoded or split into blocks', async () => {
    const text = HEAD + BODY;
    const { variables } = await read(text);
    for (const content of [
      `\ufeff${text}`,
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      text.replaceAll('\n', '\r\n'),
      text.replace('$enddefinitions $end\n#0', ''),
      gzipSync(text),
      Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99)), Buffer.alloc(70_000)]),
    ])
      expect((await read(content)).variables).toEqual(variables);
    for (let split = 0; split < text.length; split += 3) {
      const { result, begin } = collector();
      const parser = new VcdParser('a.vcd', begin);
      parser.parse(Buffer.from(text.slice(parser.parse(Buffer.from(text.slice(0, split))))));
      expect(result.variables).toEqual(variables);
    }
  });

  it('reads numbers of every length, with codes of every length, as it does any other value', () => {
    const codes = ['!', '~~', '!!!', '~#1', 'abcd', 'é', 'a-long-code'];
    const head = `${codes.map((code) => `$var wire 80 ${code} v $end`).join(' ')} $enddefinitions $end\n`;
    const change = fc.tuple(fc.stringMatching(/^[01]{1,70}$/, { size: 'max' }), fc.nat(codes.length - 1));
    const property = fc.property(
      fc.array(change, { minLength: 40, size: 'max', maxLength: 80 }),
      fc.constantFrom('\n', '\r\n'),
      (changes, end) => {
        const found = [];
        const parser = new VcdParser('a.vcd', () => ({
          time: () => undefined,
          change: (signal, _, bytes, from, to) =>
            found.push([BigInt(`0b${bytes.toString('latin1', from, to)}`), signal]),
          number: (signal, low, high) =>
            found.push([(BigInt(high >>> 0) << 32n) | BigInt(low >>> 0), signal]),
        }));
        const lines = changes.map(
          ([bits, signal]) => (bits.length > 1 ? `b${bits} ` : bits) + codes[signal] + end,
        );
        parser.parse(Buffer.from(head + lines.join('')));
        expect(found).toEqual(changes.map(([bits, signal]) => [BigInt(`0b${bits}`), signal]));
        expect(() => parser.parse(Buffer.from(`1?\n${lines.join('')}`))).toThrow('no $var declares');
      },
    );
    fc.assert(property, { seed: 2, numRuns: 50 });
  });

  it('reads a value that is larger than a block', async () => {
    const text = `$scope module t $end $var wire 3000000 ! w $end $upscope $end $enddefinitions $end #1 b${'10'.repeat(1_500_000)} !\n#2 b1 !\n`;
    expect(settled((await read(text)).variables[0])).toEqual(parseVcd(text).get('t.w'));
  });

  it.each(['b10', 'b10 ', 'b10 !', '1!', '#2', '$comment unfinished', 'r1.5 a-very'])(
    'reads a file that is cut off at %j as far as it goes',
    async (tail) => {
      const { variables, warnings } = await read(HEAD + BODY + tail);
      expect(variables).toEqual((await read(HEAD + BODY)).variables);
      expect(warnings).toMatchObject([{ line: 20, message: expect.stringContaining('cut off') }]);
    },
  );

  it('reads a gzipped file as far as it goes, and says where one is damaged', async () => {
    const steps = Array.from(
      { length: 40_000 },
      (_, step) => `#${step}\nr${Math.sin(step)} a-very-long-code\n`,
    );
    const packed = gzipSync(HEAD + steps.join(''));
    const whole = (await read(packed)).variables[3].changes;
    expect(whole).toHaveLength(steps.length);
    for (const share of [0.01, 0.5, 0.99999]) {
      const { variables, warnings } = await read(packed.subarray(0, share * packed.length));
      const { changes } = variables[3];
      expect(changes.length).toBeGreaterThan(0.8 * share * steps.length);
      expect(changes).toEqual(whole.slice(0, changes.length));
      expect(warnings).toMatchObject([{ message: expect.stringContaining('cut off') }]);
    }
    packed[packed.length - 6] ^= 1;
    await expect(read(packed)).rejects.toThrow(/compressed data is damaged after byte \d+/);
  });

  it('takes a whole last statement that has no line end', async () => {
    const { variables, warnings } = await read(`${HEAD}#3\nb11 !"`);
    expect([settled(variables[1]), warnings]).toEqual([[[3, '0011']], []]);
  });

  it.each([
    [`${HEAD}#5\n1?\n`, 10, 'no $var declares the code "?"'],
    [`${HEAD}#5\n#4\n`, 10, 'time runs backwards'],
    [`${HEAD}b12 !"\n`, 9, '"b12" is not a time or a value'],
    [`${HEAD}#soon\n`, 9, '"#soon" is not a time'],
    [HEAD.replace('wire 4', 'wire four'), 4, '"four" is not a width'],
    [HEAD.replace('wire 4', 'wire 4000000000'), 4, 'is not a width'],
    [HEAD.replace('10 ps', 'quick'), 1, 'not a time scale'],
    [HEAD.slice(0, 80), 4, 'ends within its declarations'],
    ['a,b\n1,2\n', 1, 'expected a VCD keyword'],
    ['', 1, 'declares nothing'],
  ])('names the line of mistake %#', async (text, line, message) => {
    await expect(read(text)).rejects.toMatchObject({
      problems: [{ line, message: expect.stringContaining(message) }],
    });
  });

  it.skipIf(missingData())('either reads or refuses a damaged file', async () => {
    const sample = readFileSync(join(sampleFolder, 'gtkwave-analyzer-vcd_extensions.vcd'));
    const damage = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 6 });
    const property = fc.property(damage, fc.nat(sample.length), (edits, length) => {
      const bytes = Buffer.from(sample);
      for (const [position, byte] of edits) bytes[position] = byte;
      const [parser, cut] = [new VcdParser('a.vcd', collector().begin), bytes.subarray(0, length + 1500)];
      try {
        return parser.finish(cut.subarray(parser.parse(cut))).length <= 1;
      } catch (error) {
        return error instanceof InputError;
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
