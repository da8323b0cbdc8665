// Tracks of where pairs of signals differ, worked out a tile at a time between requests.
// Every change of both sides is looked at, so no difference is too narrow to show.
import { Stretch, type Time, type Track } from '../../../shared/wave.ts';
import type { Recording } from './changes.ts';
import { summarise, type Piece } from '../sim/replay/summary.ts';
import { earlier, later, tickAt, tickFrom, unitAt, type Pair } from './alignment.ts';
import type { Aligned } from './compare.ts';
import type { Window } from './source.ts';

const BUCKETS_A_TILE = 256n;
const SLICE_MILLISECONDS = 15;
const MOST_TILES = 16_384;

/** In our ticks. */
interface Span {
  from: Time;
  to: Time;
  bucket: bigint;
}

/** One bit, with an entry for each bucket in which it changes. The first entry is the value on entering. */
interface Tile {
  times: Time[];
  busy: number[];
  values: number[];
}

const spanKey = ({ from, to, bucket }: Span): string => `${from} ${to} ${bucket}`;
const tileKey = (span: Span, [name]: Pair): string => `${spanKey(span)} ${name}`;

/**
 * For each pair: its value at `from`, and its changes before `to`, in our ticks. A tick differs if any part of
 * it does. The changes of one pair are in order. Now and then it yields nothing, so that the caller can pause.
 */
export function* differenceChanges(
  aligned: Aligned,
  pairs: readonly Pair[],
  from: Time,
  to: Time,
): Generator<{ pair: number; time: Time; value: number } | undefined> {
  const [scale] = aligned.scales;
  const { start, end: known } = aligned.overlap;
  const end = earlier(known, unitAt(scale, to));
  /** Where the latest difference began, and where it ended, which is held back in case the next joins it. */
  const latest = pairs.map((): { rise?: Time; fall?: Time } => ({}));
  for (const [first, last] of aligned.windows(later(start, unitAt(scale, from)), end)) {
    // A window takes every pair to agree before it, and says so at once where that is not the case.
    for (const state of latest) if (state.rise !== undefined) state.fall ??= tickFrom(scale, first);
    for (const turn of aligned.turns(pairs, first, last)) {
      if (!turn) {
        yield;
        continue;
      }
      const { pair, unit, differs } = turn;
      const state = latest[pair];
      const time = tickAt(scale, unit);
      if (!differs) state.fall = later(tickFrom(scale, unit), (state.rise ?? time) + 1n);
      else {
        if (state.fall !== undefined && state.fall < time) yield { pair, time: state.fall, value: 0 };
        if (state.fall === undefined || state.fall < time) yield { pair, time, value: 1 };
        latest[pair] = { rise: time };
      }
    }
    const settled = last === end ? tickFrom(scale, last) : tickAt(scale, last);
    for (const [pair, { fall }] of latest.entries()) {
      if (fall === undefined || fall >= settled) continue;
      yield { pair, time: fall, value: 0 };
      latest[pair] = {};
    }
    yield;
  }
}

export class DifferenceTiles {
  private readonly aligned: Aligned;
  private readonly onFilled: (error?: unknown) => void;
  private readonly tiles = new Map<string, Tile>();
  /** What is still lacking for the latest request that lacked anything. The first may be under way. */
  private queue: { key: string; work: Generator<void> }[] = [];
  private timer?: NodeJS.Immediate;

  constructor(aligned: Aligned, onFilled: (error?: unknown) => void) {
    this.aligned = aligned;
    this.onFilled = onFilled;
  }

  tracks(pairs: readonly Pair[], { from, to, pixels }: Window): Track[] {
    const [scale] = this.aligned.scales;
    const overlap = this.aligned.overlap;
    const [start, end] = [tickAt(scale, overlap.start), tickFrom(scale, overlap.end)];
    const resolution = 2 ** Math.max(0, Math.floor(Math.log2(Math.max(1, Number(to - from)) / pixels)));
    const bucket = BigInt(resolution);
    const length = bucket * BUCKETS_A_TILE;
    const origin = from - (from % length);
    const spans: Span[] = [];
    for (let first = origin; first < earlier(to, end); first += length) {
      const span = { from: later(first, start), to: earlier(first + length, end), bucket };
      if (later(span.from, from) < earlier(span.to, to)) spans.push(span);
    }

    if (this.tiles.size > MOST_TILES) this.tiles.clear();
    const underWay = this.queue.at(0);
    const queue = spans.flatMap((span) => {
      const lacking = pairs.filter((pair) => !this.tiles.has(tileKey(span, pair)));
      const key = lacking.map((pair) => tileKey(span, pair)).join('\n');
      if (lacking.length === 0) return [];
      return key === underWay?.key ? underWay : { key, work: this.fill(span, lacking) };
    });
    // The overview asks too. Once it has all of its own, it must not end the work for the rows.
    if (queue.length > 0) this.queue = queue;
    this.work();

    const offsetOf = (time: Time): number => Number(time - origin);
    const recordingOf = ({ times, busy, values }: Tile): Recording => ({
      times: Float64Array.from(times, offsetOf),
      busy: Uint8Array.from(busy),
      values: Uint32Array.from(values),
    });
    return pairs.map((pair) => {
      const pieces = spans.map((span): Piece => {
        const tile = this.tiles.get(tileKey(span, pair));
        return { start: offsetOf(span.from), content: tile ? recordingOf(tile) : Stretch.pending };
      });
      if (spans.length === 0 || from < start) pieces.unshift({ start: 0, content: Stretch.absent });
      if (end < to) pieces.push({ start: offsetOf(end), content: Stretch.absent });
      return summarise(pieces, 1, offsetOf(from), offsetOf(to), resolution);
    });
  }

  close(): void {
    this.queue = [];
  }

  private *fill(span: Span, pairs: Pair[]): Generator<void> {
    const tiles = pairs.map((): Tile => ({ times: [span.from], busy: [0], values: [0] }));
    for (const change of differenceChanges(this.aligned, pairs, span.from, span.to)) {
      if (!change) {
        yield;
        continue;
      }
      const { times, busy, values } = tiles[change.pair];
      const last = times.length - 1;
      const merges = last > 0 && times[last] / span.bucket === change.time / span.bucket;
      const entry = merges || change.time === span.from ? last : last + 1;
      [times[entry], busy[entry], values[entry]] = [change.time, Number(merges), change.value];
    }
    pairs.forEach((pair, position) => this.tiles.set(tileKey(span, pair), tiles[position]));
  }

  /** Works for a slice of time, and again later if need be. Returns whether a tile was finished. */
  private work(): boolean {
    const [deadline, lacking] = [performance.now() + SLICE_MILLISECONDS, this.queue.length];
    while (this.queue.length > 0 && performance.now() < deadline) {
      if (this.queue[0].work.next().done) this.queue.shift();
    }
    if (this.queue.length > 0) this.timer ??= setImmediate(() => this.resume());
    return this.queue.length < lacking;
  }

  private resume(): void {
    this.timer = undefined;
    try {
      if (this.work()) this.onFilled();
    } catch (error) {
      this.onFilled(error);
    }
  }
}
