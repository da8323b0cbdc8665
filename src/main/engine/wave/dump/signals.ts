// A file's signals by name, slices and expressions too: whole, which are kept for a while, or over a span of time.
import { firstWhere } from '../../../../shared/bisect.ts';
import { findSignal } from '../../netlist/names.ts';
import type { Netlist, NodeId, Signal } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { channelNode } from '../../sim/replay/channels.ts';
import { finished } from '../../system/steps.ts';
import type { Change } from '../source.ts';
import { derive, slice } from './derive.ts';
import { survey } from './landmarks.ts';
import { merged } from './merge.ts';
import type { Series, Span } from './series.ts';
import { unpack, type PackedDump } from './unpack.ts';

/** Whole signals beyond this are dropped, the least recently wanted first, but never those in view. */
const CACHE_BYTES = 512 * 2 ** 20;
/** Half-made signals that are kept, in case they are wanted again. */
const MOST_UNDER_WAY = 4;
const BLOCKS_A_CHUNK = 8;

/** A variable, or the name of a slice or an expression. */
type Subject = NodeId | string;

export class DumpSignals {
  private readonly names: Netlist;
  private readonly packed: PackedDump;
  private readonly variables: Signal[];
  private readonly inView: () => Iterable<string>;
  /** Least recently wanted first. */
  private readonly cache = new Map<string, Series>();
  private readonly underWay = new Map<string, Generator<void, Series>>();
  private cachedBytes = 0;

  constructor(names: Netlist, packed: PackedDump, inView: () => Iterable<string>) {
    this.names = names;
    this.packed = packed;
    this.variables = [...names.signals.values()] as Signal[];
    this.inView = inView;
  }

  /** The whole signal, if that takes no work. */
  ready(name: string): Series | undefined {
    const key = this.keyOf(this.subjectOf(name));
    const series = this.cache.get(key);
    if (series && this.cache.delete(key)) this.cache.set(key, series);
    return series;
  }

  /** Does a little of the work for the whole signal, and returns it once it is ready. */
  advance(name: string): Series | undefined {
    const subject = this.subjectOf(name);
    const key = this.keyOf(subject);
    if (this.cache.has(key)) return this.ready(name);
    const work = this.underWay.get(key) ?? this.makeWhole(subject);
    this.underWay.delete(key);
    const step = work.next();
    if (step.done) return this.keep(key, step.value);
    this.underWay.set(key, work);
    if (this.underWay.size > MOST_UNDER_WAY) this.underWay.delete([...this.underWay.keys()][0]);
    return undefined;
  }

  /** It is right only within the span, and costs only as much as the span holds. */
  excerpt(name: string, span: Span): Series {
    return this.excerptOf(this.subjectOf(name), span);
  }

  changes(names: readonly string[], span: Span): Iterable<Change> {
    return this.changesOf(
      names.map((name) => this.subjectOf(name)),
      span,
    );
  }

  private subjectOf(name: string): Subject {
    return (findSignal(this.names, name) as Signal | undefined)?.node ?? name;
  }

  /** Aliases share one. */
  private keyOf(subject: Subject): string {
    if (typeof subject === 'string') return `name ${subject}`;
    const { index, width } = this.names.nodes[subject];
    return `${index} ${width} ${this.variables[subject].type}`;
  }

  private make(subject: Subject, span: Span): Generator<void, Series> {
    if (typeof subject !== 'string')
      return unpack(this.packed, this.names.nodes[subject].index, this.variables[subject], span);
    const observer = new Observer(this.names);
    const { node } = channelNode(observer, subject);
    const { op, operands, index, width } = observer.nodes[node];
    // Expanding a bus makes a slice of each of its bits.
    if (op === 'slice' && observer.nodes[operands[0]].op === 'variable')
      return this.makeSlice(operands[0], index, width, span);
    return derive(observer.nodes, node, span, (variables) => this.changesOf(variables, span));
  }

  private *makeSlice(variable: NodeId, offset: number, width: number, span: Span): Generator<void, Series> {
    const whole = this.cache.get(this.keyOf(variable)) ?? (yield* this.make(variable, span));
    return yield* slice(whole, offset, width, span);
  }

  private *makeWhole(subject: Subject): Generator<void, Series> {
    const series = yield* this.make(subject, this.packed);
    series.landmarks = yield* survey(series);
    return series;
  }

  private excerptOf(subject: Subject, span: Span): Series {
    const key = this.keyOf(subject);
    // A file of one block has no smaller part to unpack, so the work may as well be kept.
    if (this.packed.blocks.length === 1 && typeof subject !== 'string' && !this.cache.has(key))
      return this.keep(key, finished(this.make(subject, this.packed)));
    const start = span.start > this.packed.start ? span.start : this.packed.start;
    const end = span.end > start ? span.end : start + 1n;
    return this.cache.get(key) ?? finished(this.make(subject, { start, end }));
  }

  /** A few blocks at a time, so that neither the memory nor any one step grows with the file. */
  private *changesOf(subjects: Subject[], span: Span): Generator<Change> {
    const { blocks } = this.packed;
    for (let start = span.start; start < span.end;) {
      const next = firstWhere(0, blocks.length, (block) => blocks[block].base > start) + BLOCKS_A_CHUNK;
      const end = next < blocks.length && blocks[next].base < span.end ? blocks[next].base : span.end;
      // A later chunk starts a tick early, to tell its changes from the values on entering it.
      const from = start === span.start ? start : start - 1n;
      const excerpts = subjects.map((subject) => this.excerptOf(subject, { start: from, end }));
      for (const change of merged(excerpts, from, end)) if (change.time >= start) yield change;
      start = end;
    }
  }

  private keep(key: string, series: Series): Series {
    this.cachedBytes += series.bytes;
    if (this.cachedBytes > CACHE_BYTES) {
      const shown = new Set(Array.from(this.inView(), (name) => this.keyOf(this.subjectOf(name))));
      for (const [oldKey, old] of this.cache) {
        if (this.cachedBytes > CACHE_BYTES && !shown.has(oldKey) && this.cache.delete(oldKey))
          this.cachedBytes -= old.bytes;
      }
    }
    this.cache.set(key, series);
    return series;
  }
}
