// What it takes of a simulation to replay it.
import type { Simulation } from '../simulation.ts';

export type Run = Pick<Simulation, 'netlist' | 'timebase' | 'history' | 'furthest' | 'cyclesPerMillisecond'>;

/** The first tick that has not been simulated. */
export function endOfRun({ furthest, timebase }: Run): number {
  return (furthest + 1) * timebase.ticksPerCycle;
}

/** The run as it is now, whatever becomes of it. */
export function frozenRun({ netlist, timebase, history, furthest, cyclesPerMillisecond }: Run): Run {
  return { netlist, timebase, history: history.copy(), furthest, cyclesPerMillisecond };
}
