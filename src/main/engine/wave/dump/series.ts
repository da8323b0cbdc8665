// One signal's changes in typed arrays, ready to be searched.
import { valueAt, wordsFor, type Time, type WaveValue } from '../../../../shared/wave.ts';
import { firstWhere } from '../../../../shared/bisect.ts';
import { resized, withRoom } from '../../system/arrays.ts';

/** From `start` up to, but without, `end`. */
export interface Span {
  start: Time;
  end: Time;
}

/** What `landmarks.ts` finds out about a series. */
export interface Landmarks {
  /** Level n holds, for each run of 16^(n + 1) changes, the longest gap after any of them. */
  gaps: Float32Array[];
  /** The changes to a value with unknown bits, and to any other with bits that are not driven. */
  unknown: number[];
  floating: number[];
}

/** Offsets from the origin stay exact as floats, with room to add a window's length. */
const FURTHEST_OFFSET = 2n ** 51n;

/** Built by `begin` and `commit`. Of changes at one time the last counts, and a repeated value is no change. */
export class Series {
  readonly width: number;
  readonly words: number;
  count = 0;
  /** Ticks after `origin`. See `near`. */
  times: Float64Array | Uint32Array;
  origin: Time;
  values: Uint32Array;
  /** For each change, 0 for a number, or else its position in `texts`. It need not reach past the last text. */
  textIds = new Uint32Array();
  readonly texts = [''];
  landmarks?: Landmarks;

  /** No change from this one on has had a text. */
  private textEnd = 0;
  private readonly keepsRepeats: boolean;
  private readonly textPositions = new Map<string, number>();
  /** Kept only when the changes span more than a float can hold. */
  private exactTimes?: Time[];

  /** All times will lie within the span. */
  constructor(width: number, { start, end }: Span, keepsRepeats = false) {
    this.width = width;
    this.words = wordsFor(width);
    this.times = new (end - start < 2 ** 32 ? Uint32Array : Float64Array)(16);
    this.values = new Uint32Array(this.times.length * this.words);
    this.origin = start;
    this.keepsRepeats = keepsRepeats;
    if (end - start > FURTHEST_OFFSET) this.exactTimes = [];
  }

  /** Whether `times` are exact throughout, from an origin that never moves. */
  get isNear(): boolean {
    return !this.exactTimes;
  }

  /** Whether a later time and another word may be put straight into the arrays, without `begin` and `commit`. */
  get isPlain(): boolean {
    return this.words === 1 && this.count > this.textEnd && !this.keepsRepeats && this.isNear;
  }

  get bytes(): number {
    return this.times.byteLength + this.values.byteLength + this.textIds.byteLength;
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
    if (text !== undefined) {
      this.textIds = withRoom(this.textIds, count + 1);
      this.textEnd = Math.max(this.textEnd, count + 1);
    }
    if (count < this.textIds.length) this.textIds[count] = text === undefined ? 0 : this.textId(text);
    let differs = count === 0 || this.keepsRepeats || text !== this.textOf(count - 1);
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
    const id = change < this.textIds.length ? this.textIds[change] : 0;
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
      this.landmarks = undefined;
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
