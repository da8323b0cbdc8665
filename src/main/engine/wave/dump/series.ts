// One signal's changes in typed arrays, ready to be searched.
import { valueAt, wordsFor, type Time, type WaveValue } from '../../../../shared/wave.ts';
import { firstWhere } from '../../../../shared/bisect.ts';
import { resized } from '../../system/arrays.ts';

/** Offsets from the origin stay exact as floats, with room to add a window's length. */
const FURTHEST_OFFSET = 2n ** 51n;

/** Built by `begin` and `commit`. Of changes at one time the last counts, and a repeated value is no change. */
export class Series {
  readonly width: number;
  readonly words: number;
  count = 0;
  /** Ticks after `origin`. See `near`. */
  times = new Float64Array(16);
  origin: Time;
  values: Uint32Array;
  /** For each change, 0 for a number, or else its position in `texts`. */
  textIds?: Uint32Array;
  readonly texts = [''];
  /** The longest gaps between changes, which `dump/tracks.ts` works out when it first needs them. */
  gaps?: Float32Array[];

  private readonly keepsRepeats: boolean;
  private readonly textPositions = new Map<string, number>();
  /** Kept only when the changes span more than a float can hold. */
  private exactTimes?: Time[];

  /** All times will lie from `start` up to `end`. */
  constructor(width: number, { start, end }: { start: Time; end: Time }, keepsRepeats = false) {
    this.width = width;
    this.words = wordsFor(width);
    this.values = new Uint32Array(this.times.length * this.words);
    this.origin = start;
    this.keepsRepeats = keepsRepeats;
    if (end - start > FURTHEST_OFFSET) this.exactTimes = [];
  }

  get bytes(): number {
    return this.times.byteLength + this.values.byteLength + (this.textIds?.byteLength ?? 0);
  }

  /** Opens a change at `base + after`, where `shift` is `base - origin`. Returns where its words go in `values`. */
  begin(base: Time, shift: number, after: number): number {
    const time = shift + after;
    const exact = this.exactTimes && base + BigInt(after);
    const last = this.count - 1;
    const isSameTime = this.exactTimes
      ? this.exactTimes[last] === exact
      : last >= 0 && this.times[last] === time;
    if (isSameTime && !(this.keepsRepeats && last === 0)) this.count--;
    if (this.count === this.times.length) this.resize(2 * this.count);
    this.times[this.count] = time;
    if (this.exactTimes) this.exactTimes[this.count] = exact as Time;
    const first = this.count * this.words;
    for (let word = 0; word < this.words; word++) this.values[first + word] = 0;
    return first;
  }

  /** Closes the change, whose value is `text` if that is given, and otherwise the words. */
  commit(text?: string): void {
    const { count, words, values } = this;
    if (text !== undefined) this.textIds ??= new Uint32Array(this.times.length);
    const { textIds } = this;
    if (textIds) textIds[count] = text === undefined ? 0 : this.textId(text);
    let differs =
      count === 0 || this.keepsRepeats || (textIds !== undefined && textIds[count] !== textIds[count - 1]);
    for (let word = count * words; !differs && word < (count + 1) * words; word++)
      differs = values[word] !== values[word - words];
    if (differs) this.count++;
  }

  add(time: Time, value: WaveValue): void {
    const first = this.begin(time, Number(time - this.origin), 0);
    if (typeof value === 'string') return this.commit(value);
    for (let word = 0, rest = value; rest > 0n; word++, rest >>= 32n)
      this.values[first + word] = Number(rest & 0xffffffffn);
    this.commit();
  }

  /** Gives back the spare room if there is much, once all is added. */
  trim(): this {
    if (2 * this.count < this.times.length) this.resize(this.count);
    return this;
  }

  timeOf(change: number): Time {
    return this.exactTimes?.[change] ?? this.origin + BigInt(this.times[change]);
  }

  textOf(change: number): string | undefined {
    const id = this.textIds?.[change];
    return id ? this.texts[id] : undefined;
  }

  valueOf(change: number): WaveValue {
    return this.textOf(change) ?? valueAt(this.values, this.width, change);
  }

  /** Makes `times` exact around a time, and returns that time's own offset. */
  near(time: Time): number {
    const distance = time > this.origin ? time - this.origin : this.origin - time;
    if (this.exactTimes && distance > FURTHEST_OFFSET) {
      this.origin = time;
      this.gaps = undefined;
      for (let change = 0; change < this.count; change++)
        this.times[change] = Number(this.exactTimes[change] - time);
    }
    return Number(time - this.origin);
  }

  /** The last change at or before a time, or -1. */
  changeAt(time: Time): number {
    const offset = this.near(time);
    return firstWhere(0, this.count, (change) => this.times[change] > offset) - 1;
  }

  private textId(text: string): number {
    const id = this.textPositions.get(text) ?? this.texts.push(text) - 1;
    this.textPositions.set(text, id);
    return id;
  }

  resize(capacity: number): void {
    this.times = resized(this.times, capacity);
    this.values = resized(this.values, capacity * this.words);
    this.textIds &&= resized(this.textIds, capacity);
  }
}

/** The digits of a value, one for each bit, as VCD extends a short one. */
export function digitsOf(value: WaveValue, width: number): string {
  const digits = typeof value === 'string' ? value : value.toString(2);
  return digits.padStart(width, digits[0] === '1' ? '0' : digits[0]).slice(-width);
}

export function valueOfDigits(digits: string): WaveValue {
  return /^[01]+$/.test(digits) ? BigInt(`0b${digits}`) : digits;
}
