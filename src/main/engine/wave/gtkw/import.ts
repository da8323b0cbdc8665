// Turns a GTKWave save file into the waveform's rows and markers.
import type { SignalList } from '../../../../shared/api.ts';
import type { Range, SignalInfo } from '../../../../shared/design.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { Colour, Radix, SignalRow, WaveRow } from '../../../../shared/project.ts';
import { DERIVED, type Timebase } from '../../../../shared/wave.ts';
import { rangeText } from '../../netlist/names.ts';
import { readText } from '../../system/text.ts';
import { signalFinder, type Names } from './match.ts';
import { parseSaveFile, type Flag, type Part, type Trace } from './parse.ts';

/** GTKWave's blue is a light one, and its indigo a dark blue. */
const RAINBOW: Colour[] = ['red', 'orange', 'yellow', 'green', 'cyan', 'blue', 'violet'];
const TALLEST = 20;

/** The first flag that is set decides. With none, it is hexadecimal. */
const RADIXES: [Flag, Radix][] = [
  ['ascii', 'ascii'],
  ['real', 'float'],
  ['signed', 'signed'],
  ['decimal', 'unsigned'],
  ['binary', 'binary'],
  ['octal', 'octal'],
];

const UNSUPPORTED: [Flag, string][] = [
  ['fileFilter', 'translation filters'],
  ['processFilter', 'translation filters'],
  ['transactionFilter', 'transaction filters'],
  ['toGray', 'Gray codes'],
  ['fromGray', 'Gray codes'],
  ['populationCount', 'population counts'],
];

/** Some of a signal's bits, by their declared indices. */
interface Piece {
  signal: SignalInfo;
  bits: Range;
}

const stepOf = ({ left, right }: Range): number => (left >= right ? -1 : 1);

function pieceOf(signal: SignalInfo | undefined, fromLeft?: number): Piece | undefined {
  if (!signal || fromLeft === undefined) return signal && { signal, bits: signal.range };
  const index = signal.range.left + fromLeft * stepOf(signal.range);
  return fromLeft < signal.width ? { signal, bits: { left: index, right: index } } : undefined;
}

function reversed(pieces: Piece[]): Piece[] {
  const bitsOf = ({ signal, bits }: Piece): Piece[] =>
    Array.from({ length: Math.abs(bits.left - bits.right) + 1 }, (_, offset) => {
      const index = bits.left + offset * stepOf(bits);
      return { signal, bits: { left: index, right: index } };
    });
  return pieces.flatMap(bitsOf).reverse();
}

/** GTKWave lists a concatenation bit by bit. */
function joined(pieces: Piece[]): Piece[] {
  const slices: Piece[] = [];
  for (const { signal, bits } of pieces) {
    const last = slices.at(-1);
    if (last?.signal.path === signal.path && last.bits.right + stepOf(signal.range) === bits.left) {
      last.bits = { left: last.bits.left, right: bits.right };
    } else slices.push({ signal, bits });
  }
  return slices;
}

function selectOf({ signal, bits }: Piece): string {
  return rangeText(bits) === rangeText(signal.range) ? '' : rangeText(bits);
}

function escaped(path: string): string {
  const isPlain = (step: string): boolean => /^[a-z_$][\w$]*(\[\d+(:\d+)?\])*$/i.test(step);
  return path.replace(/[^.]+/g, (step) => (isPlain(step) ? step : `\\${step} `));
}

function signalOf(all: Piece[], flags: Trace['flags']): string {
  const pieces = joined(flags.has('reversed') ? reversed(all) : all);
  if (pieces.length === 1 && !flags.has('inverted')) return pieces[0].signal.path + selectOf(pieces[0]);
  const terms = pieces.map((piece) => escaped(piece.signal.path) + selectOf(piece));
  return (
    DERIVED + (flags.has('inverted') ? '~' : '') + (terms.length > 1 ? `{${terms.join(', ')}}` : terms[0])
  );
}

function rowOf({ flags, text, colour = 0, fraction }: Trace, pieces: Piece[]): SignalRow {
  const row: SignalRow = {
    signal: signalOf(pieces, flags),
    radix: RADIXES.find(([flag]) => flags.has(flag))?.[1] ?? 'hex',
  };
  if (flags.has('fixedPoint') && fraction && (row.radix === 'signed' || row.radix === 'unsigned')) {
    Object.assign(row, { radix: row.radix === 'signed' ? 'signedFixed' : 'fixed', fraction });
  }
  if (text) row.label = text;
  if (RAINBOW[colour - 1]) row.colour = RAINBOW[colour - 1];
  if (flags.has('interpolated')) row.plot = 'line';
  if (flags.has('stepped')) row.plot = 'step';
  if (flags.has('opensGroup') && !flags.has('closed')) row.expanded = 'bits';
  return row;
}

/** A save file does not say its unit, so it is taken to be that of the open waveforms. */
function ticksOf(time: bigint, { exponent, factor = 1 }: Timebase): bigint {
  return time / BigInt(factor * 10 ** (exponent - 3 * Math.floor(exponent / 3)));
}

export function importSaveFile(file: string, source: Names & { timebase: Timebase }): SignalList {
  const { traces, markers } = parseSaveFile(readText(file), file);
  if (traces.length + markers.length === 0) throw new InputError('this file lists no signals', { file });
  const find = signalFinder(
    source,
    traces.flatMap(({ parts }) => parts.map(({ name }) => name)),
  );
  const rows: WaveRow[] = [];
  const [missing, ignored] = [new Set<string>(), new Set<string>()];
  /** A vector whose bits are listed under it is a group to GTKWave, and one row to us. */
  const groups: Trace[] = [];
  let lastSignal: SignalRow | undefined;

  function add(row: WaveRow): void {
    const depth = groups.filter(({ parts }) => parts.length === 0).length;
    rows.push(depth > 0 ? Object.assign(row, { depth }) : row);
  }

  function findPiece({ name, fromLeft }: Part): Piece[] {
    const piece = pieceOf(find(name), fromLeft);
    if (!piece) missing.add(name);
    return piece ? [piece] : [];
  }

  function addSignal(trace: Trace): SignalRow | undefined {
    const parent = groups.at(-1)?.parts ?? [];
    if (trace.parts.every((part) => parent.some(({ name }) => name === part.name))) return undefined;
    const pieces = trace.parts.flatMap(findPiece);
    if (pieces.length < trace.parts.length) return undefined;
    for (const [flag, feature] of UNSUPPORTED) if (trace.flags.has(flag)) ignored.add(feature);
    if (trace.isShifted) ignored.add('time shifts');
    const row = rowOf(trace, pieces);
    add(row);
    return row;
  }

  for (const trace of traces) {
    const { flags, parts, text } = trace;
    if (parts.length > 0) lastSignal = addSignal(trace);
    else if (flags.has('extension')) {
      if (lastSignal) lastSignal.height = Math.min(TALLEST, (lastSignal.height ?? 1) + 1);
    } else if (flags.has('endsGroup')) groups.pop();
    else if (flags.has('opensGroup')) add({ group: text, ...(flags.has('closed') && { collapsed: true }) });
    else add({ divider: text });
    if (flags.has('opensGroup')) groups.push(trace);
  }
  return {
    rows,
    markers: markers.map(({ name, time }) => ({ name, time: `${ticksOf(time, source.timebase)}` })),
    missing: [...missing],
    ignored: [...ignored],
  };
}
