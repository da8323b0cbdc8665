import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convertWaveform } from '../../../../src/main/engine/wave/convert.ts';
import { openDump } from '../../../../src/main/engine/wave/dump/open.ts';
import { exportWaves } from '../../../../src/main/engine/wave/export.ts';
import { missing, scratch } from '../../../support/tools.ts';
import { readByGtkwave, readFile, wavesOf } from './support.ts';

const digits = (states, width) =>
  fc.array(fc.constantFrom(...states), { minLength: width, maxLength: width }).map((each) => each.join(''));

function valuesOf({ kind, width }) {
  if (kind === 'event') return fc.constant('1');
  if (kind === 'string') return fc.string({ unit: fc.constantFrom(...'a \\"é$#\n') });
  // GTKWave prints only 16 digits.
  if (kind === 'real')
    return fc.oneof(
      fc.integer().map((whole) => String(whole / 8)),
      fc.constant('-inf'),
    );
  return fc.oneof(digits('01', width), digits('01xzuwhl-', width));
}

const shapes = fc.oneof(
  fc.record({
    kind: fc.constantFrom('wire', 'reg', 'logic'),
    width: fc.constantFrom(1, 1, 2, 8, 9, 37, 64, 130),
  }),
  fc.constantFrom({ kind: 'real', width: 64 }, { kind: 'string', width: 0 }, { kind: 'event', width: 1 }),
);

/** A dump as plain data, and as VCD text. Each signal is declared twice, the second time in reverse order. */
const dumps = fc.array(shapes, { minLength: 1, maxLength: 6 }).chain((signals) => {
  const change = fc.oneof(...signals.map((shape, signal) => fc.tuple(fc.constant(signal), valuesOf(shape))));
  const step = fc.tuple(fc.constantFrom(1n, 2n, 300n, 2n ** 53n + 1n), fc.array(change, { maxLength: 5 }));
  return fc.array(step, { minLength: 1, maxLength: 25 }).map((steps) => {
    const declared = (scope) =>
      signals.map((shape, signal) => ({ ...shape, scope, signal, declaredAs: `v${signal}`, changes: [] }));
    const [outer, inner] = [declared('top'), declared('top.inner').reverse()];
    const lines = (list) =>
      list.map(({ kind, width, signal }) => `$var ${kind} ${width} c${signal} v${signal} $end`);
    const text = [
      '$timescale 10 fs $end',
      '$scope module top $end',
      '$scope begin inner $end',
      ...lines(inner),
    ];
    text.push('$upscope $end', ...lines(outer), '$upscope $end', '$enddefinitions $end');
    let time = 0n;
    for (const [gap, changes] of steps) {
      text.push(`#${(time += gap)}`);
      for (const [signal, value] of changes) {
        const kind = ['real', 'string'].includes(signals[signal].kind) ? signals[signal].kind : 'bits';
        const octal = [...Buffer.from(value)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`);
        text.push(`${kind[0]}${kind === 'string' ? octal.join('') : value} c${signal}`);
        for (const variable of [outer[signal], inner.at(-1 - signal)])
          variable.changes.push([time < 2n ** 53n ? Number(time) : time, value, kind]);
      }
    }
    return { variables: [...outer, ...inner], end: time, text: `${text.join('\n')}\n` };
  });
});

const SMALL = `$timescale 244 ns $end
$scope module top $end
$var wire 1 ! clock $end
$scope module cpu $end
$var reg 8 " pc [7:0] $end
$var real 64 # level $end
$var string 0 $ state $end
$var event 1 % tick $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
0!
bx1 "
#10
1!
b11111 "
r0.5 #
sa,\\040"b" $
1%
#20
0!
#30
b0 "
1%
#40
`;

function small(text = SMALL) {
  const folder = scratch({ 'a.vcd': text, 'old.fst': 'kept' });
  return (name) => join(folder, name);
}

describe('convert', () => {
  it('carries any dump through every format and back', async () => {
    const property = fc.asyncProperty(dumps, async (dump) => {
      const at = small(dump.text);
      const chain = ['a.vcd', 'b.fst', 'c.vcd.gz', 'd.fst', 'e.vcd'].map(at);
      for (const [step, file] of chain.slice(1).entries()) await convertWaveform(chain[step], file);
      for (const file of chain) {
        const copy = await readFile(file);
        expect([wavesOf(copy), BigInt(copy.end), copy.warnings]).toEqual([wavesOf(dump), dump.end, []]);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });

  it.skipIf(missing('vcd2fst', 'fst2vcd'))('writes any dump so that GTKWave reads it', async () => {
    const property = fc.asyncProperty(dumps, async (dump) => {
      const at = small(dump.text);
      for (const file of [at('b.fst'), at('c.vcd')]) {
        await convertWaveform(at('a.vcd'), file);
        expect(wavesOf(readByGtkwave(file))).toEqual(wavesOf(dump));
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 40 });
  });

  it('writes a table with a row for each time of change', async () => {
    const at = small();
    await convertWaveform(at('a.vcd'), at('a.csv'));
    expect(parse(readFileSync(at('a.csv')))).toEqual([
      ['time (ns)', 'top.clock', 'top.cpu.pc', 'top.cpu.level', 'top.cpu.state', 'top.cpu.tick'],
      ['0', '0', '0bxxxxxxx1', '', '', ''],
      ['2440', '1', '0x1f', '0.5', 'a, "b"', '1'],
      ['4880', '0', '0x1f', '0.5', 'a, "b"', ''],
      ['7320', '0', '0x0', '0.5', 'a, "b"', '1'],
    ]);
  });

  it('multiplies times out for FST, whose unit is a power of ten', async () => {
    const at = small();
    await convertWaveform(at('a.vcd'), at('a.fst'));
    const copy = await readFile(at('a.fst'));
    expect([copy.definitions.timescale, copy.end]).toEqual([{ count: 1, exponent: -9 }, 40 * 244]);
  });

  it('keeps chosen variables and times, opening with the values held', async () => {
    const at = small();
    await convertWaveform(at('a.vcd'), at('b.vcd'), {
      signals: ['*.pc', 'top.cpu.t*'],
      from: '15',
      to: '8.6us',
    });
    const copy = await readFile(at('b.vcd'));
    expect(wavesOf(copy)).toEqual({
      'top.cpu.pc[7:0]': [
        [15, '00011111'],
        [30, '00000000'],
      ],
      'top.cpu.tick': [[30, '1']],
    });
    expect([copy.end, copy.definitions.timescale]).toEqual([35, { count: 244, exponent: -9 }]);
  });

  it('takes the text that some simulators give to a real', async () => {
    const at = small(SMALL.replace('r0.5', 'sIDLE'));
    await convertWaveform(at('a.vcd'), at('a.fst'));
    expect(wavesOf(await readFile(at('a.fst')))['top.cpu.level']).toEqual([[2440, 'IDLE']]);
  });

  it.each([
    [SMALL, { signals: ['cpu.pc'] }, 'no variable matches "cpu.pc"; did you mean "top.cpu.pc"?'],
    [SMALL, { from: 'soon' }, '"soon" is neither a time'],
    [SMALL, { from: '9', to: '8' }, 'is after the end'],
    [SMALL, { from: '41' }, 'ends at time 40'],
    [SMALL, { signal: AbortSignal.abort() }, 'aborted'],
    [`${SMALL}1?\n`, {}, 'a.vcd:27'],
    [`${SMALL}#${2n ** 64n}\n`, {}, 'over 64 bits'],
    [`${SMALL}sword "\n`, {}, 'cannot hold a string among the other values of pc'],
  ])('leaves the old file whole on failure %#', async (text, options, message) => {
    const at = small(text);
    await expect(convertWaveform(at('a.vcd'), at('old.fst'), options)).rejects.toThrow(message);
    expect([readFileSync(at('old.fst'), 'utf8'), readdirSync(at(''))]).toEqual([
      'kept',
      ['a.vcd', 'old.fst'],
    ]);
  });
});

describe('an export of an open file', () => {
  it('holds the same as a conversion of those signals and times', async () => {
    const property = fc.asyncProperty(dumps, fc.nat(700), fc.nat(700), async (dump, first, length) => {
      const at = small(dump.text);
      await convertWaveform(at('a.vcd'), at('a.fst'));
      const source = await openDump(at(length % 2 ? 'a.vcd' : 'a.fst'));
      const from = source.start + (BigInt(first) % (source.end - source.start));
      const to = from + BigInt(length) + 1n;
      await exportWaves(source, at('all.vcd'), { from, to });
      await exportWaves(source, at('named.fst'), { signals: ['*'], from, to });
      // An open file gives every vector a range, and a string that has no value yet an empty one.
      const [all, named] = [await readFile(at('all.vcd')), await readFile(at('named.fst'))].map((copy) => ({
        end: copy.end,
        waves: Object.entries(wavesOf(copy))
          .map(([path, changes]) => [path.split('[')[0], changes.slice(changes[0]?.[1] === '' ? 1 : 0)])
          .sort(),
      }));
      expect(named).toEqual(all);
    });
    await fc.assert(property, { seed: 9, numRuns: 60 });
  });

  it('writes slices, derived signals and triggers', async () => {
    const at = small();
    const signals = ['top.cpu.pc[5:4]', '=!top.clock'];
    await exportWaves(await openDump(at('a.vcd')), at('b.vcd'), { signals, from: 10n, triggers: [20n] });
    expect(wavesOf(await readFile(at('b.vcd')))).toEqual({
      'top.cpu.pc[5:4]': [
        [10, '01'],
        [30, '00'],
      ],
      'overscope.!top.clock': [
        [10, '0'],
        [20, '1'],
      ],
      'overscope.trigger': [
        [10, '0'],
        [20, '1'],
        [21, '0'],
      ],
    });
  });
});
