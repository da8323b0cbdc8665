// The self-check of each example, by the example's name. A kit is loaded only when it is asked for.
import type { SelfCheck } from './check.ts';

export const SELF_CHECKS: Record<string, () => Promise<SelfCheck>> = {
  presses: async () => (await import('./presses/check.ts')).checkPresses,
  soc: async () => (await import('./soc/check.ts')).checkSoc,
};
