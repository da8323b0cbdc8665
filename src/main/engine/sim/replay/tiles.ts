// Waveforms for a viewer, recomputed on demand and kept in tiles.
//
// A tile is 1,024 buckets of one signal. Quick tiles are replayed on the spot; the others fill in on all
// cores. Zooming out stops enlarging tiles where one takes a moment to replay, and joins those instead.
import { Stretch, valueAt, type Ordering, type Track } from '../../../../shared/wave.ts';
import { describeWave, extremesChannel } from './channels.ts';
import { trackExtremes } from './extremes.ts';
import { ReplayPool } from './pool.ts';
import type { Recording } from '../../wave/changes.ts';
import { joinStretches, type ReplayJob } from './replay.ts';
import { endOfRun, type Run } from './run.ts';
import { summarise, type Piece } from './summary.ts';

const BUCKETS_A_TILE = 1024;
const LONGEST_TILE_MILLISECONDS = 200;
/** The most that a request may be expected to take, for it to be replayed on the spot. */
const QUICK_MILLISECONDS = 30;
const CACHE_BYTES = 96 * 2 ** 20;
const TILE_OVERHEAD = 800;

interface Span {
  bucketBits: number;
  start: number;
}

interface Tile {
  recording: Recording;
  /** Short of a whole tile where the run had gone no further. */
  end: number;
  lastWanted: number;
}

const spanLength = (bucketBits: number): number => BUCKETS_A_TILE * 2 ** bucketBits;
const spanKey = ({ bucketBits, start }: Span): string => `${bucketBits} ${start}`;
const tileBytes = ({ recording: { times, busy, values } }: Tile): number =>
  times.byteLength + busy.byteLength + values.byteLength + TILE_OVERHEAD;

export class WaveTiles {
  private readonly simulation: Run;
  private readonly onFilled: (error?: unknown) => void;
  private readonly pool = new ReplayPool();
  /** By span and signal. */
  private readonly tiles = new Map<string, Tile>();
  private bytes = 0;
  private requests = 0;
  /** What the latest request still lacks, and the spans that are being replayed. */
  private queue: { span: Span; signals: string[] }[] = [];
  private underWay = new Set<string>();
  /** Fixed once a long run has shown its speed, so that tiles stay reusable. */
  private coarsestBits?: number;

  constructor(simulation: Run, onFilled: (error?: unknown) => void) {
    this.simulation = simulation;
    this.onFilled = onFilled;
  }

  /** Times are ticks. What is not ready is `pending`, and `onFilled` says when to ask again. */
  tracks(
    signals: readonly string[],
    from: number,
    to: number,
    pixels: number,
    plotted: Record<string, Ordering> = {},
  ): Track[] {
    const { netlist, timebase, cyclesPerMillisecond } = this.simulation;
    const runEnd = this.runEnd;
    const end = Math.min(to, runEnd);
    const resolution = 2 ** Math.max(0, Math.floor(Math.log2(Math.max(1, to - from) / pixels)));
    const bucketBits = this.bitsFor(Math.log2(resolution));
    const length = spanLength(bucketBits);
    const spans: Span[] = [];
    for (let start = from - (from % length); from < end && start < end; start += length)
      spans.push({ bucketBits, start });

    this.requests++;
    const orderings = new Map(Object.entries(plotted));
    const channelsOf = (signal: string): string[] => {
      const ordering = orderings.get(signal);
      return ordering && resolution > 1 ? [signal, extremesChannel(signal, ordering)] : [signal];
    };
    const channels = [...new Set(signals.flatMap(channelsOf))];
    const lacking = (span: Span): string[] =>
      channels.filter((signal) => (this.tile(span, signal)?.end ?? 0) < Math.min(span.start + length, end));
    this.queue = spans
      .map((span) => ({ span, signals: lacking(span) }))
      .filter((wanted) => wanted.signals.length > 0);
    const ticks = this.queue.reduce((sum, { span }) => sum + Math.min(length, runEnd - span.start), 0);
    if (ticks / timebase.ticksPerCycle <= QUICK_MILLISECONDS * cyclesPerMillisecond) {
      for (const { span, signals: names } of this.queue.splice(0)) {
        const job = this.job(span, names);
        this.store(span, names, job, joinStretches(job, this.simulation.history.replay(job)));
      }
    }
    this.dispatch();

    return signals.map((signal) => {
      const pieces = spans.flatMap((span): Piece[] => {
        const tile = this.tile(span, signal);
        if (!tile || tile.end <= from) return [{ start: span.start, content: Stretch.pending }];
        const recorded = { start: span.start, content: tile.recording };
        return tile.end < Math.min(span.start + length, end)
          ? [recorded, { start: tile.end, content: Stretch.pending }]
          : [recorded];
      });
      if (runEnd < to || pieces.length === 0) pieces.push({ start: runEnd, content: Stretch.absent });
      const track = summarise(pieces, describeWave(netlist, signal).width, from, to, resolution);
      const ordering = orderings.get(signal);
      if (!ordering) return track;
      const bounds = spans.flatMap(
        (span) => this.tile(span, extremesChannel(signal, ordering))?.recording ?? [],
      );
      return { ...track, extremes: trackExtremes(track, from, bounds, ordering) };
    });
  }

  /** Undefined after the end of the run. */
  values(signals: readonly string[], time: number): bigint[] | undefined {
    if (time >= this.runEnd) return undefined;
    const { history } = this.simulation;
    const job = history.job(signals, time, time + 1);
    const [entering] = history.replay(job);
    return entering.map(({ values }, signal) => valueAt(values, job.recorder.signals[signal].width, 0));
  }

  /** For when the run changes from a time on. */
  forgetFrom(time: number): void {
    this.drop((tile) => tile.end > time);
    this.queue = [];
    this.underWay = new Set();
  }

  close(): void {
    this.queue = [];
    this.pool.close();
  }

  private get runEnd(): number {
    return endOfRun(this.simulation);
  }

  private bitsFor(wished: number): number {
    const { cyclesPerMillisecond, timebase } = this.simulation;
    const longest = LONGEST_TILE_MILLISECONDS * cyclesPerMillisecond * timebase.ticksPerCycle;
    if (
      this.coarsestBits === undefined &&
      this.runEnd > longest &&
      wished > 0 &&
      spanLength(wished) > longest
    ) {
      this.coarsestBits = Math.max(0, Math.floor(Math.log2(longest / BUCKETS_A_TILE)));
    }
    return Math.min(wished, this.coarsestBits ?? wished);
  }

  private tile(span: Span, signal: string): Tile | undefined {
    const tile = this.tiles.get(`${spanKey(span)} ${signal}`);
    if (tile) tile.lastWanted = this.requests;
    return tile;
  }

  private job({ bucketBits, start }: Span, signals: string[]): ReplayJob {
    return this.simulation.history.job(
      signals,
      start,
      Math.min(start + spanLength(bucketBits), this.runEnd),
      bucketBits,
    );
  }

  private store(span: Span, signals: string[], job: ReplayJob, recordings: Recording[]): void {
    signals.forEach((signal, position) => {
      const [old, tile] = [
        this.tile(span, signal),
        { recording: recordings[position], end: job.to, lastWanted: this.requests },
      ];
      this.bytes += tileBytes(tile) - (old ? tileBytes(old) : 0);
      this.tiles.set(`${spanKey(span)} ${signal}`, tile);
    });
    if (this.bytes > CACHE_BYTES) this.drop((tile) => tile.lastWanted < this.requests);
  }

  private drop(unwanted: (tile: Tile) => boolean): void {
    for (const [key, tile] of this.tiles) {
      if (!unwanted(tile)) continue;
      this.bytes -= tileBytes(tile);
      this.tiles.delete(key);
    }
  }

  private dispatch(): void {
    const { underWay } = this;
    while (this.pool.hasRoom) {
      const next = this.queue.findIndex(({ span }) => !underWay.has(spanKey(span)));
      if (next < 0) return;
      const [{ span, signals }] = this.queue.splice(next, 1);
      const job = this.job(span, signals);
      underWay.add(spanKey(span));
      this.pool.run(job).then((recordings) => {
        underWay.delete(spanKey(span));
        if (underWay === this.underWay) this.store(span, signals, job, recordings);
        // The viewer asks again for whatever this span still lacks.
        this.queue = this.queue.filter((wanted) => spanKey(wanted.span) !== spanKey(span));
        this.dispatch();
        this.onFilled();
      }, this.onFilled);
    }
  }
}
