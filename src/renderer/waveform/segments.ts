// Lays a track out in pixels, as the visible pieces that each get one kind of drawing.
import { firstWhere } from '../../shared/bisect.ts';
import { Stretch, valueAt, type Time, type Track, type WaveValue } from '../../shared/wave.ts';
import { timeToOffset, type Viewport } from '../store/viewport.ts';

/** A track with the window that it was asked for. */
export interface PlacedTrack {
  track: Track;
  from: Time;
  to: Time;
}

export function valueOf(track: Track, entry: number): WaveValue {
  return track.texts?.get(entry) ?? valueAt(track.values, track.width, entry);
}

/** Gives the pixel of a time that is counted from the start of the track's window. */
export function scaleOf({ from }: PlacedTrack, viewport: Viewport, width: number): (ticks: number) => number {
  const start = timeToOffset(viewport, from);
  const scale = width / viewport.span;
  return (ticks) => (start + ticks) * scale;
}

/** The entry that holds at a pixel, or the first. */
export function entryAt({ times }: Track, pxAt: (ticks: number) => number, px: number): number {
  return firstWhere(1, times.length, (entry) => pxAt(times[entry]) > px) - 1;
}

export interface Segment {
  stretch: Stretch;
  left: number;
  right: number;
  /** The entry of the track that holds a steady segment's value. */
  entry: number;
}

/** Segments are cut off this far outside the canvas, which hides their false ends. */
const MARGIN_PX = 8;

/**
 * The segments cover the canvas without gaps. What lies outside the track's window is pending, and what is dense
 * is busy, as is a value that is held for less than `narrowest` pixels.
 */
export function layOut(placed: PlacedTrack, viewport: Viewport, width: number, narrowest: number): Segment[] {
  const { times, stretches, resolution } = placed.track;
  const duration = Number(placed.to - placed.from);
  const pxAt = scaleOf(placed, viewport, width);
  const segments: Segment[] = [];

  let last: Segment | undefined;

  function add(stretch: Stretch, wholeLeft: number, wholeRight: number, entry: number): void {
    const left = Math.max(wholeLeft, -MARGIN_PX);
    const right = Math.min(wholeRight, width + MARGIN_PX);
    // Far enough out, a pulse is too narrow even for a float, but it is still there.
    if (right < left || (right === left && stretch !== Stretch.busy)) return;
    if (last?.stretch === stretch && stretch !== Stretch.steady) last.right = right;
    else segments.push((last = { stretch, left, right, entry }));
  }

  add(Stretch.pending, -Infinity, pxAt(0), 0);
  for (let entry = entryAt(placed.track, pxAt, -MARGIN_PX); entry < times.length; entry++) {
    const isInner = entry > 0 && entry + 1 < times.length;
    const right = pxAt(entry + 1 < times.length ? times[entry + 1] : duration);
    let left = pxAt(times[entry]);
    if (left > width + MARGIN_PX) break;
    let stretch = stretches[entry] as Stretch;
    if (stretch === Stretch.busy) {
      const settled = Math.min(right, pxAt(times[entry] + resolution));
      add(Stretch.busy, left, settled, entry);
      left = settled;
      stretch = Stretch.steady;
    }
    const isTooNarrow = stretch === Stretch.steady && isInner && right - left < narrowest;
    add(isTooNarrow || stretch === Stretch.dense ? Stretch.busy : stretch, left, right, entry);
  }
  add(Stretch.pending, pxAt(duration), Infinity, 0);
  return segments;
}

/** The entries in sight whose value is text, and which `layOut` takes for busy as they are so brief. */
export function narrowTexts(
  placed: PlacedTrack,
  viewport: Viewport,
  width: number,
  narrowest: number,
): Segment[] {
  const { times, stretches, resolution, texts } = placed.track;
  const pxAt = scaleOf(placed, viewport, width);
  const segments: Segment[] = [];
  for (const entry of texts?.keys() ?? []) {
    if (entry === 0 || entry + 1 === times.length) continue;
    const stretch = stretches[entry] as Stretch;
    const [left, right] = [pxAt(times[entry]), pxAt(times[entry + 1])];
    const settled = stretch === Stretch.busy ? pxAt(times[entry] + resolution) : left;
    if (stretch !== Stretch.dense && right - settled < narrowest && right >= 0 && left <= width)
      segments.push({ stretch, left, right, entry });
  }
  return segments;
}

/** One segment for each entry in sight that has a value, however narrow, with its true start. */
export function entriesInSight(placed: PlacedTrack, viewport: Viewport, width: number): Segment[] {
  const { times, stretches } = placed.track;
  const pxAt = scaleOf(placed, viewport, width);
  const segments: Segment[] = [];
  for (let entry = entryAt(placed.track, pxAt, 0); entry < times.length; entry++) {
    const stretch = stretches[entry] as Stretch;
    const left = pxAt(times[entry]);
    const right = pxAt(entry + 1 < times.length ? times[entry + 1] : Number(placed.to - placed.from));
    if (stretch !== Stretch.pending && stretch !== Stretch.absent)
      segments.push({ stretch, left, right, entry });
    // The first beyond the edge is where a line is heading.
    if (left > width) break;
  }
  return segments;
}
