// Unpacks one signal from a file's blocks.
import type { SignalInfo } from '../../../../shared/design.ts';
import type { Time, WaveValue } from '../../../../shared/wave.ts';
import { firstWhere } from '../../../../shared/bisect.ts';
import { parseReal } from '../values.ts';
import { Long, Tag, type Block } from './blocks.ts';
import { digitsOf, Series, valueOfDigits } from './series.ts';

export interface PackedDump {
  blocks: Block[];
  counts: Float64Array;
  start: Time;
  end: Time;
}

type Shape = Pick<SignalInfo, 'width' | 'type'>;

function positionOf(signals: Uint32Array, signal: number): number {
  const position = firstWhere(0, signals.length, (each) => signals[each] >= signal);
  return signals[position] === signal ? position : -1;
}

function textValue(kind: number, text: Buffer, { width, type }: Shape): WaveValue {
  if (type === 'string' || kind === Long.string) return text.toString();
  if (kind !== Long.real) return valueOfDigits(digitsOf(text.toString().toLowerCase(), width));
  return BigInt.asUintN(width, new BigUint64Array(Float64Array.of(parseReal(text.toString())).buffer)[0]);
}

/** Until its first change, a signal is unknown. */
export function unpack(dump: PackedDump, signal: number, shape: Shape): Series {
  const { width, type } = shape;
  const series = new Series(width, dump, type === 'event');
  series.resize(dump.counts[signal] + 1);
  series.add(dump.start, type === 'string' ? '' : type === 'event' ? 0n : 'x'.repeat(width));
  const topMask = width % 32 === 0 ? -1 : 2 ** (width % 32) - 1;

  for (const { base, times, signals, offsets, bytes } of dump.blocks) {
    const run = positionOf(signals, signal);
    if (run < 0) continue;
    const shift = Number(base - series.origin);
    let position = offsets[run];
    const varint = (): number => {
      let value = 0;
      for (let places = 0, byte = 0x80; byte >= 0x80; places += 7)
        value |= ((byte = bytes[position++]) & 0x7f) << places;
      return value >>> 0;
    };
    for (let step = 0, end = offsets[run + 1]; position < end;) {
      const head = varint();
      const tag = head & 3;
      step += head >>> 2;
      const long = tag === Tag.long ? varint() : 0;
      const start = position;
      position += long >>> 2;
      if ((long & 3) !== Long.number) {
        if (type === 'event') continue;
        const text = Buffer.from(bytes.buffer, start, position - start);
        series.add(base + BigInt(times[step]), textValue(long & 3, text, shape));
        continue;
      }
      const first = series.begin(base, shift, times[step]);
      const { values, words } = series;
      for (let byte = 0; byte < position - start && byte < 4 * words; byte++)
        values[first + (byte >>> 2)] |= bytes[start + byte] << (8 * (byte & 3));
      if (tag !== Tag.long) values[first] = tag === Tag.small ? varint() : tag;
      values[first + words - 1] &= topMask;
      series.commit();
    }
  }
  return series.trim();
}
