// Waveforms as the viewer receives them: only what is visible, in typed arrays.

/** A moment, in ticks of its `Timebase`. Subtract an origin before turning one into a float. */
export type Time = bigint;

export interface Timebase {
  /** One tick is 10^exponent seconds. */
  exponent: number;
  /** For a file whose unit is no power of ten, such as 244 ns: a tick is this many times longer. */
  factor?: number;
  /** A file's `$timezero`: the ticks that are added to a moment wherever it is shown or typed in the window. */
  zero?: bigint;
  /** A waveform file has only times. Its `ticksPerCycle` is 1. */
  clockless?: boolean;
  /** Cycle n spans the ticks from n times this, where the first clock rises, to the next rise. */
  ticksPerCycle: number;
}

/** How to draw the stretch from one entry of a `Track` to the next. */
export const Stretch = {
  /** The value holds throughout. */
  steady: 0,
  /** Several changes within `Track.resolution` ticks of the entry; the value is the last, and holds on. */
  busy: 1,
  /** Still being computed. A `waves` event says when to ask again. */
  pending: 2,
  /** Nothing is known, as after the end of the run. */
  absent: 3,
  /** Changes too close to tell apart, all the way to the next entry. */
  dense: 4,
} as const;
export type Stretch = (typeof Stretch)[keyof typeof Stretch];

/** One signal over a window. The first entry is at time 0 and gives the value on entering the window. */
export interface Track {
  width: number;
  /** Changes closer together than this many ticks may share an entry. */
  resolution: number;
  /** Ticks after the start of the window, ascending. */
  times: Float64Array;
  stretches: Uint8Array;
  /** `ceil(width / 32)` words an entry, least significant first. */
  values: Uint32Array;
  /** By entry, the values that are text rather than numbers. See `WaveValue`. */
  texts?: Map<number, string>;
  /** For a plotted signal: the least and the greatest value in each entry's bucket, each laid out like `values`. */
  extremes?: [Uint32Array, Uint32Array];
}

/**
 * Bits that are all 0 or 1 are a number, and so are the 64 bits of a real. Others are lower-case digits out of
 * `01xzuwhl-`, one for each bit, most significant first. A string signal's value is its text.
 */
export type WaveValue = bigint | string;

/** How the bits of a plotted signal are ordered, for finding its extremes. */
export type Ordering = 'unsigned' | 'signed' | 'float';

/** A name that starts with this is an expression over other signals: `=valid && !ready`. */
export const DERIVED = '=';
/** Before a name: that signal in the waveform being compared with, and one bit that is 1 where the two differ. */
export const REFERENCE = 'reference:';
export const DIFFERENCE = 'difference:';

export function wordsFor(width: number): number {
  return Math.ceil(width / 32);
}

/** The value of entry `index` in an array laid out like `Track.values`. */
export function valueAt(values: Uint32Array, width: number, index: number): bigint {
  if (width <= 32) return BigInt(values[index]);
  const words = wordsFor(width);
  let value = 0n;
  for (let word = words - 1; word >= 0; word--) value = (value << 32n) | BigInt(values[index * words + word]);
  return value;
}
