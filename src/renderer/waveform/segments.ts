// Lays a track out in pixels, as the visible pieces that each get one kind of drawing.
import { Stretch, type Time, type Track } from '../../shared/wave.ts';
import { timeToOffset, type Viewport } from '../store/viewport.ts';

/** A track with the window that it was asked for. */
export interface PlacedTrack {
  track: Track;
  from: Time;
  to: Time;
}

export interface Segment {
  stretch: Stretch;
  left: number;
  right: number;
  /** The entry of the track that holds a steady segment's value. */
  entry: number;
}

/** A value held for less than this cannot be told from its edges. */
const NARROWEST_PX = { bit: 2, bus: 5 };
/** Segments are cut off this far outside the canvas, which hides their false ends. */
const MARGIN_PX = 8;

/** The segments cover the canvas without gaps. What lies outside the track's window is pending. */
export function layOut({ track, from, to }: PlacedTrack, viewport: Viewport, width: number): Segment[] {
  const { times, stretches, resolution } = track;
  const start = timeToOffset(viewport, from);
  const duration = Number(to - from);
  const pxAt = (ticks: number): number => ((start + ticks) / viewport.span) * width;
  const narrowest = NARROWEST_PX[track.width === 1 ? 'bit' : 'bus'];
  const segments: Segment[] = [];

  function add(stretch: Stretch, wholeLeft: number, wholeRight: number, entry: number): void {
    const left = Math.max(wholeLeft, -MARGIN_PX);
    const right = Math.min(wholeRight, width + MARGIN_PX);
    if (right <= left) return;
    const last = segments.at(-1);
    if (last?.stretch === stretch && stretch !== Stretch.steady) last.right = right;
    else segments.push({ stretch, left, right, entry });
  }

  add(Stretch.pending, -Infinity, pxAt(0), 0);
  for (let entry = 0; entry < times.length; entry++) {
    const isInner = entry > 0 && entry + 1 < times.length;
    const right = pxAt(entry + 1 < times.length ? times[entry + 1] : duration);
    let left = pxAt(times[entry]);
    let stretch = stretches[entry] as Stretch;
    if (stretch === Stretch.busy) {
      const settled = Math.min(right, pxAt(times[entry] + resolution));
      add(Stretch.busy, left, settled, entry);
      left = settled;
      stretch = Stretch.steady;
    }
    const isTooNarrow = stretch === Stretch.steady && isInner && right - left < narrowest;
    add(isTooNarrow ? Stretch.busy : stretch, left, right, entry);
  }
  add(Stretch.pending, pxAt(duration), Infinity, 0);
  return segments;
}
