// The engine as a library: `import { simulate } from 'overscope'`. docs/library.md describes it.
import type { z } from 'zod';
import { InputError } from '../shared/problem.ts';
import { projectSchema } from '../shared/project.ts';
import { loadDesign } from './engine/frontend/load.ts';
import { Simulation, type SimulationOptions } from './engine/sim/simulation.ts';

export type { Ending } from '../shared/api.ts';
export { InputError, type Place, type Problem } from '../shared/problem.ts';
export type { Printed } from './engine/sim/effects.ts';
export { exportVcd, type ExportOptions } from './engine/sim/export.ts';
export type { Simulation, Value } from './engine/sim/simulation.ts';

/** A project, in which all but `design.sources` may be left out. */
export type Setup = z.input<typeof projectSchema>;

export interface SimulateOptions extends SimulationOptions {
  /** Cancels elaboration. */
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

/** Elaborates and compiles a design, and returns its run at cycle 0. Bad input throws an `InputError`. */
export async function simulate(setup: Setup, options: SimulateOptions = {}): Promise<Simulation> {
  const parsed = projectSchema.safeParse(setup);
  if (!parsed.success) {
    throw new InputError(
      parsed.error.issues.map(({ path, message }) => ({
        severity: 'error',
        message: `${path.join('.')}: ${message}`,
      })),
    );
  }
  const { netlist, warnings } = await loadDesign(parsed.data.design, options);
  options.onStage?.('Compiling');
  const simulation = new Simulation(netlist, parsed.data.run, options);
  simulation.warnings.unshift(...warnings);
  return simulation;
}
