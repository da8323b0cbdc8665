// How good a trace network is: how many signals it reaches, and how much of a random selection it can carry.
import type { MatchCurve } from '../../../../shared/overlay.ts';
import { NONE } from '../../fabric/graph.ts';
import { randomSource, shuffled } from '../../system/random.ts';
import type { Steps } from '../../system/steps.ts';
import { matchSignalsToPins, type Reach } from './matching.ts';

const POINTS = 10;

export const treesOf = ({ first }: Reach, signal: number): number => first[signal + 1] - first[signal];

/** Selections are drawn from the signals that are connected, at each tenth of the pins, as in the paper. */
export function* matchCurves(
  reach: Reach,
  connectivities: number[],
  trials: number,
  seed: number,
): Steps<MatchCurve[]> {
  const connected = [...reach.first.keys()].filter((signal) => treesOf(reach, signal) > 0);
  const tenths = Array.from({ length: POINTS }, (_, index) =>
    Math.round(((index + 1) * reach.pinCount) / POINTS),
  );
  const sizes = [...new Set(tenths.map((size) => Math.min(size, connected.length)))];
  const curves: MatchCurve[] = [];
  for (const connectivity of connectivities) {
    const random = randomSource(seed);
    const points: MatchCurve['points'] = [];
    for (const requested of sizes) {
      let [total, whole] = [0, 0];
      for (let trial = 0; trial < trials; trial++) {
        const pins = matchSignalsToPins(reach, shuffled(connected, random, requested), { connectivity });
        const { length } = pins.filter((pin) => pin !== NONE);
        total += length;
        whole += Number(length === requested);
        yield (curves.length + (points.length + trial / trials) / sizes.length) / connectivities.length;
      }
      points.push({ requested, matched: total / trials, whole: whole / trials });
    }
    curves.push({ connectivity, points });
  }
  return curves;
}
