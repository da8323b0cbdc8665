import { expect, it } from 'vitest';
import { bitsFor, BLANK, draftOf, notationOf } from '../../../src/renderer/faults/draft.ts';
import { spreadOf } from '../../../src/renderer/faults/spread.ts';
import { parseFaults } from '../../../src/shared/fault.ts';

it.each([
  'flip:ram.mem[7][5:3]@90',
  'flip:a after rose(b)',
  'stuck0:a',
  'stuck1:a[4]@0-99/10:2 after Slow copy',
  "force:a=8'hff@5-900%2.5",
  'bridge:a|b@7',
])('keeps the meaning of %s through the dialog’s fields', (text) => {
  const faults = parseFaults([text]);
  expect(parseFaults([notationOf(draftOf(faults[0]))])).toEqual(faults);
});

it('starts a burst at the lowest bits, however they are numbered', () => {
  const burst = (left, right) =>
    notationOf({
      ...BLANK,
      kind: 'burst',
      signal: 'a',
      bits: bitsFor('burst', { left, right }),
      from: '1,500',
    });
  expect([burst(15, 8), burst(0, 7), burst(1, 0)]).toEqual([
    'flip:a[10:8]@1500',
    'flip:a[5:7]@1500',
    'flip:a[1:0]@1500',
  ]);
});

it('lists scopes under their parents, in the order that an error reaches them', () => {
  const differences = ['z.deep', 'a', '', 'z.other', 'a'].map((scope, time) => ({ signal: { scope }, time }));
  expect(
    spreadOf(differences).map(({ path, depth, first, signals }) => [path, depth, first.time, signals]),
  ).toEqual([
    ['', 0, 2, 1],
    ['z', 1, 0, 0],
    ['z.deep', 2, 0, 1],
    ['z.other', 2, 3, 1],
    ['a', 1, 1, 2],
  ]);
});
