// Writes chosen signals and times of a run or of an open file, in the format that the new file's name asks for.
import type { SignalInfo } from '../../../shared/design.ts';
import { InputError } from '../../../shared/problem.ts';
import { DERIVED, type Time, type WaveValue } from '../../../shared/wave.ts';
import { rangeText } from '../netlist/names.ts';
import { pacer } from '../system/pace.ts';
import { convertWaveform } from './convert.ts';
import type { Change, WaveSource, Work } from './source.ts';
import { narrow, timescaleOf } from './timescale.ts';
import { realText, type ValueKind } from './values.ts';
import { DefinitionReader, type Definitions } from './vcd/definitions.ts';
import { escaped, MARKER } from './vcd/header.ts';
import type { DumpListener } from './vcd/parser.ts';
import { markerEdges, writeVcd } from './vcd/writer.ts';
import { writeWaveform, type Written } from './write/file.ts';

export interface ExportOptions extends Work {
  /** Names, slices, derived signals or globs. By default, every wire and register. */
  signals?: readonly string[];
  /** Ticks, from `from` up to, but without, `to`. By default, all that are known. */
  from?: Time;
  to?: Time;
  /** The ticks at which trigger cycles start. */
  triggers?: readonly Time[];
}

interface Extent {
  names: string[];
  from: Time;
  to: Time;
  triggers: number[];
}

const CHANGES_A_BREATH = 4096;
const isDerived = (name: string): boolean => name.startsWith(DERIVED);

/** Derived signals, and the trigger marker if there is one, go in a scope of our own. */
function declare({ timebase, bulk }: WaveSource, signals: SignalInfo[], marked: boolean): Definitions {
  const reader = new DefinitionReader();
  const add = (scopes: string[], type: string, width: number, reference: string): void => {
    for (const scope of scopes) reader.command('$scope', ['module', escaped(scope)]);
    reader.variable([type, String(width), String(reader.definitions.codes.length), reference]);
    scopes.forEach(() => reader.command('$upscope', []));
  };
  for (const { path, scope, name, width, range, kind, type } of signals) {
    const scopes = [bulk?.netlist.top ?? '', ...scope.split('.')].filter((part) => part !== '');
    const indices = type || (width === 1 && range.left === 0) ? '' : rangeText(range);
    const bare = isDerived(path)
      ? name.slice(DERIVED.length).replace(/\s/g, '')
      : name.slice(0, name.endsWith(indices) ? name.length - indices.length : undefined);
    const declared = type ?? (kind === 'register' ? 'reg' : 'wire');
    add(isDerived(path) ? [MARKER.scope] : scopes, declared, width, `${escaped(bare)} ${indices}`.trim());
  }
  if (marked) add([MARKER.scope], 'wire', 1, MARKER.name);
  return { ...reader.definitions, timescale: timescaleOf(timebase.exponent, timebase.factor) };
}

function spell(value: WaveValue, { type, width }: SignalInfo): [ValueKind, string] {
  if (type === 'event') return ['bits', '1'];
  if (typeof value === 'string')
    return [type !== 'string' && /^[01xzuwhl-]+$/.test(value) ? 'bits' : 'string', value];
  if (type === 'real') return ['real', realText(new Float64Array(BigUint64Array.of(value).buffer)[0])];
  return ['bits', value.toString(2).padStart(width, '0')];
}

/** Like `source.changes`, but an event is there only when it occurs, and not for having occurred before. */
function* changesOf(
  source: WaveSource,
  signals: SignalInfo[],
  { names, from, to }: Extent,
): Generator<Change> {
  const first = from > source.start && signals.some(({ type }) => type === 'event') ? from - 1n : from;
  const opening = new Map<number, Change>();
  for (const change of source.changes(names, first, to)) {
    const { time, signal, value } = change;
    if (time > from) {
      yield* opening.values();
      opening.clear();
      yield change;
    } else if (signals[signal].type !== 'event' || (time === from && value !== 0n)) {
      opening.set(signal, { ...change, time: from });
    }
  }
  yield* opening.values();
}

async function playChanges(
  source: WaveSource,
  extent: Extent,
  begin: (definitions: Definitions) => DumpListener,
  work: Work,
): Promise<void> {
  const { names, from, to, triggers } = extent;
  const signals = names.map((name) => source.describe(name));
  const edges = markerEdges(triggers, source.timebase);
  const writer = begin(declare(source, signals, edges.length > 0));
  const write = (signal: number, kind: ValueKind, text: string): void => {
    const bytes = Buffer.from(text);
    writer.change(signal, kind, bytes, 0, bytes.length);
  };
  let [now, edgesPassed, count] = [from, 0, 0];
  const advance = (time: Time): void => {
    while (edgesPassed < edges.length && edges[edgesPassed] <= time) {
      writer.time(edges[edgesPassed++]);
      write(signals.length, 'bits', String(edgesPassed % 2));
    }
    writer.time(narrow((now = time)));
  };
  const pace = pacer(work.signal, () => work.onProgress?.(Number(now - from) / Number(to - from)));

  advance(from);
  if (edges.length > 0 && edgesPassed === 0) write(signals.length, 'bits', '0');
  for (const { time, signal, value } of changesOf(source, signals, extent)) {
    if (time > now) advance(time);
    write(signal, ...spell(value, signals[signal]));
    if (count++ % CHANGES_A_BREATH === 0) await pace();
  }
  advance(to - 1n);
}

export async function exportWaves(
  source: WaveSource,
  path: string,
  options: ExportOptions = {},
): Promise<Written> {
  const { signals, from: asked = source.start, to: until = source.end, triggers = [], ...work } = options;
  const from = asked > source.start ? asked : source.start;
  const to = until < source.end ? until : source.end;
  if (from >= to) throw new InputError('there are no waveforms in that range');
  const { bulk, file, timebase } = source;

  // Copying the file keeps its declarations, and needs no signal unpacked.
  if (file !== undefined && !signals) {
    const { bytes } = await convertWaveform(file, path, { from: `${from}`, to: `${to - 1n}`, ...work });
    return { bytes };
  }
  const expand = (name: string): string[] => (isDerived(name) ? [name] : source.match([name]));
  const names = [...new Set((signals ?? ['*']).flatMap(expand))];
  const marked = triggers.filter((time) => time >= from && time < to).map(Number);
  if (!bulk || names.some(isDerived))
    return writeWaveform(path, (begin) =>
      playChanges(source, { names, from, to, triggers: marked }, begin, work),
    );

  const [start, end] = [Number(from), Number(to)];
  return writeVcd(
    path,
    {
      netlist: bulk.netlist,
      timebase,
      signals: names,
      record: (recorded) => bulk.record(recorded, start, end),
      end: end - 1,
      triggers: marked,
    },
    { signal: work.signal, onProgress: (time) => work.onProgress?.((time - start) / (end - start)) },
  );
}
