// How many random cases run. `TRIGGER_CASES=10` runs ten times as many, and `FIRST_SEED` chooses others.
import { times } from '../../../../agreement/generator/dice.ts';

const SCALE = Number(process.env.TRIGGER_CASES ?? 1);
const FIRST = Number(process.env.FIRST_SEED ?? 0);

export const seeds = (count) => times(Math.ceil(count * SCALE), (index) => FIRST + index);

/** Says which case a failure is of. */
export async function within(description, work) {
  try {
    await work();
  } catch (error) {
    error.message += `\n\nin ${description}`;
    throw error;
  }
}
