// Plays FST blocks to a listener, merging the chains of all signals into the order of time.
import { DIGITS, NIBBLES, realText } from '../values.ts';
import type { DumpListener } from '../vcd/parser.ts';
import type { ChangesBlock } from './block.ts';
import { ByteReader, Damage } from './bytes.ts';
import type { Declarations } from './hierarchy.ts';
import { frameBytes, Geometry, OTHER_STATES, portWidth, REAL_BYTES } from './layout.ts';

/** Recording stops or starts again. */
export interface Blackout {
  time: number | bigint;
  active: boolean;
}

/** How much is done between chances to cancel. */
const CHANGES_A_TURN = 2 ** 16;
const CHAINS_A_TURN = 64;
const NONE = -1;
const BINARY = Buffer.from('01');
const [UNKNOWN] = OTHER_STATES;

export class Player {
  /** Whether a value held something that is no digit, and was read as x. */
  sawStrangeDigit = false;
  private readonly listener: DumpListener;
  private readonly geometry: number[];
  private readonly types: string[];
  private readonly bigEndian: boolean;
  /** Those still to come, the next one last. */
  private readonly blackouts: Blackout[];
  private readonly digits: Buffer;
  private readonly digitWords: Int32Array;
  private now: number | bigint = NONE;

  constructor(
    listener: DumpListener,
    { geometry, types }: Declarations,
    blackouts: Blackout[],
    bigEndian: boolean,
  ) {
    this.listener = listener;
    this.geometry = geometry;
    this.types = types;
    this.bigEndian = bigEndian;
    this.blackouts = [...blackouts].reverse();
    const widest = geometry.reduce((most, width) => Math.max(most, frameBytes(width)), 1);
    this.digitWords = new Int32Array(2 * Math.ceil(widest / 8));
    this.digits = Buffer.from(this.digitWords.buffer);
  }

  /** Yields now and then, with the fraction of the block that is done. */
  *play({ start, times, frame, chains }: ChangesBlock): Generator<number> {
    // Only values from before the first time are not also in the chains.
    if (this.now === NONE && (times.length === 0 || start < times[0])) this.playFrame(start, frame());

    // Each time has a list, linked through `following`, of the signals whose next change is then.
    const first = new Int32Array(times.length).fill(NONE);
    const following = new Int32Array(chains.length);
    const marks = new Uint8Array(chains.length);
    const readers = new Array<ByteReader>(chains.length);
    const schedule = (signal: number, moment: number): void => {
      const reader = readers[signal];
      if (reader.done) return;
      const lowest = reader.bytes[reader.position];
      const scale = this.geometry[signal] !== 1 ? 2 : lowest & 1 ? 16 : 4;
      const due = moment + Math.floor(reader.varint() / scale);
      if (due >= first.length) throw new Damage('a change comes after its last time');
      marks[signal] = lowest;
      following[signal] = first[due];
      first[due] = signal;
    };
    for (let signal = chains.length - 1; signal >= 0; signal--) {
      const chain = chains[signal];
      if (!chain) continue;
      readers[signal] = new ByteReader(chain());
      schedule(signal, 0);
      if (signal % CHAINS_A_TURN === 0) yield 0;
    }

    const playSome = (from: number): number => {
      let moment = from;
      for (let played = 0; moment < times.length && played < CHANGES_A_TURN; moment++, played++) {
        this.advance(times[moment]);
        for (let signal = first[moment]; signal !== NONE; signal = first[moment], played++) {
          first[moment] = following[signal];
          this.change(signal, marks[signal], readers[signal]);
          schedule(signal, moment);
        }
      }
      return moment;
    };
    for (let moment = 0; moment < times.length; moment = playSome(moment)) yield moment / times.length;
  }

  private advance(time: number | bigint): void {
    if (time < this.now) throw new Damage(`time runs backwards, from ${this.now} to ${time}`);
    const { blackouts, listener } = this;
    for (let next = blackouts.at(-1); next && next.time <= time; next = blackouts.at(-1)) {
      blackouts.pop();
      if (next.time > this.now) listener.time((this.now = next.time));
      if (next.active) listener.resume?.();
      else listener.suspend?.();
    }
    if (time > this.now) listener.time((this.now = time));
  }

  private playFrame(time: number | bigint, frame: Buffer): void {
    this.advance(time);
    const reader = new ByteReader(frame);
    for (let signal = 0; signal < this.geometry.length && !reader.done; signal++) {
      const width = this.geometry[signal];
      if (width === Geometry.text || this.types[signal] === 'event') reader.skip(frameBytes(width));
      else this.spelledOut(signal, reader);
    }
  }

  /** `mark` is the lowest byte of the number that led up to the change. */
  private change(signal: number, mark: number, chain: ByteReader): void {
    const { listener, digitWords } = this;
    const width = this.geometry[signal];
    if (width === 1) {
      const state = (mark >> 1) & (mark & 1 ? 7 : 1);
      if (listener.number && !(mark & 1)) listener.number(signal, state, 0);
      else listener.change(signal, 'bits', mark & 1 ? OTHER_STATES : BINARY, state, state + 1);
    } else if (width === Geometry.text) {
      const start = chain.skip(chain.varint());
      listener.change(signal, 'string', chain.bytes, start, chain.position);
    } else if (mark & 1) {
      this.spelledOut(signal, chain);
    } else if (listener.number && width !== Geometry.real && width <= 64) {
      this.number(signal, width, chain);
    } else {
      const { bytes } = chain;
      for (let from = chain.skip((frameBytes(width) + 7) >> 3), to = 0; from < chain.position; from++) {
        digitWords[to++] = NIBBLES[bytes[from] >> 4];
        digitWords[to++] = NIBBLES[bytes[from] & 15];
      }
      // A real whose eight bytes happen to be the characters 0 and 1 is packed like bits.
      if (width === Geometry.real) this.real(signal, this.digits, 0);
      else this.bits(signal);
    }
  }

  /** Bits are packed from the top, so only the last byte may be part full. */
  private number(signal: number, width: number, chain: ByteReader): void {
    let [low, high] = [0, 0];
    for (let position = chain.skip((width + 7) >> 3), left = width; left > 0; left -= 8) {
      const bits = Math.min(left, 8);
      high = (high << bits) | (low >>> (32 - bits));
      low = (low << bits) | (chain.bytes[position++] >> (8 - bits));
    }
    this.listener.number?.(signal, low, high);
  }

  /** A value with a byte for each digit, or a real. */
  private spelledOut(signal: number, reader: ByteReader): void {
    const width = this.geometry[signal];
    const { bytes } = reader;
    if (width === Geometry.real) return this.real(signal, bytes, reader.skip(REAL_BYTES));
    const start = reader.skip(width);
    const isPort = this.types[signal] === 'port';
    for (let place = 0; place < width; place++) {
      const digit = DIGITS[bytes[start + place]];
      if (digit === 0 && isPort) return this.listener.change(signal, 'string', bytes, start, start + width);
      if (digit === 0) this.sawStrangeDigit = true;
      this.digits[place] = digit || UNKNOWN;
    }
    this.bits(signal);
  }

  /** Hands on what is in `digits`. A port has more room there than it has bits. */
  private bits(signal: number): void {
    const length = this.geometry[signal];
    const width = this.types[signal] === 'port' ? Math.max(1, portWidth(length)) : length;
    this.listener.change(signal, 'bits', this.digits, length - width, length);
  }

  private real(signal: number, bytes: Buffer, start: number): void {
    const text = Buffer.from(
      realText(this.bigEndian ? bytes.readDoubleBE(start) : bytes.readDoubleLE(start)),
    );
    this.listener.change(signal, 'real', text, 0, text.length);
  }
}
