import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  between,
  confined,
  endOf,
  panned,
  pxToTime,
  resized,
  timeToPx,
} from '../../../src/renderer/store/viewport.ts';

const origins = fc.bigInt(0n, 2n ** 80n);

it('tells single ticks apart at any distance from time 0', async () => {
  await fc.assert(
    fc.property(origins, fc.nat(99), (origin, tick) => {
      const viewport = between(origin, origin + 100n);
      expect(timeToPx(viewport, origin + BigInt(tick), 1000)).toBeCloseTo(tick * 10);
      expect(pxToTime(viewport, tick * 10 + 5, 1000)).toBe(origin + BigInt(tick));
    }),
    { seed: 1 },
  );
});

it('zooms about the anchor', async () => {
  await fc.assert(
    fc.property(origins, fc.nat(1000), fc.integer({ min: 1, max: 1e9 }), (origin, tick, span) => {
      const zoomed = resized(between(origin, origin + 1000n), span, tick / 1000);
      expect(timeToPx(zoomed, origin + BigInt(tick), 1000)).toBeCloseTo(tick);
    }),
    { seed: 2 },
  );
});

it('adds up pans of less than a tick', () => {
  let viewport = between(2n ** 60n, 2n ** 60n + 4n);
  for (let step = 0; step < 8; step++) viewport = panned(viewport, -0.25);
  expect(viewport).toEqual(between(2n ** 60n - 2n, 2n ** 60n + 2n));
});

it('keeps some of the run in sight, and nothing before it', async () => {
  await fc.assert(
    fc.property(fc.bigInt(-5000n, 5000n), fc.bigInt(10n, 3000n), fc.bigInt(1n, 3000n), (from, span, end) => {
      const viewport = confined(between(from, from + span), end);
      expect(viewport.span).toBe(Number(span));
      expect(viewport.origin >= 0n && viewport.origin < end).toBe(true);
      if (from >= 0n && from + span <= end) expect(endOf(viewport)).toBe(from + span);
    }),
    { seed: 3 },
  );
});
