// Packs a file's changes as they are read, a few megabytes at a time, so that one signal can be unpacked alone.
//
// A block holds its times, and for each signal that changes a run of records. A record opens with a byte of
// (steps since the signal's last record) * 8 + a `Tag`. If the steps are `FAR`, their true count follows in 16 bits.
// Then comes what the tag calls for. Numbers are little-endian, and are stored and loaded four bytes at a time
// whatever their size, which leaves the processor no branch to mispredict.
import type { Time } from '../../../../shared/wave.ts';
import { withRoom } from '../../system/arrays.ts';
import type { ValueKind } from '../values.ts';
import type { DumpListener } from '../vcd/parser.ts';

/** Tags 0 and 1 are those values. Tags 2 to 5 are followed by a number of one to four bytes. */
export const Tag = {
  /** A number of eight bytes. */
  double: 6,
  /** 32 bits of length * 4 + a `Long`, and then that many bytes. */
  long: 7,
} as const;

export const FAR = 31;

/** All but a `number` are the file's own text. */
export const Long = { number: 0, bits: 1, real: 2, string: 3 } as const;

export interface Block {
  /** The time of each step, after `base`. */
  base: Time;
  times: Uint32Array | Float64Array;
  /** Ascending, each with the start of its run in `bytes`. One more offset ends the last. */
  signals: Uint32Array;
  offsets: Uint32Array;
  /** The records in each run. */
  counts: Uint32Array;
  /** With `OVERSHOOT_BYTES` to spare. */
  bytes: DataView;
}

const BLOCK_BYTES = 2 ** 21;
const BLOCK_STEPS = 2 ** 16;
/** The most that a record takes, apart from a long value's own bytes. */
const RECORD_BYTES = 11;
const OVERSHOOT_BYTES = 4;
const UNKNOWN = Buffer.from('x');
const [ZERO, ONE] = Buffer.from('01');

export class BlockPacker implements DumpListener {
  readonly blocks: Block[] = [];
  /** The first and last times that the file names. */
  first?: Time;
  last: Time = 0n;

  private base: number | bigint = 0;
  private readonly times = new Float64Array(BLOCK_STEPS);
  private step = 0;
  private hasTime = false;
  /** Each signal's run has a place here, and moves to the end when it needs a larger one. */
  private staged = new Uint8Array(4 * BLOCK_BYTES);
  private view = new DataView(this.staged.buffer);
  private used = 0;
  /** Of all the runs together. */
  private length = 0;
  /** By signal, within this block: where its run starts and ends, and where its place does. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly limits: Int32Array;
  private readonly lastSteps: Int32Array;
  private readonly counts: Int32Array;

  constructor(signals: number) {
    this.starts = new Int32Array(signals);
    this.ends = new Int32Array(signals);
    this.limits = new Int32Array(signals);
    this.lastSteps = new Int32Array(signals);
    this.counts = new Int32Array(signals);
  }

  time(time: number | bigint): void {
    const { base } = this;
    const after =
      typeof time === 'number' && typeof base === 'number'
        ? time - base
        : Number(BigInt(time) - BigInt(base));
    if (!this.hasTime) this.first = this.length > 0 || this.blocks.length > 0 ? 0n : BigInt(time);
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
    const size = high === 0 ? (39 - Math.clz32(low & ~1)) >> 3 : 8;
    const tag = high === 0 ? size + ((32 + 31 - Math.clz32(low)) >> 5) : Tag.double;
    const position = this.open(signal, tag, 0);
    this.view.setInt32(position, low, true);
    this.view.setInt32(position + 4, high, true);
    this.close(signal, position + size);
  }

  change(signal: number, kind: ValueKind, text: Buffer, start: number, end: number): void {
    let binary = kind === 'bits';
    for (let position = start; binary && position < end; position++) binary = (text[position] | 1) === ONE;
    if (binary && end - start === 1) return this.number(signal, text[start] - ZERO, 0);

    const size = binary ? Math.ceil((end - start) / 8) : end - start;
    const length = this.open(signal, Tag.long, size) + 4;
    this.view.setUint32(length - 4, size * 4 + (binary ? Long.number : Long[kind]), true);
    const bytes = this.staged;
    for (let byte = 0; binary && byte < size; byte++) {
      let value = 0;
      const last = end - 8 * byte;
      for (let digit = Math.max(start, last - 8); digit < last; digit++)
        value = (value << 1) | (text[digit] & 1);
      bytes[length + byte] = value;
    }
    for (let byte = 0; !binary && byte < size; byte++) bytes[length + byte] = text[start + byte];
    this.close(signal, length + size);
  }

  /** While nothing is dumped, nothing is known. */
  suspend(): void {
    for (let signal = 0; signal < this.ends.length; signal++) this.change(signal, 'bits', UNKNOWN, 0, 1);
  }

  /** Ends the block. The next one begins at the present time. */
  flush(): void {
    const { starts, ends, counts, step, staged } = this;
    const base = BigInt(this.base);
    this.last = base + BigInt(this.times[step]);
    const changed: number[] = [];
    for (let signal = 0; signal < counts.length; signal++) if (counts[signal] > 0) changed.push(signal);
    const offsets = new Uint32Array(changed.length + 1);
    const bytes = new Uint8Array(this.length + OVERSHOOT_BYTES);
    changed.forEach((signal, run) => {
      bytes.set(staged.subarray(starts[signal], ends[signal]), offsets[run]);
      offsets[run + 1] = offsets[run] + ends[signal] - starts[signal];
    });
    const steps = this.times.subarray(0, step + 1);
    if (changed.length > 0) {
      this.blocks.push({
        base,
        times: steps[step] < 2 ** 32 ? new Uint32Array(steps) : steps.slice(),
        signals: new Uint32Array(changed),
        offsets,
        counts: new Uint32Array(changed.map((signal) => counts[signal])),
        bytes: new DataView(bytes.buffer),
      });
    }

    this.base = this.last <= Number.MAX_SAFE_INTEGER ? Number(this.last) : this.last;
    this.step = this.used = this.length = 0;
    for (const bySignal of [starts, ends, counts, this.limits, this.lastSteps]) bySignal.fill(0);
  }

  /** Begins a record, with room for `extra` bytes of a long value. Returns where what the tag calls for goes. */
  private open(signal: number, tag: number, extra: number): number {
    if (this.ends[signal] + RECORD_BYTES + extra > this.limits[signal]) this.move(signal, extra);
    const position = this.ends[signal];
    const steps = this.step - this.lastSteps[signal];
    const isFar = (FAR - 1 - steps) >>> 31;
    this.lastSteps[signal] = this.step;
    this.view.setInt32(position, (steps << 8) | (((steps | -isFar) & FAR) << 3) | tag, true);
    return position + 1 + 2 * isFar;
  }

  private close(signal: number, end: number): void {
    this.length += end - this.ends[signal];
    this.ends[signal] = end;
    this.counts[signal]++;
    if (this.length >= BLOCK_BYTES) this.flush();
  }

  private move(signal: number, extra: number): void {
    const { starts, ends, used } = this;
    const length = ends[signal] - starts[signal];
    this.limits[signal] = this.used = used + 2 * (length + RECORD_BYTES) + extra;
    if (this.used > this.staged.length) {
      this.staged = withRoom(this.staged, this.used);
      this.view = new DataView(this.staged.buffer);
    }
    if (length > 0) this.staged.copyWithin(used, starts[signal], ends[signal]);
    starts[signal] = used;
    ends[signal] = used + length;
  }
}
