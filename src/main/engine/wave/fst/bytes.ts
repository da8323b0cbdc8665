// Reads and writes the numbers and names of an FST file. Reading checks every bound.

/** Thrown where the file and the offset are not known. The reader adds them. */
export class Damage extends Error {}

/** No writer comes near this many signals, or times in a block, and an array cannot grow much further. */
export const LONGEST_LIST = 2 ** 26;

const MORE = 0x80;
const LONGEST_VARINT_BYTES = 10;

export class ByteReader {
  readonly bytes: Buffer;
  position = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  /** Steps over `length` bytes, and returns where they start. */
  skip(length: number): number {
    if (length < 0 || length > this.bytes.length - this.position)
      throw new Damage('a length runs past its end');
    this.position += length;
    return this.position - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.position);
  }

  rest(): Buffer {
    return this.take(this.bytes.length - this.position);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** Exact below 2^53. */
  word(): number {
    return Number(this.bytes.readBigUInt64BE(this.skip(8)));
  }

  /** Exact below 2^53. */
  varint(): number {
    let value = 0;
    for (let count = 0, scale = 1; count < LONGEST_VARINT_BYTES; count++, scale *= MORE) {
      const byte = this.byte();
      value += (byte & ~MORE) * scale;
      if (byte < MORE) return value;
    }
    throw new Damage('a number is too long');
  }

  signedVarint(): number {
    const start = this.position;
    const value = this.varint();
    return this.bytes[this.position - 1] & (MORE >> 1) ? value - MORE ** (this.position - start) : value;
  }

  /** The time that a varint's worth after `earlier` is. Beyond 2^53 it is a BigInt. */
  timeAfter(earlier: number | bigint): number | bigint {
    const start = this.position;
    const sum = this.varint() + Number(earlier);
    if (sum <= Number.MAX_SAFE_INTEGER) return sum;
    let step = 0n;
    for (let place = this.position - 1; place >= start; place--)
      step = (step << 7n) | BigInt(this.bytes[place] & ~MORE);
    const time = BigInt.asUintN(64, BigInt(earlier) + step);
    if (time < earlier) throw new Damage(`time runs backwards, from ${earlier} to ${time}`);
    return time;
  }

  /** Text up to a zero byte. */
  name(): string {
    const text = this.take(this.bytes.indexOf(0, this.position) - this.position).toString();
    this.position++;
    return text;
  }
}

export class ByteWriter {
  buffer = Buffer.allocUnsafe(256);
  length = 0;

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  /** Makes room for `count` more bytes, which may move `buffer`, and returns where they start. */
  extend(count: number): number {
    this.length += count;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return this.length - count;
  }

  byte(value: number): this {
    const position = this.extend(1);
    this.buffer[position] = value;
    return this;
  }

  append(bytes: Uint8Array): this {
    const position = this.extend(bytes.length);
    this.buffer.set(bytes, position);
    return this;
  }

  word(value: number | bigint): this {
    const position = this.extend(8);
    this.buffer.writeBigUInt64BE(BigInt(value), position);
    return this;
  }

  varint(value: number): this {
    let rest = value;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) this.byte(MORE | (rest % MORE));
    return this.byte(rest);
  }

  signedVarint(value: number): this {
    let rest = value;
    for (; rest >= MORE / 2 || rest < -MORE / 2; rest = Math.floor(rest / MORE))
      this.byte(MORE | (rest & 0x7f));
    return this.byte(rest & 0x7f);
  }

  timeStep(earlier: number | bigint, later: number | bigint): this {
    if (typeof later === 'number') return this.varint(later - Number(earlier));
    let rest = later - BigInt(earlier);
    for (; rest >= MORE; rest >>= 7n) this.byte(MORE | Number(rest & 0x7fn));
    return this.byte(Number(rest));
  }

  name(text: string): this {
    return this.append(Buffer.from(text.replaceAll('\0', ''))).byte(0);
  }
}
