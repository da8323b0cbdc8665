// Steps a simulation of the `soc` example.
import type { Sim } from '../check.ts';

/** A simulation that is only stepped and read. */
export type SteppedSim = Omit<Sim, 'runUntil'>;

/** Steps until a one-bit signal has the level, and returns false if it has not after `limit` cycles. */
export function waitFor(sim: SteppedSim, path: string, level: 0n | 1n, limit: number): boolean {
  const last = sim.cycle + limit;
  while (sim.get(path) !== level) {
    if (sim.cycle >= last) return false;
    sim.step();
  }
  return true;
}
