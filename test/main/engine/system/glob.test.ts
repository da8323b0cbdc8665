import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { globMatcher } from '../../../../src/main/engine/system/glob.ts';

function naive(glob, text) {
  if (glob === '') return text === '';
  if (glob[0] === '*') return naive(glob.slice(1), text) || (text !== '' && naive(glob, text.slice(1)));
  return text !== '' && (glob[0] === '?' || glob[0] === text[0]) && naive(glob.slice(1), text.slice(1));
}

it('agrees with matching by brute force', async () => {
  const from = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 7 });
  await fc.assert(
    fc.property(from('aa1.[***?'), from('aaa1.['), (glob, text) => {
      expect(globMatcher(glob)(text)).toBe(naive(glob, text));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
