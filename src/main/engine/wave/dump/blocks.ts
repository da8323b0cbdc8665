// Packs a file's changes as they are read, a few megabytes at a time, so that one signal can be unpacked alone.
//
// A block holds its times, and for each signal that changes a run of records. A record is a varint of
// (steps since the signal's last record) * 4 + a `Tag`, and then what the tag calls for.
import type { Time } from '../../../../shared/wave.ts';
import type { ValueKind } from '../values.ts';
import type { DumpListener } from '../vcd/parser.ts';

export const Tag = {
  zero: 0,
  one: 1,
  /** A varint of up to 32 bits. */
  small: 2,
  /** A varint of length * 4 + a `Long`, and then that many bytes. */
  long: 3,
} as const;

/** A `number` is little-endian. The others are the file's own text. */
export const Long = { number: 0, bits: 1, real: 2, string: 3 } as const;

export interface Block {
  /** The time of each step, after `base`. */
  base: Time;
  times: Uint32Array | Float64Array;
  /** Ascending, each with the start of its run in `bytes`. One more offset ends the last. */
  signals: Uint32Array;
  offsets: Uint32Array;
  bytes: Uint8Array;
}

const BLOCK_BYTES = 2 ** 21;
const BLOCK_STEPS = 2 ** 18;
/** The most that a record takes, apart from a long value's own bytes. */
const RECORD_BYTES = 24;
const UNKNOWN = Buffer.from('x');
const [ZERO, ONE] = Buffer.from('01');

export class BlockPacker implements DumpListener {
  readonly blocks: Block[] = [];
  /** By signal, its records in all the blocks. */
  readonly counts: Float64Array;
  /** The first and last times that the file names. */
  first?: Time;
  last: Time = 0n;

  private base: number | bigint = 0;
  private readonly times = new Float64Array(BLOCK_STEPS);
  private step = 0;
  private hasTime = false;
  /** The records in the order of the file, and the signal and the end of each. */
  private bytes = new Uint8Array(BLOCK_BYTES + RECORD_BYTES);
  private readonly owners = new Uint32Array(BLOCK_BYTES + 1);
  private readonly ends = new Uint32Array(BLOCK_BYTES + 1);
  private records = 0;
  private length = 0;
  /** By signal, within this block. */
  private readonly lastSteps: Uint32Array;
  private readonly sizes: Uint32Array;

  constructor(signals: number) {
    this.lastSteps = new Uint32Array(signals);
    this.sizes = new Uint32Array(signals);
    this.counts = new Float64Array(signals);
  }

  time(time: number | bigint): void {
    const { base } = this;
    const after =
      typeof time === 'number' && typeof base === 'number'
        ? time - base
        : Number(BigInt(time) - BigInt(base));
    if (!this.hasTime) this.first = this.records > 0 || this.blocks.length > 0 ? 0n : BigInt(time);
    this.hasTime = true;
    if (after === this.times[this.step]) return;
    if (this.step + 1 < BLOCK_STEPS && after <= Number.MAX_SAFE_INTEGER) {
      this.times[++this.step] = after;
    } else {
      this.flush();
      this.base = time;
    }
  }

  number(signal: number, low: number, high: number): void {
    if (high !== 0) {
      this.open(signal, Tag.long);
      this.varint(8 * 4 + Long.number);
      for (let byte = 0; byte < 8; byte++)
        this.bytes[this.length++] = (byte < 4 ? low : high) >>> (8 * (byte & 3));
    } else if (low >>> 1 === 0) {
      this.open(signal, low);
    } else {
      this.open(signal, Tag.small);
      this.varint(low);
    }
    this.close(signal);
  }

  change(signal: number, kind: ValueKind, text: Buffer, start: number, end: number): void {
    let binary = kind === 'bits';
    for (let position = start; binary && position < end; position++) binary = (text[position] | 1) === ONE;
    if (binary && end - start === 1) return this.number(signal, text[start] - ZERO, 0);

    const size = binary ? Math.ceil((end - start) / 8) : end - start;
    if (this.length + size + RECORD_BYTES > this.bytes.length) {
      const larger = new Uint8Array(this.bytes.length + size);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.open(signal, Tag.long);
    this.varint(size * 4 + (binary ? Long.number : Long[kind]));
    const { bytes, length } = this;
    for (let byte = 0; binary && byte < size; byte++) {
      let value = 0;
      const last = end - 8 * byte;
      for (let digit = Math.max(start, last - 8); digit < last; digit++)
        value = (value << 1) | (text[digit] & 1);
      bytes[length + byte] = value;
    }
    for (let byte = 0; !binary && byte < size; byte++) bytes[length + byte] = text[start + byte];
    this.length += size;
    this.close(signal);
  }

  /** While nothing is dumped, nothing is known. */
  suspend(): void {
    for (let signal = 0; signal < this.sizes.length; signal++) this.change(signal, 'bits', UNKNOWN, 0, 1);
  }

  /** Ends the block. The next one begins at the present time. */
  flush(): void {
    const { sizes, owners, ends, records, step, bytes: staged } = this;
    const base = BigInt(this.base);
    this.last = base + BigInt(this.times[step]);
    const changed: number[] = [];
    for (let signal = 0; signal < sizes.length; signal++) if (sizes[signal] > 0) changed.push(signal);
    const offsets = new Uint32Array(changed.length + 1);
    changed.forEach((signal, position) => {
      offsets[position + 1] = offsets[position] + sizes[signal];
      sizes[signal] = offsets[position];
    });
    const bytes = new Uint8Array(this.length);
    for (let record = 0, from = 0; record < records; record++) {
      let to = sizes[owners[record]];
      for (const end = ends[record]; from < end;) bytes[to++] = staged[from++];
      sizes[owners[record]] = to;
    }
    const steps = this.times.subarray(0, step + 1);
    const times = steps[step] < 2 ** 32 ? new Uint32Array(steps) : steps.slice();
    if (records > 0) this.blocks.push({ base, times, signals: Uint32Array.from(changed), offsets, bytes });

    this.base = this.last <= Number.MAX_SAFE_INTEGER ? Number(this.last) : this.last;
    this.step = this.records = this.length = 0;
    sizes.fill(0);
    this.lastSteps.fill(0);
  }

  private open(signal: number, tag: number): void {
    this.varint((this.step - this.lastSteps[signal]) * 4 + tag);
    this.lastSteps[signal] = this.step;
  }

  private close(signal: number): void {
    const record = this.records++;
    this.sizes[signal] += this.length - (record > 0 ? this.ends[record - 1] : 0);
    this.counts[signal]++;
    this.owners[record] = signal;
    this.ends[record] = this.length;
    if (this.length >= BLOCK_BYTES) this.flush();
  }

  private varint(value: number): void {
    const { bytes } = this;
    let { length } = this;
    let rest = value;
    for (; rest >>> 7 !== 0; rest >>>= 7) bytes[length++] = rest | 0x80;
    bytes[length] = rest;
    this.length = length + 1;
  }
}
