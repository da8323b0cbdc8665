/** What the self-check needs from a simulator. Paths are dotted below the top module. */
export interface Sim {
  readonly cycle: number;
  step(cycles?: number): void;
  /** The settled value at the current cycle. */
  get(path: string): bigint;
  /** Stops at the first cycle in which the trigger expression is true, or after `limit` more cycles. */
  runUntil(expression: string, limit: number): boolean;
}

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
