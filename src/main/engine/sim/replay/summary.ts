// Joins the recordings that cover a window into a track with at most one entry a bucket.
import { Stretch, wordsFor, type Track } from '../../../../shared/wave.ts';
import { firstWhere } from '../../../../shared/bisect.ts';
import type { Recording } from '../../wave/changes.ts';

/** From `start` to the next piece. A recording's first entry is the value on entering, at `start`. */
export interface Piece {
  start: number;
  content: Recording | typeof Stretch.pending | typeof Stretch.absent;
}

/** The position of the first time, from `low` on, that is at least `time`. */
function firstAtLeast(times: Float64Array, time: number, low: number): number {
  return firstWhere(low, times.length, (position) => times[position] >= time);
}

/** Buckets are `resolution` ticks long, and no shorter than those of the recordings. */
export function summarise(
  pieces: Piece[],
  width: number,
  from: number,
  to: number,
  resolution: number,
): Track {
  const words = wordsFor(width);
  const capacity = Math.ceil((to - from) / resolution) + 2 * pieces.length + 2;
  const [times, stretches, values] = [
    new Float64Array(capacity),
    new Uint8Array(capacity),
    new Uint32Array(capacity * words),
  ];
  let count = 0;
  const bucketOf = (time: number): number => time - (time % resolution);
  const known = (): boolean => count > 0 && stretches[count - 1] <= Stretch.busy;

  const add = (time: number, stretch: Stretch, value?: Uint32Array): void => {
    if (value && count > 1 && known() && bucketOf(from + times[count - 1]) === bucketOf(time)) {
      // A second change in the bucket, from the next recording.
      count--;
      return add(time, Stretch.busy, value);
    }
    const start = Math.max(0, (stretch === Stretch.busy ? bucketOf(time) : time) - from);
    times[count] = Math.max(start, count > 0 ? times[count - 1] : 0);
    stretches[count] = stretch;
    if (value) values.set(value, count * words);
    count++;
  };

  for (const { start, content } of pieces) {
    if (typeof content === 'number') {
      if (count === 0 || stretches[count - 1] !== content) add(start, content);
      continue;
    }
    const valueOf = (entry: number): Uint32Array =>
      content.values.subarray(entry * words, (entry + 1) * words);
    let entry = Math.max(1, firstAtLeast(content.times, from + 1, 0));
    const entering = valueOf(entry - 1);
    if (!known() || entering.some((word, position) => word !== values[(count - 1) * words + position])) {
      add(start, Stretch.steady, entering);
    }
    while (entry < content.times.length && bucketOf(content.times[entry]) < to) {
      const time = content.times[entry];
      const next = firstAtLeast(content.times, bucketOf(time) + resolution, entry);
      const several = next - entry > 1 || content.busy[entry] === 1;
      if (several || time < to) add(time, several ? Stretch.busy : Stretch.steady, valueOf(next - 1));
      entry = next;
    }
  }
  return {
    width,
    resolution,
    times: times.slice(0, count),
    stretches: stretches.slice(0, count),
    values: values.slice(0, count * words),
  };
}
