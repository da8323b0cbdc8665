// The generic overlay of subject.v, which the tests here share.
import { join } from 'node:path';
import { buildGeneric } from '../../../../../src/main/engine/overlay/generic/build.ts';
import { openGeneric } from '../../../../../src/main/engine/overlay/generic/record.ts';
import { subjectOf } from '../../../../../src/main/engine/overlay/subject.ts';
import { Simulation } from '../../../../../src/main/engine/sim/simulation.ts';
import { planProject } from '../../../../../src/main/engine/stimulus/start.ts';
import { projectSchema } from '../../../../../src/shared/project.ts';

export const SOURCE = join(import.meta.dirname, 'subject.v');

export async function instrumented(settings, source = SOURCE) {
  const run = { stimulus: 'random', resets: [{ name: 'reset_n', activeLow: true, cycles: 2 }] };
  const project = projectSchema.parse({
    design: { sources: [source] },
    run: source === SOURCE ? run : { stimulus: 'random' },
  });
  const built = buildGeneric(await subjectOf(project), settings);
  const plan = await planProject(project, {});
  const start = () => new Simulation(plan.design.netlist, project.run, { plan });
  return { ...built, overlay: openGeneric(built.record), plan, settings: project.run, start };
}
