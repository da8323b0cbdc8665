// A memory's words as bytes, as text and as an image.
import { wordsFor } from '../../shared/wave.ts';

/** `bits` is the size of a pixel. */
export const PIXEL_FORMATS = {
  grey: { label: 'Grey, 8 bits', bits: 8, colour: (pixel: number) => [pixel, pixel, pixel] },
  rgb565: {
    label: 'RGB565',
    bits: 16,
    colour: (pixel: number) => [
      ((pixel >> 11) * 255) / 31,
      (((pixel >> 5) & 63) * 255) / 63,
      ((pixel & 31) * 255) / 31,
    ],
  },
  rgb888: {
    label: 'RGB888',
    bits: 24,
    colour: (pixel: number) => [pixel >> 16, (pixel >> 8) & 255, pixel & 255],
  },
  bit: { label: 'One bit', bits: 1, colour: (pixel: number) => [255 * pixel, 255 * pixel, 255 * pixel] },
};
export type PixelFormat = keyof typeof PIXEL_FORMATS;

/** As many as fit, and one where the word is narrower than a pixel. */
export const pixelsPerWord = (width: number, format: PixelFormat): number =>
  Math.max(1, Math.floor(width / PIXEL_FORMATS[format].bits));

/** Up to 24 bits of a word in an array laid out like `Track.values`. */
function bitsAt(values: Uint32Array, width: number, word: number, offset: number, count: number): number {
  const [limb, shift] = [word * wordsFor(width) + (offset >> 5), offset & 31];
  const high = shift + count > 32 ? values[limb + 1] << (32 - shift) : 0;
  return ((values[limb] >>> shift) | high) & ((1 << count) - 1);
}

/** RGBA, in whole rows. A word's first pixel is in its least significant bits, and narrow grey is scaled up. */
export function toPixels(
  values: Uint32Array,
  width: number,
  format: PixelFormat,
  rowPixels: number,
): Uint8ClampedArray<ArrayBuffer> {
  const { bits, colour } = PIXEL_FORMATS[format];
  const [perWord, size] = [pixelsPerWord(width, format), Math.min(bits, width)];
  const count = (values.length / wordsFor(width)) * perWord;
  const scale = format === 'grey' ? 255 / (2 ** size - 1) : 1;
  const pixels = new Uint8ClampedArray(4 * rowPixels * Math.ceil(count / rowPixels));
  for (let pixel = 0; pixel < count; pixel++) {
    pixels.set(
      colour(scale * bitsAt(values, width, Math.floor(pixel / perWord), (pixel % perWord) * bits, size)),
      4 * pixel,
    );
    pixels[4 * pixel + 3] = 255;
  }
  return pixels;
}

/** Least significant byte first, as a little-endian processor stores text. */
export function wordText(value: bigint, width: number): string {
  const bytes = Array.from({ length: Math.ceil(width / 8) }, (_, byte) =>
    Number((value >> BigInt(8 * byte)) & 0xffn),
  );
  return bytes.map((code) => (code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·')).join('');
}
