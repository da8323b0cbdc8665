// A waveform file as a source of waveforms. It is held packed, and a signal is unpacked when it is first wanted.
import type { SignalInfo } from '../../../../shared/design.ts';
import type { Problem } from '../../../../shared/problem.ts';
import { DERIVED, type Time, type Timebase, type Track, type WaveValue } from '../../../../shared/wave.ts';
import { hierarchyOf, type Hierarchy } from '../../netlist/hierarchy.ts';
import { matchSignals, searchSignals } from '../../netlist/names.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { describeWave } from '../../sim/replay/channels.ts';
import { pacer } from '../../system/pace.ts';
import { readWaveform } from '../read.ts';
import type { Change, ChangeSearch, WaveSource, Window, Work } from '../source.ts';
import { wholeTimescale } from '../timescale.ts';
import type { Definitions } from '../vcd/definitions.ts';
import { BlockPacker } from './blocks.ts';
import { Demand } from './demand.ts';
import { namesOf } from './names.ts';
import type { Series, Span } from './series.ts';
import { DumpSignals } from './signals.ts';
import { pendingTrack, trackOf } from './tracks.ts';
import type { PackedDump } from './unpack.ts';

const CHANGES_A_BREATH = 2 ** 16;

export async function openDump(file: string, work: Work = {}): Promise<DumpSource> {
  let read: { definitions: Definitions; packer: BlockPacker } | undefined;
  const begin = (definitions: Definitions): BlockPacker =>
    (read = { definitions, packer: new BlockPacker(definitions.codes.length) }).packer;
  const warnings = await readWaveform(file, begin, work);
  const { definitions, packer } = read as NonNullable<typeof read>;
  packer.flush();
  const packed = {
    blocks: packer.blocks,
    start: packer.first ?? 0n,
    end: packer.last + 1n,
  };
  return new DumpSource(file, definitions, packed, warnings);
}

export class DumpSource implements WaveSource {
  readonly file: string;
  readonly definitions: Definitions;
  readonly warnings: Problem[];
  readonly timebase: Timebase;
  readonly start: Time;
  readonly end: Time;
  readonly scope: Hierarchy;

  /** The declarations, as a netlist with no logic. */
  readonly names: Netlist;
  private readonly signals: DumpSignals;
  private readonly demand = new Demand((name) => this.signals.advance(name) !== undefined);

  constructor(file: string, definitions: Definitions, packed: PackedDump, warnings: Problem[]) {
    const { factor, exponent } = wholeTimescale(definitions.timescale);
    this.file = file;
    this.definitions = definitions;
    this.warnings = warnings;
    this.timebase = {
      exponent,
      ...(factor > 1n && { factor: Number(factor) }),
      ...(definitions.timeZero ? { zero: definitions.timeZero } : {}),
      ticksPerCycle: 1,
      clockless: true,
    };
    this.start = packed.start;
    this.end = packed.end;
    this.names = namesOf(definitions);
    this.signals = new DumpSignals(this.names, packed, () => this.demand.wanted);
    this.scope = hierarchyOf(this.names);
  }

  search(text: string, limit: number): ReturnType<WaveSource['search']> {
    return searchSignals(this.names, text, limit);
  }

  match(globs: readonly string[]): string[] {
    return matchSignals(this.names, globs);
  }

  describe(signal: string): SignalInfo {
    return describeWave(this.names, signal);
  }

  fillLater(onFilled: (error?: unknown) => void): void {
    this.demand.onFilled = onFilled;
  }

  tracks(signals: readonly string[], window: Window): Track[] {
    const lacking = signals.filter((signal) => !this.signals.ready(signal));
    // An expression takes far the longest, and must not hold up the rows below it.
    lacking.sort((one, other) => Number(one.startsWith(DERIVED)) - Number(other.startsWith(DERIVED)));
    this.demand.ask(signals, lacking);
    return signals.map((signal) => {
      const series = this.signals.ready(signal);
      return series
        ? trackOf(series, this.end, window, window.plotted?.[signal])
        : pendingTrack(this.describe(signal).width);
    });
  }

  values(signals: readonly string[], time: Time): WaveValue[] | undefined {
    if (time < this.start || time >= this.end) return undefined;
    return signals.map((signal) => {
      const series = this.excerpt(signal, { start: time, end: time + 1n });
      return series.valueOf(series.changeAt(time));
    });
  }

  async findChange(
    { signal, time, direction, value }: ChangeSearch,
    work: Work = {},
  ): Promise<Time | undefined> {
    const pace = pacer(work.signal);
    let series: Series | undefined;
    while (!(series = this.signals.advance(signal))) await pace();
    const step = direction === 'next' ? 1 : -1;
    let change = direction === 'next' ? series.changeAt(time) + 1 : series.changeAt(time - 1n);
    // The value that a file opens with is no edge, but it can be searched for.
    const first = value === undefined ? 1 : 0;
    if (direction === 'next') change = Math.max(change, first);
    for (; change >= first && change < series.count; change += step) {
      if (value === undefined || series.valueOf(change) === value) return series.timeOf(change);
      if (change % CHANGES_A_BREATH === 0) await pace();
    }
    return undefined;
  }

  changes(signals: readonly string[], start: Time, end: Time): Iterable<Change> {
    return this.signals.changes(signals, { start, end });
  }

  excerpt(signal: string, span: Span): Series {
    return this.signals.excerpt(signal, span);
  }

  close(): void {
    this.demand.stop();
  }
}
