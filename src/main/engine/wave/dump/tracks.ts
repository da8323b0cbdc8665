// What a viewer draws of a series, in a time that depends on the pixels rather than on the changes.
//
// Changes closer together than a pixel are one dense stretch, which only an x or a z interrupts, once a pixel.
import { Stretch, wordsFor, type Ordering, type Time, type Track } from '../../../../shared/wave.ts';
import type { Window } from '../source.ts';
import { nextPause, nextPulse } from './landmarks.ts';
import type { Series } from './series.ts';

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

export function pendingTrack(width: number): Track {
  const values = new Uint32Array(wordsFor(width));
  return {
    width,
    resolution: 1,
    times: Float64Array.of(0),
    stretches: Uint8Array.of(Stretch.pending),
    values,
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

  /** Changes that are drawn as one. Unless they `settle`, the next entry follows within a pixel. */
  const addBurst = (first: number, last: number, settles: boolean): void => {
    const [time, lastTime] = [times[first] - start, times[last] - start];
    if (time >= known) return;
    if (magnitude) {
      let [least, greatest] = [last, last];
      for (let change = first; change < last; change++) {
        if (series.textOf(change) !== undefined) continue;
        const isFirstKnown = series.textOf(least) !== undefined;
        if (isFirstKnown || magnitude(change) < magnitude(least)) least = change;
        if (isFirstKnown || magnitude(change) > magnitude(greatest)) greatest = change;
      }
      add(time, last > first ? Stretch.busy : Stretch.steady, last, least, greatest);
    } else if (settles && lastTime - time < resolution) {
      add(time, last > first ? Stretch.busy : Stretch.steady, last);
    } else {
      add(time, Stretch.dense, first);
      if (settles && lastTime < known) add(lastTime, Stretch.steady, last);
    }
  };

  let change = known > 0 ? series.changeAt(from) : -1;
  add(0, change < 0 ? Stretch.absent : Stretch.steady, change);
  /** The next x or z, as far as is known, which spares most bursts a search. */
  let clearUntil = 0;
  for (change++; known > 0 && change < count && times[change] - start < known; change++) {
    let first = change;
    if (magnitude) while (change + 1 < count && times[change + 1] - times[first] < resolution) change++;
    else change = nextPause(series, first, resolution);
    if (change > first && clearUntil <= first) clearUntil = nextPulse(series, times[first], count, 0);
    for (let time = times[first]; clearUntil < change && first < change;) {
      const pulse = nextPulse(series, time, change, resolution);
      if (pulse === change || times[pulse] - start >= known) break;
      if (pulse > first) addBurst(first, pulse - 1, false);
      add(times[pulse] - start, Stretch.steady, pulse);
      [first, time] = [pulse + 1, times[pulse] + resolution];
    }
    addBurst(first, change, true);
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
  if (series.texts.length > 1) {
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
