// Draws a crowded row straight into pixels. It looks as `paintLevels.ts` would have it, at a small part of the
// cost of its paths, because nearly all of a row's lines of pixels are alike.
import { rgb } from 'd3';
import { Stretch, type Track } from '../../shared/wave.ts';
import { OPACITY, slantOf } from './paintLevels.ts';
import { lineWidth, type Lane, type Scene } from './scene.ts';
import type { Segment } from './segments.ts';

const SHADES = 255;

const ramps = new Map<string, Uint32Array>();

/** Opaque pixels, from the background to the colour. */
function rampOf(background: string, colour: string): Uint32Array {
  let ramp = ramps.get(background + colour);
  if (ramp) return ramp;
  const [from, to] = [rgb(background), rgb(colour)];
  const bytes = Array.from({ length: SHADES + 1 }, (_, shade) => [
    ...(['r', 'g', 'b'] as const).map(
      (channel) => from[channel] + ((to[channel] - from[channel]) * shade) / SHADES,
    ),
    255,
  ]);
  ramp = new Uint32Array(Uint8ClampedArray.from(bytes.flat()).buffer);
  ramps.set(background + colour, ramp);
  return ramp;
}

let image: ImageData | undefined;

const ends = new Map<string, Int32Array>();

/** The slanted left end of a bus's cell, as the start of a line of pixels, a column and a shade for each pixel. */
function endOfCell(width: number, height: number, thickness: number, slant: number): Int32Array {
  const key = `${width} ${height} ${thickness} ${slant}`;
  const known = ends.get(key);
  if (known) return known;
  const middle = (height - 1) / 2;
  const dots: number[] = [];
  for (let y = 0; y < height; y++) {
    const offset = (slant * Math.abs(y - middle)) / middle;
    const inside = y < thickness || y >= height - thickness ? 1 : OPACITY.bus;
    for (let x = 0; x < offset + thickness; x++) {
      const covered = Math.max(0, Math.min(x + 1, offset + thickness) - Math.max(x, offset));
      dots.push(
        y * width,
        x,
        Math.round((covered + Math.max(0, x + 1 - offset - thickness) * inside) * SHADES),
      );
    }
  }
  return ends.set(key, Int32Array.from(dots)).get(key)!;
}

/** `segments` are steady or busy, of known values and without gaps. It heeds no clip, and covers what lay there. */
export function paintPixels(
  scene: Scene,
  track: Track,
  segments: Segment[],
  lane: Lane,
  colour: string,
  isBit: boolean,
): void {
  const { context, density, palette } = scene;
  const thickness = Math.round(lineWidth(scene) * density);
  const width = Math.round(scene.width * density);
  const top = Math.round(lane.high * density - thickness / 2);
  const height = Math.round((lane.low - lane.high) * density) + thickness;
  if (image?.width !== width || image.height < height) {
    image = new ImageData(width, height);
    ends.clear();
  }
  const pixels = new Uint32Array(image.data.buffer);
  const ramp = rampOf(palette.background, colour);
  const [blank, solid, busy, tint] = [0, 1, OPACITY.busy, isBit ? OPACITY.bit : OPACITY.bus].map(
    (opacity) => ramp[Math.round(opacity * SHADES)],
  );
  const [inner, lowest] = [thickness * width, (height - 1) * width];

  let [first, end, lastRight] = [width, 0, NaN];
  let afterBusy = false;
  for (const { stretch, left, right, entry } of segments) {
    const isBusy = stretch === Stretch.busy;
    const from = Math.round(left * density);
    const to = Math.min(width, Math.round(right * density) + thickness);
    const isHigh = isBusy || !isBit || track.values[entry] !== 0;
    const upper = isHigh ? solid : blank;
    const fill = isBusy ? busy : isHigh ? tint : blank;
    const lower = isBit && !isBusy && isHigh ? tint : solid;
    const hasEdge =
      isBusy || afterBusy || (isBit && left === lastRight && track.values[entry] !== track.values[entry - 1]);
    for (let x = Math.max(0, from); x < to; x++) {
      const isEdge = (hasEdge && x < from + thickness) || (isBusy && x >= to - thickness);
      pixels[x] = isEdge ? solid : upper;
      pixels[inner + x] = isEdge ? solid : fill;
      pixels[lowest + x] = isEdge ? solid : lower;
    }
    first = Math.min(first, from);
    end = to;
    lastRight = right;
    afterBusy = isBusy;
  }
  for (let y = 1; y < height - 1; y++) {
    const source = y < thickness ? 0 : y < height - thickness ? inner : lowest;
    pixels.copyWithin(y * width, source, source + width);
  }

  const shapes: Int32Array[] = [];
  function stamp(cell: number, start: number, inward: number): void {
    const slant = Math.floor(2 * slantOf(cell / density) * density);
    const dots = (shapes[slant] ??= endOfCell(width, height, thickness, slant / 2));
    for (let dot = 0; dot < dots.length; dot += 3) {
      const x = start + inward * dots[dot + 1];
      if (x >= 0 && x < width) pixels[dots[dot] + x] = ramp[dots[dot + 2]];
    }
  }
  for (let index = 0; !isBit && index < segments.length; index++) {
    if (segments[index].stretch !== Stretch.steady) continue;
    const left = Math.round(segments[index].left * density);
    const right = Math.round(segments[index].right * density);
    // Beside a busy block, its upright edge closes the cell.
    if (segments[index - 1]?.stretch !== Stretch.busy) stamp(right - left, left, 1);
    if (segments[index + 1]?.stretch !== Stretch.busy) stamp(right - left, right + thickness - 1, -1);
  }
  if (end > first) context.putImageData(image, 0, top, first, 0, end - first, height);
}
