// Gathers changes in the order of time, and packs them as an FST block, where they are ordered by signal.
import { deflateSync } from 'node:zlib';
import { ByteWriter } from './bytes.ts';
import { Block } from './layout.ts';

const ZLIB_LEVEL = 4;
const ZLIB_LETTER = 'Z'.charCodeAt(0);
/** Zlib gains nothing on less. */
const SHORTEST_PACKED_BYTES = 48;
/** What a change is taken to cost in memory besides its own bytes. */
const ENTRY_BYTES = 8;

export function packTable(bytes: Buffer): Buffer {
  if (bytes.length < SHORTEST_PACKED_BYTES) return bytes;
  const packed = deflateSync(bytes, { level: ZLIB_LEVEL });
  return packed.length < bytes.length ? packed : bytes;
}

export function blockOf(type: number, body: ByteWriter): Buffer {
  return new ByteWriter()
    .byte(type)
    .word(8 + body.length)
    .append(body.bytes).bytes;
}

export class BlockPacker {
  /** Each change is written here, between `open` and the next one. */
  readonly log = new ByteWriter();
  private readonly start: number | bigint;
  private end: number | bigint = 0;
  private readonly times = new ByteWriter();
  private timeCount = 0;
  /** For each signal, the position in `times` of its latest change. */
  private readonly latest: Uint32Array;
  /** For each change, its signal and where it starts in `log`. */
  private entries = new Uint32Array(1024);
  private filled = 0;

  constructor(signals: number, start: number | bigint) {
    this.latest = new Uint32Array(signals);
    this.start = start;
    this.time(start);
  }

  /** Roughly the memory that it holds. */
  get size(): number {
    return this.log.length + ENTRY_BYTES * (this.filled / 2 + this.timeCount);
  }

  time(time: number | bigint): void {
    this.times.timeStep(this.end, time);
    this.end = time;
    this.timeCount++;
  }

  /** Starts a change, and returns how many times have passed since that signal's last one. */
  open(signal: number): number {
    if (this.filled === this.entries.length) {
      const longer = new Uint32Array(2 * this.filled);
      longer.set(this.entries);
      this.entries = longer;
    }
    this.entries[this.filled++] = signal;
    this.entries[this.filled++] = this.log.length;
    const steps = this.timeCount - 1 - this.latest[signal];
    this.latest[signal] += steps;
    return steps;
  }

  /** `frame` is every signal's value before the block. */
  pack(frame: Buffer): Buffer {
    const { times } = this;
    const packedFrame = packTable(frame);
    const signals = this.latest.length;
    const body = new ByteWriter().word(this.start).word(this.end).word(this.log.length);
    body.varint(frame.length).varint(packedFrame.length).varint(signals).append(packedFrame).varint(signals);
    const index = this.packChains(body);
    const packedTimes = packTable(times.bytes);
    body.append(index).word(index.length);
    body.append(packedTimes).word(times.length).word(packedTimes.length).word(this.timeCount);
    return blockOf(Block.changesWithShortAliases, body);
  }

  /** A counting sort of the log by signal. Each signal's chain ends where the next one's starts. */
  private sort(): { chains: Buffer; ends: Uint32Array } {
    const { entries, filled } = this;
    const log = this.log.bytes;
    const endOf = (entry: number): number => (entry + 2 < filled ? entries[entry + 3] : log.length);
    const ends = new Uint32Array(this.latest.length + 1);
    for (let entry = 0; entry < filled; entry += 2)
      ends[entries[entry] + 1] += endOf(entry) - entries[entry + 1];
    for (let signal = 1; signal < ends.length; signal++) ends[signal] += ends[signal - 1];
    const chains = Buffer.allocUnsafe(log.length);
    for (let entry = 0; entry < filled; entry += 2) {
      let to = ends[entries[entry]];
      for (let from = entries[entry + 1], end = endOf(entry); from < end; from++) chains[to++] = log[from];
      ends[entries[entry]] = to;
    }
    return { chains, ends: ends.subarray(0, -1) };
  }

  /** Appends the chains, and returns their index. A chain that is like an earlier one is only referred to. */
  private packChains(body: ByteWriter): Buffer {
    const { chains, ends } = this.sort();
    const index = new ByteWriter();
    const owners = new Map<string, number>();
    let [previous, idle] = [body.length, 0];
    body.byte(ZLIB_LETTER);
    ends.forEach((end, signal) => {
      const chain = chains.subarray(signal === 0 ? 0 : ends[signal - 1], end);
      if (chain.length === 0) return void idle++;
      if (idle > 0) index.varint(2 * idle);
      idle = 0;
      const key = chain.toString('latin1');
      const owner = owners.get(key);
      if (owner !== undefined) return void index.signedVarint(-2 * (owner + 1) + 1);
      owners.set(key, signal);
      index.signedVarint(2 * (body.length - previous) + 1);
      previous = body.length;
      const packed = packTable(chain);
      body.varint(packed === chain ? 0 : chain.length).append(packed);
    });
    if (idle > 0) index.varint(2 * idle);
    return index.bytes;
  }
}
