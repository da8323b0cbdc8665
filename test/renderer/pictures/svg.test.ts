import { expect, it } from 'vitest';
import { paintSvg } from '../../../src/renderer/pictures/svg.ts';

const draw = (paint) => paintSvg({ width: 20, height: 10, title: 'a<b' }, (text) => text.length, paint);

it('escapes text, and drops what XML cannot hold', () => {
  const svg = draw((context) => context.fillText('</text>&"\x01', 0, 0));
  expect(svg).toContain('>&#60;/text&#62;&#38;&#34;\ufffd</text>');
  expect(svg).toContain('<title>a&#60;b</title>');
});

it('writes paths with their opacity, and ends a clip where its state is restored', () => {
  const svg = draw((context) => {
    const path = new Path2D();
    path.rect(1, 2, 3, 4);
    context.save();
    context.clip(path);
    Object.assign(context, { fillStyle: '#10203080', globalAlpha: 0.5 });
    context.fill(path);
    context.restore();
    context.fill(path);
  });
  expect(svg.split('\n').slice(4, 7)).toEqual([
    '<path d="M1 2h3v4h-3Z" fill="#102030" fill-opacity="0.25"/>',
    '</g>',
    '<path d="M1 2h3v4h-3Z" fill="#000000"/>',
  ]);
  expect(globalThis.Path2D).toBeUndefined();
});
