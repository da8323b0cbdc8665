// Spells times and value changes as VCD, straight into a buffer of bytes, four characters a store.
import { wordsFor } from '../../../../shared/wave.ts';
import type { ChangeBlock } from '../changes.ts';
import { NIBBLES } from '../values.ts';
import type { Variable } from './header.ts';

const BUFFER_BYTES = 1 << 20;
/** Room for a time, or for what surrounds a value and for the stores that overshoot its end. */
const SLACK = 64;
const [ZERO, VECTOR, TIME, NEWLINE] = Buffer.from('0b#\n');

/** What follows a value (a space for a vector, the code, a line end) fits in two words. */
const ENDING_BYTES = 8;

export class VcdEncoder {
  private readonly sink: (bytes: Uint8Array) => void;
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private position = 0;
  /** For each variable: its words a value, or 0 for a single bit; its ending's length; the ending. */
  private readonly layouts: Int32Array;
  private values: Uint32Array[] = [];
  private readonly cursors: Int32Array;

  constructor(variables: readonly Variable[], sink: (bytes: Uint8Array) => void) {
    this.sink = sink;
    const widest = variables.reduce((most, { width }) => Math.max(most, width), 0);
    this.buffer = Buffer.alloc(BUFFER_BYTES + widest + 2 * SLACK);
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
    this.cursors = new Int32Array(variables.length);
    this.layouts = new Int32Array(4 * variables.length);
    const ending = Buffer.alloc(ENDING_BYTES);
    variables.forEach(({ width, code }, index) => {
      const length = ending.write(width === 1 ? `${code}\n` : ` ${code}\n`);
      const words = width === 1 ? 0 : wordsFor(width);
      this.layouts.set([words, length, ending.readInt32LE(0), ending.readInt32LE(4)], 4 * index);
    });
  }

  flush(): void {
    this.sink(this.buffer.subarray(0, this.position));
    this.position = 0;
  }

  text(text: string): void {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length;) {
      if (this.position >= BUFFER_BYTES) this.flush();
      const copied = bytes.copy(this.buffer, this.position, done, done + BUFFER_BYTES - this.position);
      this.position += copied;
      done += copied;
    }
  }

  time(time: number): void {
    if (this.position >= BUFFER_BYTES) this.flush();
    const { buffer } = this;
    let digits = 1;
    for (let bound = 10; bound <= time; bound *= 10) digits++;
    buffer[this.position] = TIME;
    for (let place = this.position + digits, rest = time; place > this.position; place--) {
      const tens = Math.floor(rest / 10);
      buffer[place] = ZERO + (rest - tens * 10);
      rest = tens;
    }
    buffer[this.position + digits + 1] = NEWLINE;
    this.position += digits + 2;
  }

  /** From now on `changes` takes each variable's values from this block, in turn. */
  open(block: ChangeBlock): void {
    this.values = block.map(({ values }) => values);
    this.cursors.fill(0);
  }

  changes(variables: Int32Array, from: number, to: number): void {
    const { view, layouts, cursors } = this;
    let { position } = this;
    for (let entry = from; entry < to; entry++) {
      if (position >= BUFFER_BYTES) {
        this.position = position;
        this.flush();
        position = 0;
      }
      const variable = variables[entry];
      const values = this.values[variable];
      const words = layouts[4 * variable];
      const lowest = cursors[variable];
      if (words === 0) {
        view.setUint8(position++, ZERO + values[lowest]);
        cursors[variable] = lowest + 1;
      } else {
        view.setUint8(position++, VECTOR);
        // Readers restore leading zeros.
        let word = lowest + words - 1;
        while (word > lowest && values[word] === 0) word--;
        for (let digits = 32 - Math.clz32(values[word] | 1); word >= lowest; word--, digits = 32) {
          const end = position + digits;
          for (let bits = values[word] << (32 - digits); position < end; position += 8, bits <<= 8) {
            view.setInt32(position, NIBBLES[bits >>> 28], true);
            view.setInt32(position + 4, NIBBLES[(bits >>> 24) & 15], true);
          }
          position = end;
        }
        cursors[variable] = lowest + words;
      }
      view.setInt32(position, layouts[4 * variable + 2], true);
      view.setInt32(position + 4, layouts[4 * variable + 3], true);
      position += layouts[4 * variable + 1];
    }
    this.position = position;
  }
}
