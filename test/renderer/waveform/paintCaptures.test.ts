import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { between } from '../../../src/renderer/store/viewport.ts';
import { columnsOf, spansOf } from '../../../src/renderer/waveform/paintCaptures.ts';

const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);

it('finds the columns that looking at every time and every stretch finds', () => {
  const sight = { viewport: between(256n, 768n), width: 64 };
  const px = (time) => (time - 256) / 8;
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(1000), { maxLength: 300, size: 'max' }), (unsorted) => {
      const times = unsorted.slice(unsorted.length % 2).sort((one, other) => one - other);
      const inSight = (columns, last) => [
        ...new Set(columns.filter((x) => x >= 0 && x <= last).map(Math.abs)),
      ];
      expect(columnsOf(sight, times.map(BigInt)).map(Math.abs)).toEqual(
        inSight(
          times.map((time) => Math.round(px(time))),
          64,
        ),
      );
      const covered = times.flatMap((time, at) =>
        at % 2 ? [] : range(Math.floor(px(time)), Math.ceil(px(times[at + 1]))),
      );
      expect(spansOf(sight, times.map(BigInt)).flatMap((span) => range(...span))).toEqual(
        inSight(covered, 63),
      );
    }),
    { seed: 5 },
  );
});

it('reads few of a million spans', () => {
  let reads = 0;
  const edges = new Proxy([], { get: (_, key) => (key === 'length' ? 2_000_000 : (reads++, BigInt(key))) });
  expect(spansOf({ viewport: between(0n, 2_000_000n), width: 1000 }, edges)).toEqual([[0, 1000]]);
  expect(reads).toBeLessThan(30_000);
});
