// Waveforms as the viewer receives them: only what is visible, in typed arrays.

/** A moment, in ticks of its `Timebase`. Subtract an origin before turning one into a float. */
export type Time = bigint;

export interface Timebase {
  /** One tick is 10^exponent seconds. */
  exponent: number;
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
}

export function wordsFor(width: number): number {
  return Math.ceil(width / 32);
}

/** The value of entry `index` in an array laid out like `Track.values`. */
export function valueAt(values: Uint32Array, width: number, index: number): bigint {
  const words = wordsFor(width);
  let value = 0n;
  for (let word = words - 1; word >= 0; word--) value = (value << 32n) | BigInt(values[index * words + word]);
  return value;
}
