// What a viewer draws of a series, in a time that depends on the pixels rather than on the changes.
//
// Changes closer together than a pixel are one dense stretch. A pyramid of the longest gaps finds where such a
// stretch ends without visiting what is in it.
import { Stretch, type Ordering, type Time, type Track } from '../../../../shared/wave.ts';
import type { Window } from '../source.ts';
import type { Series } from './series.ts';

const FAN_BITS = 4;
const FAN = 2 ** FAN_BITS;

/** Level n holds, for each run of 16^(n + 1) changes, the longest gap after any of them. */
function gapsOf(series: Series): Float32Array[] {
  const { times, count } = series;
  const lowest = new Float32Array(Math.ceil(count / FAN));
  for (let change = 0; change < count; change++) {
    const gap = change + 1 < count ? times[change + 1] - times[change] : Infinity;
    if (gap > lowest[change >>> FAN_BITS]) lowest[change >>> FAN_BITS] = gap;
  }
  const levels = [lowest];
  for (let below = lowest; below.length > 1; levels.push(below)) {
    const level = new Float32Array(Math.ceil(below.length / FAN));
    below.forEach((gap, run) => (level[run >>> FAN_BITS] = Math.max(level[run >>> FAN_BITS], gap)));
    below = level;
  }
  return levels;
}

/** The first change, from `from` on, that holds for at least `ticks`. */
function nextPause(series: Series, from: number, ticks: number): number {
  const { times, count } = series;
  const gaps = (series.gaps ??= gapsOf(series));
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

/** Orders changes by value, closely enough for a plot. */
function magnitudeIn({ values, words, width }: Series, ordering: Ordering): (change: number) => number {
  return (change) => {
    let value = 0;
    for (let word = words - 1; word >= 0; word--) value = value * 2 ** 32 + values[change * words + word];
    const negative = ordering !== 'unsigned' && (values[(change + 1) * words - 1] >>> ((width - 1) % 32)) & 1;
    if (!negative) return value;
    return ordering === 'float' ? 2 ** (width - 1) - value : value - 2 ** width;
  };
}

export function trackOf(series: Series, end: Time, { from, to, pixels }: Window, ordering?: Ordering): Track {
  const { width, words } = series;
  const length = Number(to - from);
  const resolution = 2 ** Math.max(0, Math.floor(Math.log2(Math.max(1, length) / pixels)));
  const known = Math.min(length, Number(end - from));
  const start = series.near(from);
  const { times, count } = series;

  const entries = { times: [] as number[], stretches: [] as Stretch[], changes: [] as number[] };
  const extremes: [number[], number[]] = [[], []];
  const add = (time: number, stretch: Stretch, change: number, least = change, greatest = change): void => {
    entries.times.push(time);
    entries.stretches.push(stretch);
    entries.changes.push(change);
    if (ordering) extremes[0].push(least);
    if (ordering) extremes[1].push(greatest);
  };
  const magnitude = ordering && magnitudeIn(series, ordering);

  let change = known > 0 ? series.changeAt(from) : -1;
  add(0, change < 0 ? Stretch.absent : Stretch.steady, change);
  for (change++; known > 0 && change < count && times[change] - start < known; change++) {
    const [first, time] = [change, times[change] - start];
    if (magnitude) {
      let [least, greatest] = [first, first];
      for (; change + 1 < count && times[change + 1] - times[first] < resolution; change++) {
        if (series.textOf(change + 1) !== undefined) continue;
        if (magnitude(change + 1) < magnitude(least)) least = change + 1;
        if (magnitude(change + 1) > magnitude(greatest)) greatest = change + 1;
      }
      add(time, change > first ? Stretch.busy : Stretch.steady, change, least, greatest);
      continue;
    }
    change = nextPause(series, first, resolution);
    const last = times[change] - start;
    if (last - time < resolution) {
      add(time, change > first ? Stretch.busy : Stretch.steady, change);
    } else {
      add(time, Stretch.dense, first);
      if (last < known) add(last, Stretch.steady, change);
    }
  }
  if (known > 0 && known < length) add(known, Stretch.absent, -1);

  const valuesOf = (changes: number[]): Uint32Array => {
    const values = new Uint32Array(changes.length * words);
    changes.forEach((each, entry) => {
      for (let word = 0; each >= 0 && word < words; word++)
        values[entry * words + word] = series.values[each * words + word];
    });
    return values;
  };
  const texts = new Map<number, string>();
  if (series.textIds) {
    entries.changes.forEach((each, entry) => {
      const text = series.textOf(each);
      if (text !== undefined) texts.set(entry, text);
    });
  }
  return {
    width,
    resolution,
    times: new Float64Array(entries.times),
    stretches: new Uint8Array(entries.stretches),
    values: valuesOf(entries.changes),
    ...(texts.size > 0 && { texts }),
    ...(ordering && { extremes: [valuesOf(extremes[0]), valuesOf(extremes[1])] }),
  };
}
