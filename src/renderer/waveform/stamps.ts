// Small shapes that are worked out once and then stamped into pixels: the ends of a bus's cells, and characters.
import { OPACITY } from './paintLevels.ts';
import { areFontsLoaded, MONO_FONT } from './scene.ts';

export const SHADES = 255;

/** For each pixel, its offset in the strip from where the stamp is put, and its shade. */
export type Stamp = Int32Array;

/** One row's pixels. All lengths are device pixels. */
export interface Strip {
  stride: number;
  height: number;
  /** Of a line. */
  thickness: number;
  density: number;
}

export interface Stamps {
  /** `slant` is in half pixels. `inward` is 1 for a left end, and -1 for a right end. */
  end(slant: number, inward: 1 | -1): Stamp;
  character(code: number): Stamp;
}

export function press(pixels: Uint32Array, stamp: Stamp, x: number, shades: Uint32Array): void {
  for (let dot = 0; dot < stamp.length; dot += 2) pixels[x + stamp[dot]] = shades[stamp[dot + 1]];
}

function endOfCell({ stride, height, thickness }: Strip, slant: number, inward: number): Stamp {
  const middle = (height - 1) / 2;
  const dots: number[] = [];
  for (let y = 0; y < height; y++) {
    const offset = (slant * Math.abs(y - middle)) / middle;
    const inside = y < thickness || y >= height - thickness ? 1 : OPACITY.bus;
    for (let x = 0; x < offset + thickness; x++) {
      const covered = Math.max(0, Math.min(x + 1, offset + thickness) - Math.max(x, offset));
      const share = covered + Math.max(0, x + 1 - offset - thickness) * inside;
      dots.push(y * stride + inward * x, Math.round(share * SHADES));
    }
  }
  return Int32Array.from(dots);
}

const WIDEST_CHARACTER_PX = 8;

function glyphOf({ stride, height, density }: Strip, code: number): Stamp {
  const width = Math.ceil(WIDEST_CHARACTER_PX * density);
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  context.scale(density, density);
  context.font = MONO_FONT;
  context.textBaseline = 'middle';
  context.fillText(String.fromCharCode(code), 0, height / density / 2 + 0.5);
  const { data } = context.getImageData(0, 0, width, height);
  const dots: number[] = [];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const alpha = data[4 * pixel + 3];
    if (alpha > 0) dots.push(Math.floor(pixel / width) * stride + (pixel % width), alpha);
  }
  return Int32Array.from(dots);
}

let cache = { key: '', byHeight: new Map<number, Stamps>() };

export function stampsFor(strip: Strip): Stamps {
  const key = `${strip.stride} ${strip.density} ${areFontsLoaded()}`;
  if (cache.key !== key) cache = { key, byHeight: new Map() };
  let stamps = cache.byHeight.get(strip.height);
  if (stamps) return stamps;
  const [ends, glyphs]: (Stamp | undefined)[][] = [[], []];
  stamps = {
    end: (slant, inward) => (ends[2 * slant + (inward < 0 ? 1 : 0)] ??= endOfCell(strip, slant / 2, inward)),
    character: (code) => (glyphs[code] ??= glyphOf(strip, code)),
  };
  cache.byHeight.set(strip.height, stamps);
  return stamps;
}
