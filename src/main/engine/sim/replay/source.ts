// A run as a source of waveforms. Nothing is stored: whatever is asked for is replayed.
import type { SignalInfo } from '../../../../shared/design.ts';
import { valueAt, type Time, type Timebase, type Track } from '../../../../shared/wave.ts';
import { hierarchyOf, type Hierarchy } from '../../netlist/hierarchy.ts';
import { matchSignals, searchSignals } from '../../netlist/names.ts';
import type { Change, ChangeSearch, WaveSource, Window, Work } from '../../wave/source.ts';
import { inTimeOrder } from '../../wave/time-order.ts';
import { describeWave } from './channels.ts';
import { endOfRun, type Run } from './run.ts';
import { findChange } from './search.ts';
import { WaveTiles } from './tiles.ts';

export class RunSource implements WaveSource {
  readonly timebase: Timebase;
  readonly start = 0n;
  readonly scope: Hierarchy;

  private readonly run: Run;
  private readonly tiles: WaveTiles;

  /** `onFilled` says that stretches which were pending can be asked for again. */
  constructor(run: Run, onFilled: (error?: unknown) => void = () => undefined) {
    this.run = run;
    this.timebase = run.timebase;
    this.tiles = new WaveTiles(run, onFilled);
    this.scope = hierarchyOf(run.netlist);
  }

  get end(): Time {
    return BigInt(endOfRun(this.run));
  }

  get bulk(): WaveSource['bulk'] {
    const { netlist, history } = this.run;
    return { netlist, record: (signals, from, to) => history.replay(history.job(signals, from, to)) };
  }

  search(text: string, limit: number): ReturnType<WaveSource['search']> {
    return searchSignals(this.run.netlist, text, limit);
  }

  match(globs: readonly string[]): string[] {
    return matchSignals(this.run.netlist, globs);
  }

  describe(signal: string): SignalInfo {
    return describeWave(this.run.netlist, signal);
  }

  tracks(signals: readonly string[], { from, to, pixels, plotted }: Window): Track[] {
    return this.tiles.tracks(signals, Number(from), Number(to), pixels, plotted);
  }

  values(signals: readonly string[], time: Time): bigint[] | undefined {
    return time < 0n ? undefined : this.tiles.values(signals, Number(time));
  }

  async findChange(search: ChangeSearch, work?: Work): Promise<Time | undefined> {
    const time = await findChange(this.run, search, work);
    return time === undefined ? undefined : BigInt(time);
  }

  *changes(signals: readonly string[], from: Time, to: Time): Generator<Change> {
    const { history } = this.run;
    const end = Math.min(Number(to), endOfRun(this.run));
    if (signals.length === 0 || from >= end) return;
    const job = history.job(signals, Number(from), end);
    for (const block of history.replay(job)) {
      const cursors = new Int32Array(signals.length);
      const moments: { time: Time; changed: Int32Array }[] = [];
      inTimeOrder(block, (time, order, first, last) =>
        moments.push({ time: BigInt(time), changed: order.slice(first, last) }),
      );
      for (const { time, changed } of moments) {
        for (const signal of changed) {
          const { width } = job.recorder.signals[signal];
          yield { time, signal, value: valueAt(block[signal].values, width, cursors[signal]++) };
        }
      }
    }
  }

  digests(signals: readonly string[], from: Time, to: Time): bigint[] {
    return this.run.history.digests(signals, Number(from), Number(to));
  }

  /** For when the run changes from a time on. */
  forgetFrom(time: number): void {
    this.tiles.forgetFrom(time);
  }

  close(): void {
    this.tiles.close();
  }
}
