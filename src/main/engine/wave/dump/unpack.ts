// Unpacks one signal from a file's blocks: all of it, or only the blocks that a span of time needs.
import { firstWhere } from '../../../../shared/bisect.ts';
import type { SignalInfo } from '../../../../shared/design.ts';
import type { Time, WaveValue } from '../../../../shared/wave.ts';
import { parseReal } from '../values.ts';
import { FAR, Long, Tag, type Block } from './blocks.ts';
import { digitsOf, Series, valueOfDigits, type Span } from './series.ts';

export interface PackedDump extends Span {
  blocks: Block[];
}

type Shape = Pick<SignalInfo, 'width' | 'type'>;

/** One signal's records in a block. */
interface Run {
  block: Block;
  position: number;
}

/** By tag: the bytes of its number, the bits of four bytes that are those, and the value that it has itself. */
const SIZES = Uint8Array.of(0, 0, 1, 2, 3, 4, 8);
const MASKS = Int32Array.of(0, 0, 0xff, 0xffff, 0xffffff, -1);
const IMPLIED = Uint8Array.of(0, 1, 0, 0, 0, 0);

function firstTimeOf({ block: { base, times, offsets, bytes }, position }: Run): Time {
  const head = bytes.getUint32(offsets[position], true);
  const steps = (head >> 3) & FAR;
  return base + BigInt(times[steps === FAR ? (head >> 8) & 0xffff : steps]);
}

/** From the one that holds the value at the span's start. */
function runsWithin(blocks: Block[], signal: number, { start, end }: Span): Run[] {
  const runs: Run[] = [];
  for (
    let index = firstWhere(0, blocks.length, (each) => blocks[each].base >= end) - 1;
    index >= 0;
    index--
  ) {
    const block = blocks[index];
    const position = firstWhere(0, block.signals.length, (each) => block.signals[each] >= signal);
    if (block.signals[position] !== signal) continue;
    runs.push({ block, position });
    if (firstTimeOf({ block, position }) < start) break;
  }
  return runs.reverse();
}

function textValue(kind: number, text: Buffer, { width, type }: Shape): WaveValue {
  if (type === 'string' || kind === Long.string) return text.toString();
  if (kind !== Long.real) return valueOfDigits(digitsOf(text.toString().toLowerCase(), width));
  return BigInt.asUintN(width, new BigUint64Array(Float64Array.of(parseReal(text.toString())).buffer)[0]);
}

/** How far a run has been read: the next record, and the step of the last. */
interface Cursor {
  position: number;
  step: number;
}

/** Nearly every record is a short number at a new time. Reads those into a plain series, and stops at any other. */
function unpackPlain(series: Series, block: Block, cursor: Cursor, end: number, shift: number): void {
  const { bytes, times: blockTimes } = block;
  const { times, values } = series;
  const topMask = (-1 >>> -series.width) | 0;
  let { position, step } = cursor;
  let { count } = series;
  let last = values[count - 1] | 0;
  while (position < end) {
    const head = bytes.getInt32(position, true);
    const tag = head & 7;
    let steps = (head >> 3) & FAR;
    let start = position + 1;
    if (steps === FAR) {
      steps = (head >> 8) & 0xffff;
      start += 2;
    }
    if (tag >= Tag.double || steps === 0) break;
    const word = ((bytes.getInt32(start, true) & MASKS[tag]) | IMPLIED[tag]) & topMask;
    position = start + SIZES[tag];
    step += steps;
    if (word === last) continue;
    times[count] = shift + blockTimes[step];
    values[count++] = last = word;
  }
  series.count = count;
  cursor.position = position;
  cursor.step = step;
}

function unpackRun(series: Series, { block, position: run }: Run, shape: Shape): void {
  const { base, times, offsets, bytes } = block;
  const { words, width } = series;
  const shift = Number(base - series.origin);
  const topMask = -1 >>> -width;
  const cursor = { position: offsets[run], step: 0 };
  for (const end = offsets[run + 1]; cursor.position < end;) {
    const head = bytes.getInt32(cursor.position, true);
    const tag = head & 7;
    const isFar = ((head >> 3) & FAR) === FAR;
    const step = (cursor.step += isFar ? (head >> 8) & 0xffff : (head >> 3) & FAR);
    const body = cursor.position + (isFar ? 3 : 1);
    const long = tag === Tag.long ? bytes.getUint32(body, true) : SIZES[tag] * 4 + Long.number;
    const start = tag === Tag.long ? body + 4 : body;
    const position = (cursor.position = start + (long >>> 2));
    if ((long & 3) === Long.number) {
      const first = series.begin(base, shift, times[step]);
      const { values } = series;
      values[first] = Number(tag === 1);
      for (let word = 0, byte = start; word < words && byte < position; word++, byte += 4)
        values[first + word] = bytes.getInt32(byte, true) & MASKS[1 + Math.min(4, position - byte)];
      values[first + words - 1] &= topMask;
      series.commit();
    } else if (shape.type !== 'event') {
      const text = Buffer.from(bytes.buffer, start, position - start);
      series.add(base + BigInt(times[step]), textValue(long & 3, text, shape));
    }
    if (series.isPlain) unpackPlain(series, block, cursor, end, shift);
  }
}

/** The result is right only within `span`. Until its first change, a signal is unknown. It yields after each block. */
export function* unpack(dump: PackedDump, signal: number, shape: Shape, span: Span): Generator<void, Series> {
  const { width, type } = shape;
  // Not every record of an event is an occurrence, so no run is sure to hold its value.
  const runs = runsWithin(
    dump.blocks,
    signal,
    type === 'event' ? { start: dump.start, end: span.end } : span,
  );
  const series = new Series(width, dump, type === 'event');
  series.resize(runs.reduce((sum, { block, position }) => sum + block.counts[position], 2));
  series.add(dump.start, type === 'string' ? '' : type === 'event' ? 0n : 'x'.repeat(width));
  for (const run of runs) {
    unpackRun(series, run, shape);
    yield;
  }
  return series.trim();
}
