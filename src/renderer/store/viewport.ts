// The arithmetic of a window onto time. The origin is subtracted before anything becomes a float.
import type { Time } from '../../shared/wave.ts';

/** Starts `fraction` of a tick after `origin`, and lasts `span` ticks. */
export interface Viewport {
  origin: Time;
  fraction: number;
  span: number;
}

/** Ticks from the left edge of the viewport. */
export function timeToOffset(viewport: Viewport, time: Time): number {
  return Number(time - viewport.origin) - viewport.fraction;
}

export function timeToPx(viewport: Viewport, time: Time, width: number): number {
  return (timeToOffset(viewport, time) / viewport.span) * width;
}

/** The tick that lies under a pixel. */
export function pxToTime(viewport: Viewport, px: number, width: number): Time {
  return viewport.origin + BigInt(Math.floor(viewport.fraction + (px / width) * viewport.span));
}

export function endOf(viewport: Viewport): Time {
  return viewport.origin + BigInt(Math.ceil(viewport.fraction + viewport.span));
}

export function between(from: Time, to: Time): Viewport {
  return { origin: from, fraction: 0, span: Math.max(1, Number(to - from)) };
}

export function panned(viewport: Viewport, ticks: number): Viewport {
  const shift = viewport.fraction + ticks;
  const whole = Math.floor(shift);
  return { origin: viewport.origin + BigInt(whole), fraction: shift - whole, span: viewport.span };
}

/** `anchor`, from 0 at the left edge to 1 at the right, is the place that stays still. */
export function resized(viewport: Viewport, span: number, anchor: number): Viewport {
  return { ...panned(viewport, (viewport.span - span) * anchor), span };
}

/** Moved so that `time` lies at `anchor`. */
export function placing({ span }: Viewport, time: Time, anchor: number): Viewport {
  return panned({ origin: time, fraction: 0, span }, -span * anchor);
}

/** The share of the viewport that may lie beyond the end of the waveforms. */
const OVERHANG = 0.8;

/** Moved as little as keeps it after `start`, with some of the waveforms, which stop at `end`, in sight. */
export function confined(viewport: Viewport, end: Time, start = 0n): Viewport {
  const last = placing(viewport, end, 1 - OVERHANG);
  const moved = viewport.origin > last.origin ? last : viewport;
  return moved.origin < start ? { origin: start, fraction: 0, span: viewport.span } : moved;
}
