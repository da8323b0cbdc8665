// Starts a run from files in a scratch folder.
import { join } from 'node:path';
import { startRun } from '../../src/main/engine/stimulus/start.ts';
import { projectSchema } from '../../src/shared/project.ts';

/** The design is `design.v`, and `run.stimulus` is named within the folder. */
export function projectIn(folder, run = {}, design = {}) {
  return projectSchema.parse({
    design: { sources: [join(folder, 'design.v')], ...design },
    run: { ...run, stimulus: /\./.test(run.stimulus ?? '') ? join(folder, run.stimulus) : run.stimulus },
  });
}

/** Runs to the end of the stimulus. */
export async function runIn(folder, run, options = {}) {
  const printed = [];
  const simulation = await startRun(projectIn(folder, run), {
    onPrint: (each) => printed.push(each),
    ...options,
  });
  simulation.seek(simulation.stimulusCycles);
  const warnings = simulation.warnings.map(({ message }) => message);
  return { simulation, printed, text: printed.map(({ text }) => text).join(''), warnings };
}
