// What an overlay is built for: a design, and its clocks.
import { stimulusKind, type ClockSettings, type Project } from '../../../shared/project.ts';
import { loadDesign, type Design } from '../frontend/load.ts';
import type { PlanOptions } from '../stimulus/plan.ts';
import { designOnly, planProject } from '../stimulus/start.ts';

export interface Subject extends Pick<Design, 'netlist' | 'origin' | 'warnings'> {
  /** Found by themselves if there are none. */
  clocks: ClockSettings[];
}

/** A Verilog testbench is run, since it may give the design parameters. No other stimulus is read. */
export async function subjectOf(
  project: Pick<Project, 'design' | 'run'>,
  options: PlanOptions = {},
): Promise<Subject> {
  const { clocks, stimulus = '' } = project.run;
  if (stimulusKind(stimulus) !== 'verilog')
    return { ...(await loadDesign(designOnly(project), options)), clocks };
  const { design, origin, warnings } = await planProject(project, options);
  return { netlist: design.netlist, origin: origin as Design['origin'], warnings, clocks };
}
