import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { between } from '../../../src/renderer/store/viewport.ts';
import { layOut } from '../../../src/renderer/waveform/segments.ts';
import { Stretch } from '../../../src/shared/wave.ts';

const { steady, busy, pending, absent } = Stretch;
const FROM = 2n ** 70n;

function placed(entries, duration, resolution = 1) {
  const track = {
    width: 1,
    resolution,
    times: Float64Array.from(entries, ([time]) => time),
    stretches: Uint8Array.from(entries, ([, stretch]) => stretch),
    values: new Uint32Array(entries.length),
  };
  return { track, from: FROM, to: FROM + BigInt(duration) };
}

const outline = (segments) =>
  segments.map(({ stretch, left, right }) => [stretch, Math.round(left), Math.round(right)]);

it('holds the value of a busy entry once its resolution has passed', () => {
  const track = placed(
    [
      [0, steady],
      [20, busy],
      [30, busy],
      [70, absent],
    ],
    100,
    10,
  );
  expect(outline(layOut(track, between(FROM, FROM + 100n), 100)).slice(1, -1)).toEqual([
    [steady, 0, 20],
    [busy, 20, 40],
    [steady, 40, 70],
    [absent, 70, 100],
  ]);
});

it('keeps a pulse that is far narrower than a pixel', () => {
  const track = placed(
    [
      [0, steady],
      [5e8, steady],
      [5e8 + 1, steady],
    ],
    1e9,
  );
  expect(outline(layOut(track, between(FROM, FROM + 10n ** 9n), 100))).toContainEqual([busy, 50, 50]);
});

it('covers the canvas wherever the view has moved since, with the entry that holds there', async () => {
  const changes = fc.uniqueArray(fc.integer({ min: 1, max: 999 }), { maxLength: 40 });
  await fc.assert(
    fc.property(
      changes,
      fc.integer({ min: -500, max: 1200 }),
      fc.integer({ min: 1, max: 200 }),
      (unsorted, shift, span) => {
        const times = [0, ...unsorted.sort((a, b) => a - b)];
        const track = placed(
          times.map((time) => [time, steady]),
          1000,
        );
        const start = FROM + BigInt(shift);
        const segments = layOut(track, between(start, start + BigInt(span)), span * 4);
        for (let tick = shift; tick < shift + span; tick++) {
          const x = (tick - shift) * 4 + 2;
          const here = segments.filter(({ left, right }) => left <= x && x < right);
          const entry = times.findLastIndex((time) => time <= tick);
          expect(here).toMatchObject([
            tick < 0 || tick >= 1000 ? { stretch: pending } : { stretch: steady, entry },
          ]);
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});
