// What a viewer needs of waveforms, whether a run recomputes them or a file holds them.
import type { ScopeInfo, SignalInfo } from '../../../shared/design.ts';
import type { Ordering, Time, Timebase, Track, WaveValue } from '../../../shared/wave.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { ChangeBlock } from './changes.ts';
import type { Series, Span } from './dump/series.ts';

export interface Work {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface Window {
  from: Time;
  to: Time;
  pixels: number;
  plotted?: Record<string, Ordering>;
}

export interface ChangeSearch {
  signal: string;
  time: Time;
  direction: 'next' | 'previous';
  value?: WaveValue;
}

/** A signal may be a name, a slice or a derived signal. An unknown one throws an `InputError`. */
export interface WaveSource {
  readonly timebase: Timebase;
  /** Values are known from `start` up to, but without, `end`. */
  readonly start: Time;
  readonly end: Time;
  /** The file that holds them, if one does. */
  readonly file?: string;
  /** A run's design, and its changes in blocks, which export far faster than `changes`. */
  readonly bulk?: {
    netlist: Netlist;
    record(signals: readonly string[], from: number, to: number): Iterable<ChangeBlock>;
  };

  scope(path: string): { scopes: (ScopeInfo & { hasChildren: boolean })[]; signals: SignalInfo[] };
  search(text: string, limit: number): { signals: SignalInfo[]; total: number };
  /** The names that globs match. */
  match(globs: readonly string[]): string[];
  describe(signal: string): SignalInfo;

  /** From now on, tracks that would take long are pending at first, and `onFilled` says when to ask again. */
  fillLater?(onFilled: (error?: unknown) => void): void;
  tracks(signals: readonly string[], window: Window): Track[];
  /** Undefined outside the known times. */
  values(signals: readonly string[], time: Time): WaveValue[] | undefined;
  findChange(search: ChangeSearch, work?: Work): Promise<Time | undefined>;
  /** Each signal's value at `from`, and then every change before `to`, in time order. */
  changes(signals: readonly string[], from: Time, to: Time): Iterable<Change>;
  /** Quicker than `changes`: for each signal, a hash that differs wherever those would. Within the known times. */
  digests?(signals: readonly string[], from: Time, to: Time): bigint[];
  /** A file's changes in bulk. They are right only within the span. */
  excerpt?(signal: string, span: Span): Series;
  /** Ends any work that goes on between requests. */
  close?(): void;
}

export interface Change {
  time: Time;
  /** A position in the list of signals. */
  signal: number;
  value: WaveValue;
}
