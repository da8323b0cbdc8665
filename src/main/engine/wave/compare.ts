// Finds where two waveforms differ, over the times that both know, by walking through the changes of both
// wherever they cannot be shown to agree.
import type { Alignment } from '../../../shared/compare.ts';
import type { SignalInfo } from '../../../shared/design.ts';
import type { Time, WaveValue } from '../../../shared/wave.ts';
import { pacer } from '../system/pace.ts';
import { agreeUntil, excerptsOf } from './agreement.ts';
import {
  commonScales,
  earlier,
  later,
  tickAt,
  tickFrom,
  unitAt,
  type Pair,
  type Scale,
} from './alignment.ts';
import type { Change, WaveSource, Work } from './source.ts';

export { matchNames, type Matching, type Pair } from './alignment.ts';

export type CompareOptions = Omit<Alignment, 'prefixes'> & Work;

export interface Difference {
  pair: Pair;
  /** The tick of the first source in which it starts. */
  time: Time;
  /** The very moment: `count` times 10^`exponent` seconds. */
  exact: { count: bigint; exponent: number };
  values: [WaveValue, WaveValue];
}

/** A pair, by its position in the list, starts or stops differing. */
export interface Turn {
  unit: bigint;
  pair: number;
  differs: boolean;
  values: [WaveValue, WaveValue];
}

/** Pairs that are walked through together. */
const BATCH = 256;
const CHANGES_A_BREATH = 2048;
/** A quiet window gives no chance to breathe, so windows grow beyond this share of the whole only if quick. */
const SURE_SHARE = 16n;
const QUICK_MILLISECONDS = 50;

function equalWhereKnown(values: WaveValue[]): boolean {
  const digits = values.map((value) => (typeof value === 'string' ? value : value.toString(2)));
  const width = Math.max(...digits.map(({ length }) => length));
  const [one, other] = digits.map((text) => text.padStart(width, '0'));
  return [...one].every((digit, bit) => !/^(01|10)$/.test(digit + other[bit]));
}

/** Two sources on one scale of time, whose units divide the ticks of both. */
export class Aligned {
  readonly sources: [WaveSource, WaveSource];
  readonly scales: [Scale, Scale];
  readonly exponent: number;
  private readonly ignoreUnknown: boolean;

  constructor(ours: WaveSource, reference: WaveSource, { offset = 0n, ignoreUnknown = false }: Alignment) {
    const { exponent, scales } = commonScales(ours.timebase, reference.timebase, offset);
    this.sources = [ours, reference];
    this.scales = scales;
    this.exponent = exponent;
    this.ignoreUnknown = ignoreUnknown;
  }

  /** The units that both know. Empty unless `start < end`. */
  get overlap(): { start: bigint; end: bigint } {
    const units = (edge: 'start' | 'end'): bigint[] =>
      this.sources.map((source, side) => unitAt(this.scales[side], source[edge]));
    return { start: units('start').reduce(later), end: units('end').reduce(earlier) };
  }

  /**
   * The turns between two units of the overlap, taking all pairs to agree before. An event that only one side
   * has turns twice in one unit. Now and then it yields nothing, so that the caller can pause.
   * The turns of a pair that is not wanted may be left out.
   */
  *turns(
    pairs: readonly Pair[],
    from: bigint,
    to: bigint,
    isWanted: (pair: Pair) => boolean = () => true,
  ): Generator<Turn | undefined> {
    const suspects = yield* this.suspects(pairs, from, to, isWanted);
    const walked = [...suspects.keys()];
    if (walked.length === 0) return;
    const start = [...suspects.values()].reduce(earlier);
    for (const turn of this.walk(
      walked.map((pair) => pairs[pair]),
      start,
      to,
    )) {
      yield turn && { ...turn, pair: walked[turn.pair] };
      if (!turn && !walked.some((pair) => isWanted(pairs[pair]))) return;
    }
  }

  /** Windows that follow each other between two units. Each is as long as the last one's time allows. */
  *windows(from: bigint, to: bigint): Generator<[bigint, bigint]> {
    const ticks = this.sources.map(
      ({ timebase }, side) => this.scales[side].length * BigInt(timebase.ticksPerCycle),
    );
    let length = later(ticks.reduce(later) * 4096n, (to - from) / 4096n);
    for (let start = from; start < to;) {
      const [end, started] = [earlier(start + length, to), performance.now()];
      yield [start, end];
      start = end;
      const hasRun = this.sources.some(({ timebase }) => !timebase.clockless);
      if (performance.now() - started < QUICK_MILLISECONDS || (!hasRun && length * SURE_SHARE < to - from))
        length *= 2n;
    }
  }

  /** What to ask one side, for two units. Starting a tick early tells an event from the value on entering. */
  private request(
    side: number,
    pairs: readonly Pair[],
    from: bigint,
    to: bigint,
  ): Parameters<WaveSource['changes']> {
    const first = later(this.sources[side].start, tickAt(this.scales[side], from) - 1n);
    return [pairs.map((pair) => pair[side]), first, tickFrom(this.scales[side], to)];
  }

  /** The positions of the pairs that may differ, each with a unit before which it does not. */
  private *suspects(
    pairs: readonly Pair[],
    from: bigint,
    to: bigint,
    isWanted: (pair: Pair) => boolean,
  ): Generator<undefined, Map<number, bigint>> {
    const { sources, scales } = this;
    const requests = [0, 1].map((side) => this.request(side, pairs, from, to));
    const suspects = new Map<number, bigint>();
    const isInStep = scales[0].length === scales[1].length && scales[1].shift === 0n;
    if (isInStep && sources.every((source) => source.digests)) {
      const [ours, theirs] = sources.map((source, side) => source.digests?.(...requests[side]));
      for (const [position, pair] of pairs.entries())
        if (isWanted(pair) && ours?.[position] !== theirs?.[position]) suspects.set(position, from);
      return suspects;
    }
    const streams = sources.map((source, side) => excerptsOf(source, ...requests[side]));
    for (const [position, pair] of pairs.entries()) {
      const [ours, theirs] = streams.map((stream) => stream.next().value);
      if (!isWanted(pair)) continue;
      // An event at the very start looks like the value on entering.
      const isEvent = sources.some((source, side) => source.describe(pair[side]).type === 'event');
      const unit = ours && theirs && !isEvent ? agreeUntil([ours, theirs], scales, from, to) : from;
      if (unit < to) suspects.set(position, unit);
      yield;
    }
    return suspects;
  }

  private *walk(pairs: readonly Pair[], from: bigint, to: bigint): Generator<Turn | undefined> {
    const infos = this.sources.map((source, side) => pairs.map((pair) => source.describe(pair[side])));
    const unknown = ({ width, type }: SignalInfo): string => (type === 'string' ? '' : 'x'.repeat(width));
    const values = infos.map((side): WaveValue[] => side.map(unknown));
    const types = infos[0].map(({ type }, pair) => type ?? infos[1][pair].type);
    const differing = pairs.map(() => false);
    /** By pair: a bit for each side that changed in this unit. */
    const moved = new Uint8Array(pairs.length);
    let touched = [...pairs.keys()];

    const streams = this.sources.map((source, side) =>
      source.changes(...this.request(side, pairs, from, to))[Symbol.iterator](),
    );
    const heads: (Change | undefined)[] = [undefined, undefined];
    const units = [to, to];
    const pull = (side: number): void => {
      const change = (heads[side] = streams[side].next().value as Change | undefined);
      units[side] = change ? unitAt(this.scales[side], change.time) : to;
    };

    try {
      [0, 1].forEach(pull);
      let count = 0;
      for (let unit = from; unit < to; unit = earlier(units[0], units[1])) {
        for (let side = 0; side < 2; side++) {
          for (; units[side] <= unit; pull(side), count++) {
            const { signal, value, time } = heads[side] as Change;
            values[side][signal] = value;
            if (unit > from && moved[signal] === 0) touched.push(signal);
            if (unit > from || (units[side] === unit && time > this.sources[side].start))
              moved[signal] |= 1 << side;
          }
        }
        for (const pair of touched) {
          const [ours, theirs, sides] = [values[0][pair], values[1][pair], moved[pair]];
          moved[pair] = 0;
          if (types[pair] === 'event') {
            if (sides !== 1 && sides !== 2) continue;
            for (const differs of [true, false])
              yield { unit, pair, differs, values: sides === 1 ? [1n, 0n] : [0n, 1n] };
            continue;
          }
          const isLenient = this.ignoreUnknown && types[pair] !== 'string';
          const differs = ours !== theirs && !(isLenient && equalWhereKnown([ours, theirs]));
          if (differs !== differing[pair]) yield { unit, pair, differs, values: [ours, theirs] };
          differing[pair] = differs;
        }
        touched = [];
        if (count < CHANGES_A_BREATH) continue;
        count = 0;
        yield undefined;
      }
    } finally {
      for (const stream of streams) stream.return?.();
    }
  }
}

/** Each pair's first difference, earliest first. With `earliestOnly`, it looks no further than the best so far. */
async function scan(
  aligned: Aligned,
  pairs: readonly Pair[],
  { signal, onProgress }: Work,
  earliestOnly: boolean,
): Promise<Difference[]> {
  const { start, end } = aligned.overlap;
  const found: Difference[] = [];
  let [limit, done] = [end, 0];
  const pace = pacer(signal, () => onProgress?.(done / pairs.length));
  for (let first = 0; first < pairs.length; first += BATCH) {
    let batch = pairs.slice(first, first + BATCH);
    const agreeing = new Set(batch);
    const size = batch.length;
    for (const [from, to] of aligned.windows(start, limit)) {
      done = first + (size * Number(from - start)) / Number(limit - start);
      for (const turn of aligned.turns(batch, from, to, (pair) => agreeing.has(pair))) {
        if (!turn) await pace();
        else if (agreeing.delete(batch[turn.pair])) {
          const exact = { count: turn.unit, exponent: aligned.exponent };
          found.push({
            pair: batch[turn.pair],
            time: tickAt(aligned.scales[0], turn.unit),
            exact,
            values: turn.values,
          });
          if (earliestOnly) limit = turn.unit;
          if (earliestOnly || agreeing.size === 0) break;
        }
      }
      await pace();
      if (agreeing.size === 0 || limit <= to) break;
      // Another list of signals means compiling again for a run, so it is shortened only by halves.
      if (agreeing.size <= batch.length / 2) batch = [...agreeing];
    }
  }
  const byPair = new Map(found.map((difference) => [difference.pair, difference]));
  return pairs
    .flatMap((pair) => byPair.get(pair) ?? [])
    .sort((one, other) => Number(one.exact.count - other.exact.count));
}

/** The first difference of each pair that has one: earliest first, and otherwise in the order of the pairs. */
export function firstDifferences(
  aligned: Aligned,
  pairs: readonly Pair[],
  work: Work = {},
): Promise<Difference[]> {
  return scan(aligned, pairs, work, false);
}

/** The earliest difference of any pair, over the times that both sources know. */
export async function firstDifference(
  ours: WaveSource,
  reference: WaveSource,
  pairs: readonly Pair[],
  options: CompareOptions = {},
): Promise<Difference | undefined> {
  return (await scan(new Aligned(ours, reference, options), pairs, options, true)).at(0);
}
