// The least and the greatest value of a plotted signal in each bucket: the logic that records them, and
// the joining of those records for a track.
//
// Values are recorded as keys, which compare as unsigned numbers whatever the signal's ordering. An entry
// holds three: the last value, and the least and greatest of those that it replaced within its bucket.
import { ones } from '../../../../shared/literal.ts';
import { Stretch, valueAt, wordsFor, type Ordering, type Track } from '../../../../shared/wave.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import type { Observer } from '../../netlist/observer.ts';
import type { Recording } from '../../wave/changes.ts';

function keyNode(observer: Observer, value: NodeId, ordering: Ordering): NodeId {
  if (ordering === 'unsigned') return value;
  const width = observer.width(value);
  const lifted = observer.xor(value, observer.constant(width, 1n << BigInt(width - 1)));
  if (ordering === 'signed') return lifted;
  return observer.mux(observer.slice(value, width - 1, 1), observer.not(value), lifted);
}

function valueOfKey(key: bigint, width: number, ordering: Ordering): bigint {
  const sign = 1n << BigInt(width - 1);
  if (ordering === 'unsigned') return key;
  return ordering === 'float' && key < sign ? key ^ ones(width) : key ^ sign;
}

/** One bit each, but for the two values. `lasted` is 0 if the old value came and went within one tick. */
type Sample = Record<'value' | 'old' | 'changed' | 'merges' | 'lasted', NodeId>;

export function extremesNode(observer: Observer, ordering: Ordering, sample: Sample): NodeId {
  const width = observer.width(sample.value);
  const old = keyNode(observer, sample.old, ordering);
  const bounds = [ones(width), 0n].map((none, isGreatest) => {
    const bound = observer.register(width);
    const [lower, higher] = isGreatest ? [bound.stored, old] : [old, bound.stored];
    const passes = observer.and(sample.lasted, observer.compare('less', lower, higher));
    const widened = observer.mux(passes, old, bound.stored);
    const next = observer.mux(sample.merges, widened, observer.constant(width, none));
    bound.next = observer.mux(sample.changed, next, bound.stored);
    return next;
  });
  return observer.concat([keyNode(observer, sample.value, ordering), ...bounds]);
}

/** `recordings` are of the signal's extremes channel, in time order. The track starts at `from`. */
export function trackExtremes(
  { width, resolution, times, stretches, values }: Track,
  from: number,
  recordings: Recording[],
  ordering: Ordering,
): Track['extremes'] {
  const [words, bits, mask] = [wordsFor(width), BigInt(width), ones(width)];
  const found = new Map<number, [bigint, bigint]>();
  let entry = 0;
  for (const recording of recordings) {
    recording.times.forEach((time, position) => {
      while (entry + 1 < times.length && from + times[entry + 1] <= time) entry++;
      const start = from + times[entry];
      if (stretches[entry] !== Stretch.busy || time < start) return;
      if (time >= start - (start % resolution) + resolution) return;
      const keys = valueAt(recording.values, 3 * width, position);
      const [last, low, high] = [keys & mask, (keys >> bits) & mask, keys >> (2n * bits)];
      const bounds = found.get(entry) ?? [last, last];
      for (const key of [last, low]) if (key < bounds[0]) bounds[0] = key;
      for (const key of [last, high]) if (key > bounds[1]) bounds[1] = key;
      found.set(entry, bounds);
    });
  }
  const extremes: Track['extremes'] = [values.slice(), values.slice()];
  for (const [busy, bounds] of found) {
    bounds.forEach((key, side) => {
      let rest = valueOfKey(key, width, ordering);
      for (let word = 0; word < words; word++, rest >>= 32n)
        extremes[side][busy * words + word] = Number(rest & 0xffffffffn);
    });
  }
  return extremes;
}
