// Our waveforms beside a reference. It answers for `reference:NAME` and `difference:NAME` as well as for NAME.
import type { Alignment } from '../../../shared/compare.ts';
import type { SignalInfo } from '../../../shared/design.ts';
import { InputError } from '../../../shared/problem.ts';
import {
  DIFFERENCE,
  REFERENCE,
  Stretch,
  wordsFor,
  type Time,
  type Track,
  type WaveValue,
} from '../../../shared/wave.ts';
import { pacer } from '../system/pace.ts';
import {
  later,
  matchNames,
  referenceName,
  tickAt,
  tickFrom,
  unitAt,
  type Matching,
  type Pair,
} from './alignment.ts';
import { Aligned } from './compare.ts';
import { differenceChanges, DifferenceTiles } from './difference-tiles.ts';
import type { ChangeSearch, WaveSource, Window, Work } from './source.ts';

/** What the window asks of a source, or of a comparison in its place. */
export interface Viewed extends Pick<WaveSource, 'describe' | 'tracks' | 'findChange'> {
  values(signals: readonly string[], time: Time): (WaveValue | undefined)[] | undefined;
}

type Kind = '' | typeof REFERENCE | typeof DIFFERENCE;

const kindOf = (name: string): Kind =>
  ([REFERENCE, DIFFERENCE] as const).find((prefix) => name.startsWith(prefix)) ?? '';

/** A source may have no signal at all, which a glob takes for a mistake. */
const allNames = (source: WaveSource): string[] =>
  source.search('', 1).total > 0 ? source.match(['*']) : [];

/** With an entry before the first, for the time before the reference begins. */
function absentUntil(track: Track, time: number): Track {
  const widened = (values: Uint32Array): Uint32Array =>
    Uint32Array.from([...new Uint32Array(wordsFor(track.width)), ...values]);
  return {
    ...track,
    times: Float64Array.from([0, time, ...track.times.subarray(1)]),
    stretches: Uint8Array.from([Stretch.absent, ...track.stretches]),
    values: widened(track.values),
    texts: track.texts && new Map([...track.texts].map(([entry, text]) => [entry + 1, text])),
    extremes: track.extremes && [widened(track.extremes[0]), widened(track.extremes[1])],
  };
}

export class Comparison implements Viewed {
  readonly aligned: Aligned;
  readonly matching: Matching;

  private readonly ours: WaveSource;
  private readonly reference: WaveSource;
  private readonly tiles: DifferenceTiles;

  constructor(
    ours: WaveSource,
    reference: WaveSource,
    alignment: Alignment,
    onFilled: (error?: unknown) => void,
  ) {
    this.ours = ours;
    this.reference = reference;
    this.aligned = new Aligned(ours, reference, alignment);
    this.matching = matchNames(allNames(ours), allNames(reference), alignment.prefixes);
    this.tiles = new DifferenceTiles(this.aligned, onFilled);
  }

  describe(name: string): SignalInfo {
    const kind = kindOf(name);
    if (kind === '') return this.ours.describe(name);
    const theirs = this.reference.describe(this.pairOf(name)[1]);
    if (kind === REFERENCE || theirs.kind === 'memory') return { ...theirs, path: name };
    return {
      path: name,
      scope: '',
      name,
      width: 1,
      range: { left: 0, right: 0 },
      signed: false,
      kind: 'wire',
    };
  }

  tracks(names: readonly string[], window: Window): Track[] {
    return this.byKind(names, {
      '': (signals) => this.ours.tracks(signals, window),
      [REFERENCE]: (signals) => this.referenceTracks(signals, window),
      [DIFFERENCE]: (signals) => this.tiles.tracks(this.pairsOf(signals), window),
    }) as Track[];
  }

  values(names: readonly string[], time: Time): (WaveValue | undefined)[] {
    const [ourScale, theirScale] = this.aligned.scales;
    const theirTime = tickAt(theirScale, unitAt(ourScale, time));
    return this.byKind<WaveValue>(names, {
      '': (signals) => this.ours.values(signals, time),
      [REFERENCE]: (signals) =>
        this.reference.values(
          this.pairsOf(signals).map(([, name]) => name),
          theirTime,
        ),
      [DIFFERENCE]: (signals) => {
        const { from, to } = this.shared;
        if (time < from || time >= to) return undefined;
        const values = signals.map(() => 0n);
        for (const change of differenceChanges(this.aligned, this.pairsOf(signals), time, time + 1n))
          if (change) values[change.pair] = BigInt(change.value);
        return values;
      },
    });
  }

  async findChange(search: ChangeSearch, work: Work = {}): Promise<Time | undefined> {
    const kind = kindOf(search.signal);
    if (kind === '') return this.ours.findChange(search, work);
    if (kind === DIFFERENCE) return this.findTurn(search, work);
    // A change shows from the first of our ticks that starts with it or after it.
    const [ourScale, theirScale] = this.aligned.scales;
    const isNext = search.direction === 'next';
    const shown = tickAt(theirScale, unitAt(ourScale, isNext ? search.time : search.time - 1n));
    const time = later(0n, isNext ? shown : shown + 1n);
    const found = await this.reference.findChange(
      { ...search, signal: this.pairOf(search.signal)[1], time },
      work,
    );
    const ourTime = found === undefined ? -1n : tickFrom(ourScale, unitAt(theirScale, found));
    return ourTime < 0n ? undefined : ourTime;
  }

  /** The times that both sides know, in our ticks. */
  get shared(): { from: Time; to: Time } {
    const [{ start, end }, [scale]] = [this.aligned.overlap, this.aligned.scales];
    return { from: tickAt(scale, start), to: tickFrom(scale, end) };
  }

  close(): void {
    this.tiles.close();
  }

  private pairOf(name: string): Pair {
    const { path } = this.ours.describe(name.slice(kindOf(name).length));
    const theirs = referenceName(path, this.matching.prefixes);
    if (theirs === undefined) throw new InputError(`"${path}" is outside the scope that is compared`);
    return [path, theirs];
  }

  private pairsOf(names: string[]): Pair[] {
    return names.map((name) => this.pairOf(name));
  }

  private byKind<T>(
    names: readonly string[],
    answer: Record<Kind, (names: string[]) => T[] | undefined>,
  ): (T | undefined)[] {
    const answers = new Map<string, T>();
    for (const kind of new Set(names.map(kindOf))) {
      const asked = [...new Set(names)].filter((name) => kindOf(name) === kind);
      answer[kind](asked)?.forEach((result, position) => answers.set(asked[position], result));
    }
    return names.map((name) => answers.get(name));
  }

  private referenceTracks(names: string[], window: Window): Track[] {
    const [ourScale, theirScale] = this.aligned.scales;
    const origin = unitAt(ourScale, window.from);
    const from = later(0n, tickAt(theirScale, origin));
    const to = later(from + 1n, tickFrom(theirScale, unitAt(ourScale, window.to)));
    const signals = this.pairsOf(names).map(([, name]) => name);
    const plotted = Object.fromEntries(
      names.flatMap((name, position) =>
        window.plotted?.[name] ? [[signals[position], window.plotted[name]]] : [],
      ),
    );
    const [lead, length, ourLength] = [
      unitAt(theirScale, from) - origin,
      theirScale.length,
      ourScale.length,
    ].map(Number);
    return this.reference.tracks(signals, { from, to, pixels: window.pixels, plotted }).map((track) => {
      const times = track.times.map((time) => Math.max(0, (lead + time * length) / ourLength));
      const scaled = { ...track, times, resolution: (track.resolution * length) / ourLength };
      return lead > 0 ? absentUntil(scaled, lead / ourLength) : scaled;
    });
  }

  /** Searches windows of doubling length, away from the time. */
  private async findTurn(
    { signal, time, direction, value }: ChangeSearch,
    work: Work,
  ): Promise<Time | undefined> {
    const pairs = [this.pairOf(signal)];
    const { from, to } = this.shared;
    const isNext = direction === 'next';
    const origin = isNext ? later(time, from) : time > to ? to - 1n : time - 1n;
    const reach = isNext ? to - 1n - origin : origin - from;
    let searched = 0n;
    const pace = pacer(work.signal, () => work.onProgress?.(Number(searched) / Number(reach)));
    for (let length = 4096n; searched < reach; length = length * 32n < reach ? length * 2n : length) {
      const distance = searched + length < reach ? searched + length : reach;
      const [first, last] = isNext
        ? [origin + searched, origin + distance]
        : [origin - distance, origin - searched];
      let found: Time | undefined;
      for (const change of differenceChanges(this.aligned, pairs, first, last + 1n)) {
        if (!change) await pace();
        else if (change.time > first && (value === undefined || value === BigInt(change.value))) {
          found = change.time;
          if (isNext) break;
        }
      }
      if (found !== undefined) return found;
      searched = distance;
    }
    return undefined;
  }
}
