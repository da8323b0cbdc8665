// Seeded random Verilog under Icarus, the interpreter and the compiled code.
// FIRST_SEED and SEEDS choose the designs: `SEEDS=10000 npx vitest run test/agreement/random`.
import { describe, expect, it } from 'vitest';
import { missing } from '../support/tools.ts';
import { findDisagreement } from './compare.ts';
import { times } from './generator/dice.ts';

const first = Number(process.env.FIRST_SEED ?? 1);
const seeds = times(Number(process.env.SEEDS ?? 200), (index) => first + index);

// Concurrent, so that Yosys and Icarus work on the next designs while this thread simulates one.
describe.skipIf(missing('iverilog', 'vvp')).concurrent('a random design', () => {
  it.each(seeds)('agrees with Icarus: seed %i', async (seed) => {
    const disagreement = await findDisagreement(seed);
    expect(disagreement, disagreement).toBeUndefined();
  });
});
