// Shows that pairs of signals agree over a span by comparing typed arrays, far quicker than walking their changes.
import { wordsFor, type Time } from '../../../shared/wave.ts';
import { tickAt, unitAt, type Scale } from './alignment.ts';
import { Series } from './dump/series.ts';
import type { WaveSource } from './source.ts';

/** Below this, sums of units are exact as floats. */
const EXACT_UNITS = 2n ** 50n;

/** Each signal's changes from `start` up to `end`, or nothing if the source cannot give them in bulk. */
export function* excerptsOf(
  source: WaveSource,
  signals: readonly string[],
  start: Time,
  end: Time,
): Generator<Series, undefined> {
  if (source.excerpt) for (const signal of signals) yield source.excerpt(signal, { start, end });
  if (!source.bulk) return;
  const blocks = [...source.bulk.record(signals, Number(start), Number(end))];
  for (const [position, signal] of signals.entries()) {
    const series = new Series(source.describe(signal).width, { start, end });
    const origin = Number(start);
    series.resize(blocks.reduce((sum, block) => sum + block[position].times.length, 0));
    for (const { times, values } of blocks.map((block) => block[position])) {
      series.values.set(values, series.count * wordsFor(series.width));
      for (let change = 0; change < times.length; change++)
        series.times[series.count++] = times[change] - origin;
    }
    yield series;
  }
}

/** The change that holds at a unit, and what turns the series' times into units after that one. */
function enter(series: Series, scale: Scale, unit: bigint): { change: number; tick: number; lead: number } {
  const time = tickAt(scale, unit);
  return { change: series.changeAt(time), tick: series.near(time), lead: Number(unitAt(scale, time) - unit) };
}

/** A unit, from `from` up to `to`, before which both hold the very same values. */
export function agreeUntil([one, other]: Series[], scales: Scale[], from: bigint, to: bigint): bigint {
  const { words } = one;
  if (
    words !== other.words ||
    [to - from, ...scales.map(({ length }) => length)].some((units) => units > EXACT_UNITS)
  )
    return from;
  const [ours, theirs] = [enter(one, scales[0], from), enter(other, scales[1], from)];
  if (ours.change < 0 || theirs.change < 0) return from;
  const [span, ourLength, theirLength] = [to - from, scales[0].length, scales[1].length].map(Number);
  for (let here = ours.change, there = theirs.change, unit = 0; unit < span;) {
    let differs = one.textOf(here) !== other.textOf(there);
    for (let word = 0; word < words; word++)
      differs ||= one.values[here * words + word] !== other.values[there * words + word];
    if (differs) return from + BigInt(unit);
    const ourNext = ++here < one.count ? (one.times[here] - ours.tick) * ourLength + ours.lead : span;
    const theirNext =
      ++there < other.count ? (other.times[there] - theirs.tick) * theirLength + theirs.lead : span;
    unit = Math.min(ourNext, theirNext);
    if (ourNext !== theirNext && unit < span) return from + BigInt(unit);
  }
  return to;
}
