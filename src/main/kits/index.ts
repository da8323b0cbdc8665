// The self-check of each example, by the example's name. A kit is loaded only when it is asked for.
import type { checkSoc } from './soc/check.ts';

/** Is given a way to start the example's project, with other parameters if it likes. */
export type SelfCheck = typeof checkSoc;

export const SELF_CHECKS: Record<string, () => Promise<SelfCheck>> = {
  soc: async () => (await import('./soc/check.ts')).checkSoc,
};
