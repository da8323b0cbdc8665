// Undoes the compressions that FST uses: zlib, gzip, and the raw block formats of LZ4 and FastLZ.
import { constants, gunzipSync, inflateSync } from 'node:zlib';
import { ByteReader, Damage } from './bytes.ts';

export type Packing = 'zlib' | 'gzip' | 'lz4' | 'fastlz';

/** No compression here does better, so a greater claim is damage and gets no memory. */
const GREATEST_RATIO = 1032;
const LARGEST_BYTES = 2 ** 31 - 1;
/** Below this, a loop is quicker than a call into the runtime. */
const SHORT_COPY_BYTES = 48;
const LZ4_LEAST_MATCH = 4;
const FASTLZ_LEAST_MATCH = 3;
const FASTLZ_FAR = 8191;

/** The output of an LZ77 decoder, which is made of literal bytes and of repeats of earlier output. */
class Output {
  readonly bytes: Buffer;
  length = 0;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafe(size);
  }

  literals(input: ByteReader, count: number): void {
    this.copy(input.bytes, input.skip(count), count, true);
  }

  repeat(distance: number, count: number): void {
    if (distance === 0 || distance > this.length) throw new Damage('compressed data refers to nothing');
    this.copy(this.bytes, this.length - distance, count, distance >= count);
  }

  private copy(source: Buffer, start: number, count: number, apart: boolean): void {
    const { bytes, length } = this;
    if (count > bytes.length - length) throw new Damage('compressed data is longer than it says');
    if (apart && count > SHORT_COPY_BYTES) source.copy(bytes, length, start, start + count);
    else for (let index = 0; index < count; index++) bytes[length + index] = source[start + index];
    this.length += count;
  }
}

/** A length that goes on for as long as its bytes are full. */
function continued(input: ByteReader): number {
  for (let sum = 0; ;) {
    const byte = input.byte();
    sum += byte;
    if (byte < 255) return sum;
  }
}

function decodeLz4(input: ByteReader, output: Output): void {
  const length = (nibble: number): number => (nibble === 15 ? nibble + continued(input) : nibble);
  while (!input.done) {
    const token = input.byte();
    output.literals(input, length(token >> 4));
    if (input.position === input.bytes.length) return;
    const distance = input.byte() | (input.byte() << 8);
    output.repeat(distance, length(token & 15) + LZ4_LEAST_MATCH);
  }
}

function decodeFastLz(input: ByteReader, output: Output): void {
  const secondLevel = input.bytes[0] >> 5 === 1;
  while (!input.done) {
    // The first byte also holds the level, and always opens a run of literals.
    const token = input.position === 0 ? input.byte() & 31 : input.byte();
    if (token < 32) {
      output.literals(input, token + 1);
      continue;
    }
    let count = (token >> 5) - 1;
    if (count === 6) count += secondLevel ? continued(input) : input.byte();
    let distance = ((token & 31) << 8) | input.byte();
    if (secondLevel && distance === FASTLZ_FAR) distance += (input.byte() << 8) | input.byte();
    output.repeat(distance + 1, count + FASTLZ_LEAST_MATCH);
  }
}

/** As much of the data as there is, up to `size` bytes. With `cutOff`, running out of input is no damage. */
function decode(packing: Packing, packed: Buffer, size: number, cutOff: boolean): Buffer {
  if (packing === 'zlib' || packing === 'gzip') {
    try {
      return (packing === 'zlib' ? inflateSync : gunzipSync)(packed, {
        maxOutputLength: Math.max(1, size),
        chunkSize: Math.max(constants.Z_MIN_CHUNK, size + 1),
        finishFlush: cutOff ? constants.Z_SYNC_FLUSH : constants.Z_FINISH,
      });
    } catch (error) {
      throw new Damage(`compressed data does not unpack (${(error as Error).message})`);
    }
  }
  const output = new Output(size);
  try {
    (packing === 'lz4' ? decodeLz4 : decodeFastLz)(new ByteReader(packed), output);
  } catch (error) {
    if (!cutOff) throw error;
  }
  return output.bytes.subarray(0, output.length);
}

const sizeLimit = (packed: Buffer): number => Math.min(LARGEST_BYTES, GREATEST_RATIO * packed.length);

export function unpack(packing: Packing, packed: Buffer, size: number): Buffer {
  if (size > sizeLimit(packed)) throw new Damage(`${packed.length} compressed bytes claim to hold ${size}`);
  const bytes = decode(packing, packed, size, false);
  if (bytes.length !== size) throw new Damage('compressed data is shorter than it says');
  return bytes;
}

/** What can be had of data whose end is missing. */
export function unpackStart(packing: Packing, packed: Buffer, size: number): Buffer {
  return decode(packing, packed, Math.min(size, sizeLimit(packed)), true);
}

/** Tables are stored as they are when zlib would not shorten them. */
export function unpackTable(packed: Buffer, size: number): Buffer {
  return packed.length === size ? packed : unpack('zlib', packed, size);
}
