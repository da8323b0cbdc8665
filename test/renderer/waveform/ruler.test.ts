import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseOffset } from '../../../src/renderer/compare/text.ts';
import { parseMoment } from '../../../src/renderer/palette/query.ts';
import { between } from '../../../src/renderer/store/viewport.ts';
import { rulerMarks } from '../../../src/renderer/waveform/ruler.ts';
import { formatMoment } from '../../../src/shared/format.ts';

const marks = (from, to, timebase) =>
  rulerMarks(between(from, to), 400, timebase).major.map(({ x, label, detail }) =>
    [Math.round(x), label, detail].join(' ').trim(),
  );

it('counts cycles, with their times', () => {
  expect(marks(150n, 550n, { exponent: -9, ticksPerCycle: 10 })).toEqual([
    '50 20 200 ns',
    '150 30 300 ns',
    '250 40 400 ns',
    '350 50 500 ns',
  ]);
});

it('marks round times when a tick is not round', () => {
  const timebase = { exponent: -9, factor: 244, clockless: true, ticksPerCycle: 1 };
  expect(marks(0n, 10n, timebase)).toEqual(['0 0 s', '82 500 ns', '164 1 µs', '246 1.5 µs', '328 2 µs']);
});

it("counts from a file's time zero, and reads typed times the same way", () => {
  const timebase = { exponent: -9, zero: -130n, clockless: true, ticksPerCycle: 1 };
  expect(marks(0n, 400n, timebase)).toEqual(['30 -100 ns', '130 0 s', '230 100 ns', '330 200 ns']);
  expect(formatMoment(5n, timebase)).toBe('-125 ns');
  expect(['-125 ns', '0', '1us'].map((text) => parseMoment(text, timebase))).toEqual([
    { time: 5n },
    { time: 130n },
    { time: 1130n },
  ]);
  expect(parseOffset('-5 ns', timebase)).toBe(-5n);
});

it('tells femtoseconds apart beyond 2^53', () => {
  const timebase = { exponent: -15, clockless: true, ticksPerCycle: 1 };
  expect(marks(10n ** 18n + 1n, 10n ** 18n + 3n, timebase)).toEqual([
    '0 1000.000000000000001 s',
    '200 1000.000000000000002 s',
    '400 1000.000000000000003 s',
  ]);
});

it('always has marks, and room for their labels', async () => {
  await fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 64n), fc.nat(60), fc.constantFrom(1, 244), (from, power, factor) => {
      const timebase = { exponent: -12, factor, clockless: true, ticksPerCycle: 1 };
      const { major } = rulerMarks(between(from, from + 2n ** BigInt(power)), 1000, timebase);
      expect(major.length).toBeGreaterThan(0);
      major
        .slice(1)
        .forEach(({ x }, before) =>
          expect(x - major[before].x).toBeGreaterThan(major[before].label.length * 7),
        );
    }),
    { seed: 1 },
  );
});
