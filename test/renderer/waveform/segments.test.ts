import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { between } from '../../../src/renderer/store/viewport.ts';
import { samplesOf } from '../../../src/renderer/waveform/paintPlot.ts';
import { entriesInSight, layOut, narrowTexts } from '../../../src/renderer/waveform/segments.ts';
import { edgeNear } from '../../../src/renderer/waveform/snap.ts';
import { Stretch } from '../../../src/shared/wave.ts';

const { steady, busy, pending, absent, dense } = Stretch;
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
  expect(outline(layOut(track, between(FROM, FROM + 100n), 100, 2)).slice(1, -1)).toEqual([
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
  expect(outline(layOut(track, between(FROM, FROM + 10n ** 9n), 100, 2))).toContainEqual([busy, 50, 50]);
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
        const segments = layOut(track, between(start, start + BigInt(span)), span * 4, 2);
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

it('keeps a pulse that is too narrow for a float', () => {
  const track = placed(
    [
      [0, steady],
      [2 ** 59, busy],
    ],
    2 ** 60,
  );
  expect(outline(layOut(track, between(FROM, FROM + 2n ** 60n), 100, 2))).toContainEqual([busy, 50, 50]);
});

it('draws a dense stretch as busy all the way to the next entry', () => {
  const track = placed(
    [
      [0, steady],
      [20, dense],
      [60, steady],
    ],
    100,
  );
  expect(outline(layOut(track, between(FROM, FROM + 100n), 100, 2))).toContainEqual([busy, 20, 60]);
});

it('finds the unknown values that are too brief for a shape of their own, and no others', () => {
  const track = placed(
    [
      [0, steady],
      [100, dense],
      [300, steady],
      [301, dense],
      [500, busy],
      [509, steady],
      [700, steady],
      [900, steady],
    ],
    1000,
    8,
  );
  Object.assign(track.track, {
    texts: new Map([
      [2, 'x'],
      [4, 'z'],
      [6, 'x'],
    ]),
  });
  const narrow = (from) =>
    narrowTexts(track, between(FROM + from, FROM + 1000n), 100, 2).map(({ entry }) => entry);
  expect([narrow(0n), narrow(400n)]).toEqual([[2, 4], [4]]);
});

it('snaps to the nearest edge within reach, but not to the ends of what is known', () => {
  const track = placed(
    [
      [0, steady],
      [20, steady],
      [28, steady],
      [70, absent],
    ],
    100,
  );
  const edges = [2, 16, 25, 40, 69].map((x) => edgeNear(track, between(FROM, FROM + 100n), 100, x));
  expect(edges).toEqual([undefined, FROM + 20n, FROM + 28n, undefined, undefined]);
});

it('plots the spikes within a bucket, and leaves out what is unknown', () => {
  const plotted = placed(
    [
      [0, steady],
      [20, busy],
      [60, steady],
    ],
    100,
  );
  Object.assign(plotted.track, {
    width: 8,
    values: Uint32Array.of(1, 2, 0),
    extremes: [Uint32Array.of(1, 0x80, 0), Uint32Array.of(1, 0x7f, 0)],
    texts: new Map([[2, 'xxxxxxxx']]),
  });
  const entries = entriesInSight(plotted, between(FROM, FROM + 100n), 100);
  expect(samplesOf(plotted.track, entries, { width: 8, radix: 'signedFixed', fraction: 1 })).toEqual([
    { left: 0, right: 20, value: 0.5, least: 0.5, greatest: 0.5 },
    { left: 20, right: 60, value: 1, least: -64, greatest: 63.5 },
  ]);
});
