// Turns a place on the canvas into a time, which is that of an edge if the row there has one nearby.
import { Stretch, type Time } from '../../shared/wave.ts';
import { sampleTimeAt, ticksPerCycle } from '../store/view.ts';
import { pxToTime, type Viewport } from '../store/viewport.ts';
import { entryAt, scaleOf, type PlacedTrack } from './segments.ts';

const SNAP_PX = 6;
/** In a narrower cycle a click cannot mean one tick, so it means the cycle. */
const AIMABLE_CYCLE_PX = 40;

/** Where the nearest entry starts. The change itself may be up to the track's resolution later. */
export function edgeNear(
  placed: PlacedTrack,
  viewport: Viewport,
  width: number,
  x: number,
): Time | undefined {
  const { times, stretches } = placed.track;
  const pxAt = scaleOf(placed, viewport, width);
  const under = entryAt(placed.track, pxAt, x);
  const distance = (entry: number): number => Math.abs(pxAt(times[entry]) - x);
  const isKnown = (entry: number): boolean =>
    stretches[entry] !== Stretch.pending && stretches[entry] !== Stretch.absent;
  const nearest = [under, under + 1]
    .filter((entry) => entry > 0 && entry < times.length && isKnown(entry) && distance(entry) <= SNAP_PX)
    .sort((one, other) => distance(one) - distance(other))
    .at(0);
  return nearest === undefined ? undefined : placed.from + BigInt(Math.round(times[nearest]));
}

/** What the pointer means at `x`, given the edge that it is near, if any. */
export function aimedTime(viewport: Viewport, width: number, x: number, edge?: Time): Time {
  const time = edge ?? pxToTime(viewport, Math.max(0, x), width);
  return (ticksPerCycle() / viewport.span) * width >= AIMABLE_CYCLE_PX ? time : sampleTimeAt(time);
}
