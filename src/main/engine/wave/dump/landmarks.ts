// Finds the pauses and the unknown values among a series' changes, without visiting those in between.
import { firstWhere } from '../../../../shared/bisect.ts';
import { finished } from '../../system/steps.ts';
import type { Landmarks, Series } from './series.ts';

const FAN_BITS = 4;
const FAN = 2 ** FAN_BITS;
const RUNS_A_BREATH = 2 ** 14;

function longestGaps({ times, count }: Series, gaps: Float32Array, from: number, to: number): void {
  for (let run = from; run < to; run++) {
    let longest = 0;
    for (let change = run * FAN, end = Math.min(change + FAN, count - 1); change < end; change++)
      longest = Math.max(longest, times[change + 1] - times[change]);
    gaps[run] = longest;
  }
}

/** It yields now and then, so that the caller can pause. */
export function* survey(series: Series): Generator<void, Landmarks> {
  const lowest = new Float32Array(Math.ceil(series.count / FAN));
  for (let run = 0; run < lowest.length; run += RUNS_A_BREATH) {
    longestGaps(series, lowest, run, Math.min(lowest.length, run + RUNS_A_BREATH));
    yield;
  }
  lowest[lowest.length - 1] = Infinity;
  const landmarks: Landmarks = { gaps: [lowest], unknown: [], floating: [] };
  for (let below = lowest; below.length > 1; landmarks.gaps.push(below)) {
    const level = new Float32Array(Math.ceil(below.length / FAN));
    for (let run = 0; run < below.length; run++)
      level[run >>> FAN_BITS] = Math.max(level[run >>> FAN_BITS], below[run]);
    below = level;
  }
  const lists = series.texts.map((text) => {
    if (!/^[01xzuwhl-]+$/.test(text)) return undefined;
    return /[xuw-]/.test(text) ? landmarks.unknown : text.includes('z') ? landmarks.floating : undefined;
  });
  const { textIds } = series;
  for (let change = 0; change < Math.min(series.count, textIds.length); change++)
    lists[textIds[change]]?.push(change);
  return landmarks;
}

const landmarksOf = (series: Series): Landmarks => (series.landmarks ??= finished(survey(series)));

/** The first change, from `from` on, that holds for at least `ticks`. */
export function nextPause(series: Series, from: number, ticks: number): number {
  const { times, count } = series;
  const { gaps } = landmarksOf(series);
  let change = from;
  while (change + 1 < count && times[change + 1] - times[change] < ticks) {
    change++;
    for (let level = 0, run = change; run % FAN === 0 && level < gaps.length; level++) {
      run /= FAN;
      for (const size = FAN ** (level + 1); gaps[level][run] < ticks;) {
        change += size;
        if (++run % FAN === 0) break;
      }
    }
  }
  return change;
}

/**
 * The first change, at the offset `time` or later and before the change `end`, to a value with x or z, or else
 * `end`. An x that follows a z within `ticks` is taken in its place.
 */
export function nextPulse(series: Series, time: number, end: number, ticks: number): number {
  const { times } = series;
  const firstOf = (list: number[]): number =>
    Math.min(end, list.at(firstWhere(0, list.length, (each) => times[list[each]] >= time)) ?? end);
  const landmarks = landmarksOf(series);
  const [unknown, floating] = [firstOf(landmarks.unknown), firstOf(landmarks.floating)];
  if (unknown <= floating) return unknown;
  return unknown < end && times[unknown] - times[floating] < ticks ? unknown : floating;
}
