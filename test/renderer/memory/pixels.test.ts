import { expect, it } from 'vitest';
import { toPixels, wordText } from '../../../src/renderer/memory/pixels.ts';

const [BLACK, WHITE, RED, GREEN, BLUE] = ['000000ff', 'ffffffff', 'ff0000ff', '00ff00ff', '0000ffff'];
const NOTHING = '00000000';

it.each([
  ['grey', 16, [0x8001], ['010101ff', '808080ff']],
  ['grey', 4, [15, 5, 0], [WHITE, '555555ff', BLACK, NOTHING]],
  ['rgb565', 32, [0x07e0f800, 0xffff001f], [RED, GREEN, BLUE, WHITE]],
  ['rgb888', 32, [0x99ff0000, 0x123456], [RED, '123456ff']],
  ['rgb888', 48, [0x56ff0000, 0x1234], [RED, '123456ff']],
  ['bit', 4, [0b1101], [WHITE, BLACK, WHITE, WHITE]],
])('draws %s from words of %i bits', (format, width, words, colours) => {
  const pixels = toPixels(Uint32Array.from(words), width, format, 2);
  expect(Buffer.from(pixels).toString('hex').match(/.{8}/g)).toEqual(colours);
});

it('reads text from the least significant byte', () => {
  expect(wordText(0x000a6948n, 32)).toBe('Hi··');
});
