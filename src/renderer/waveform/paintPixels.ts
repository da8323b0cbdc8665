// Draws a row straight into pixels. It looks as `paintLevels.ts` would have it, at a small part of the cost of
// its paths and text, because nearly all of a row's lines of pixels are alike.
import { interpolateRgb, rgb } from 'd3';
import { Stretch, type Track } from '../../shared/wave.ts';
import { eachLabel, OPACITY, slantOf, type Drawing } from './paintLevels.ts';
import { characterWidth, clear, hatch, HATCH_SPACING, lineWidth, type Scene } from './scene.ts';
import type { Segment } from './segments.ts';
import { press, SHADES, stampsFor, type Strip } from './stamps.ts';

/** The strip reaches further beyond the canvas than any segment does, so that nothing needs clipping. */
const MARGIN_PX = 16;

/** A longer stretch of pixels is quicker to fill by a call than by a loop. */
const LONGEST_LOOP = 24;

const ramps = new Map<string, Uint32Array>();

/** Opaque pixels, from the background, with `tint` of it covered by `own`, to the colour `to`. */
function rampOf(background: string, to: string, own = to, tint = 0): Uint32Array {
  const key = `${background} ${to} ${own} ${tint}`;
  let ramp = ramps.get(key);
  if (ramp) return ramp;
  const mix = interpolateRgb(interpolateRgb(background, own)(tint), to);
  const colours = Array.from({ length: SHADES + 1 }, (_, shade) => rgb(mix(shade / SHADES)));
  ramp = new Uint32Array(Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255])).buffer);
  ramps.set(key, ramp);
  return ramp;
}

/** Works out the highest, an inner and the lowest line of pixels, and copies them to the rest. */
function paintLevels(
  pixels: Uint32Array,
  strip: Strip,
  ramp: Uint32Array,
  { values }: Track,
  segments: Segment[],
  isBit: boolean,
): void {
  const { stride, height, thickness, density } = strip;
  const margin = Math.round(MARGIN_PX * density);
  const [blank, solid, busy, tint] = [0, 1, OPACITY.busy, isBit ? OPACITY.bit : OPACITY.bus].map(
    (opacity) => ramp[Math.round(opacity * SHADES)],
  );
  const [inner, lowest] = [thickness * stride, (height - 1) * stride];
  let afterBusy = false;
  for (let index = 0; index < segments.length; index++) {
    const { stretch, left, right, entry } = segments[index];
    const isBusy = stretch === Stretch.busy;
    const from = margin + Math.round(left * density);
    const to = margin + Math.round(right * density) + thickness;
    const isHigh = isBusy || !isBit || values[entry] !== 0;
    const upper = isHigh ? solid : blank;
    const fill = isBusy ? busy : isHigh ? tint : blank;
    const lower = isBit && !isBusy && isHigh ? tint : solid;
    if (to - from > LONGEST_LOOP) {
      pixels
        .fill(upper, from, to)
        .fill(fill, inner + from, inner + to)
        .fill(lower, lowest + from, lowest + to);
    } else {
      for (let x = from; x < to; x++) {
        pixels[x] = upper;
        pixels[inner + x] = fill;
        pixels[lowest + x] = lower;
      }
    }
    const hasEdge = isBusy || afterBusy || (isBit && index > 0 && values[entry] !== values[entry - 1]);
    for (let x = from; hasEdge && x < from + thickness; x++)
      pixels[x] = pixels[inner + x] = pixels[lowest + x] = solid;
    for (let x = to - thickness; isBusy && x < to; x++) pixels[inner + x] = solid;
    afterBusy = isBusy;
  }
  for (let y = 1; y < height - 1; y++) {
    const source = y < thickness ? 0 : y < height - thickness ? inner : lowest;
    if (source !== y * stride) pixels.copyWithin(y * stride, source, source + stride);
  }
}

function paintEnds(pixels: Uint32Array, strip: Strip, ramp: Uint32Array, segments: Segment[]): void {
  const { thickness, density } = strip;
  const margin = Math.round(MARGIN_PX * density);
  const stamps = stampsFor(strip);
  segments.forEach(({ stretch, left, right }, index) => {
    if (stretch !== Stretch.steady) return;
    const slant = Math.floor(2 * slantOf(right - left) * density);
    // Beside a busy block, its upright edge closes the cell.
    if (index === 0 || segments[index - 1].stretch !== Stretch.busy)
      press(pixels, stamps.end(slant, 1), margin + Math.round(left * density), ramp);
    if (segments.at(index + 1)?.stretch !== Stretch.busy)
      press(pixels, stamps.end(slant, -1), margin + Math.round(right * density) + thickness - 1, ramp);
  });
}

/** A whole number of device pixels at the usual densities, so that the copies meet. */
const HATCH_TILE_PX = 20 * HATCH_SPACING;

let hatchTile: { key: string; image: ImageData } | undefined;

/** The same as `hatch` over the background, from `left` and `top` to the canvas's far corner. */
export function hatchPixels(scene: Scene, left: number, top: number): void {
  const { context, density, palette, width, height } = scene;
  if (left >= width) return;
  const key = `${width} ${density} ${palette.background} ${palette.hatch}`;
  if (hatchTile?.key !== key) {
    const size = { width: Math.ceil(width * density), height: Math.round(HATCH_TILE_PX * density) };
    const canvas = Object.assign(document.createElement('canvas'), size);
    const tile = {
      ...scene,
      context: canvas.getContext('2d', { willReadFrequently: true })!,
      height: HATCH_TILE_PX,
    };
    tile.context.scale(density, density);
    clear(tile, palette.background);
    hatch(tile, [0, width], 0, HATCH_TILE_PX);
    hatchTile = { key, image: tile.context.getImageData(0, 0, size.width, size.height) };
  }
  for (let y = Math.round(top * density); y < height * density; y += hatchTile.image.height)
    context.putImageData(hatchTile.image, Math.round(left * density), y);
}

let image: ImageData | undefined;

/** `segments` are steady or busy, without gaps, and are drawn as if known. It is opaque, and heeds no clip. */
export function paintPixels(
  scene: Scene,
  { track, segments, lane, format, colour }: Drawing,
  isBit: boolean,
): void {
  const { context, density, palette } = scene;
  const margin = Math.round(MARGIN_PX * density);
  const thickness = Math.round(lineWidth(scene) * density);
  const stride = Math.round(scene.width * density) + 2 * margin;
  const height = Math.round((lane.low - lane.high) * density) + thickness;
  const strip = { stride, height, thickness, density };
  if (image?.width !== stride || image.height < height) image = new ImageData(stride, height);
  const pixels = new Uint32Array(image.data.buffer);
  const ramp = rampOf(palette.background, colour);
  paintLevels(pixels, strip, ramp, track, segments, isBit);
  if (!isBit) {
    paintEnds(pixels, strip, ramp, segments);
    const ink = rampOf(palette.background, palette.text, colour, OPACITY.bus);
    const [stamps, advance] = [stampsFor(strip), characterWidth(scene)];
    eachLabel(scene, track, segments, format, (text, x) => {
      for (let index = 0; index < text.length; index++)
        press(
          pixels,
          stamps.character(text.charCodeAt(index)),
          margin + Math.round((x + index * advance) * density),
          ink,
        );
    });
  }
  const first = Math.round(segments[0].left * density);
  const end = Math.round(segments[segments.length - 1].right * density) + thickness;
  const top = Math.round(lane.high * density - thickness / 2);
  context.putImageData(image, -margin, top, margin + first, 0, end - first, height);
}
