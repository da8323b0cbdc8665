// A waveform file as a source of waveforms. It is held packed, and a signal is unpacked when it is first wanted.
import type { SignalInfo } from '../../../../shared/design.ts';
import type { Problem } from '../../../../shared/problem.ts';
import type { Time, Timebase, Track, WaveValue } from '../../../../shared/wave.ts';
import { hierarchyOf, type Hierarchy } from '../../netlist/hierarchy.ts';
import { findSignal, matchSignals, searchSignals } from '../../netlist/names.ts';
import type { Netlist, NodeId, Signal } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { channelNode, describeWave } from '../../sim/replay/channels.ts';
import { readWaveform } from '../read.ts';
import type { Change, ChangeSearch, WaveSource, Window, Work } from '../source.ts';
import { wholeTimescale } from '../timescale.ts';
import type { Definitions } from '../vcd/definitions.ts';
import { BlockPacker } from './blocks.ts';
import { derive } from './derive.ts';
import { merged } from './merge.ts';
import { namesOf } from './names.ts';
import type { Series } from './series.ts';
import { trackOf } from './tracks.ts';
import { unpack, type PackedDump } from './unpack.ts';

/** Unpacked signals beyond this are dropped, the least recently wanted first, but never those in view. */
const CACHE_BYTES = 512 * 2 ** 20;

export async function openDump(file: string, work: Work = {}): Promise<DumpSource> {
  let read: { definitions: Definitions; packer: BlockPacker } | undefined;
  const begin = (definitions: Definitions): BlockPacker =>
    (read = { definitions, packer: new BlockPacker(definitions.codes.length) }).packer;
  const warnings = await readWaveform(file, begin, work);
  const { definitions, packer } = read as NonNullable<typeof read>;
  packer.flush();
  const packed = {
    blocks: packer.blocks,
    counts: packer.counts,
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

  private readonly packed: PackedDump;
  private readonly names: Netlist;
  private readonly variables: Signal[];
  /** Least recently wanted first. */
  private readonly cache = new Map<string, Series>();
  private cachedBytes = 0;
  private inView = new Set<Series>();

  constructor(file: string, definitions: Definitions, packed: PackedDump, warnings: Problem[]) {
    const { factor, exponent } = wholeTimescale(definitions.timescale);
    this.file = file;
    this.definitions = definitions;
    this.warnings = warnings;
    this.timebase = {
      exponent,
      ...(factor > 1n && { factor: Number(factor) }),
      ticksPerCycle: 1,
      clockless: true,
    };
    this.packed = packed;
    this.start = packed.start;
    this.end = packed.end;
    this.names = namesOf(definitions);
    this.variables = [...this.names.signals.values()] as Signal[];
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

  tracks(signals: readonly string[], window: Window): Track[] {
    const shown = new Set<Series>();
    const tracks = signals.map((signal) => {
      const series = this.series(signal);
      shown.add(series);
      this.inView.add(series);
      return trackOf(series, this.end, window, window.plotted?.[signal]);
    });
    this.inView = shown;
    return tracks;
  }

  values(signals: readonly string[], time: Time): WaveValue[] | undefined {
    if (time < this.start || time >= this.end) return undefined;
    return signals
      .map((signal) => this.series(signal))
      .map((series) => series.valueOf(series.changeAt(time)));
  }

  findChange({ signal, time, direction, value }: ChangeSearch): Promise<Time | undefined> {
    const series = this.series(signal);
    const step = direction === 'next' ? 1 : -1;
    let change = direction === 'next' ? series.changeAt(time) + 1 : series.changeAt(time - 1n);
    // The value that a file opens with is no edge, but it can be searched for.
    const first = value === undefined ? 1 : 0;
    if (direction === 'next') change = Math.max(change, first);
    for (; change >= first && change < series.count; change += step) {
      if (value === undefined || series.valueOf(change) === value)
        return Promise.resolve(series.timeOf(change));
    }
    return Promise.resolve(undefined);
  }

  changes(signals: readonly string[], from: Time, to: Time): Iterable<Change> {
    return merged(
      signals.map((signal) => this.series(signal)),
      from,
      to,
    );
  }

  series(name: string): Series {
    const whole = findSignal(this.names, name) as Signal | undefined;
    if (whole) return this.variable(whole.node);
    return this.cached(`name ${name}`, () => {
      const observer = new Observer(this.names);
      const { node } = channelNode(observer, name);
      return derive(observer.nodes, node, this, (variable) => this.variable(variable));
    });
  }

  private variable(node: NodeId): Series {
    const { index, width } = this.names.nodes[node];
    const shape = this.variables[node];
    return this.cached(`${index} ${width} ${shape.type}`, () => unpack(this.packed, index, shape));
  }

  private cached(key: string, make: () => Series): Series {
    const known = this.cache.get(key);
    const series = known ?? make();
    this.cache.delete(key);
    if (!known) this.cachedBytes += series.bytes;
    for (const [oldKey, old] of known ? [] : this.cache) {
      if (this.cachedBytes <= CACHE_BYTES) break;
      if (this.inView.has(old)) continue;
      this.cache.delete(oldKey);
      this.cachedBytes -= old.bytes;
    }
    this.cache.set(key, series);
    return series;
  }
}
