// From a project to its run at cycle 0: elaborates the design, and records its stimulus if that takes time.
import { resolve } from 'node:path';
import { parseFaults } from '../../../shared/fault.ts';
import { InputError } from '../../../shared/problem.ts';
import { stimulusKind, type Project, type RunSettings } from '../../../shared/project.ts';
import { withFaults } from '../fault/inject.ts';
import { loadDesign, type Design } from '../frontend/load.ts';
import { Simulation, type SimulationOptions } from '../sim/simulation.ts';
import { planDump } from './dump/plan.ts';
import { planIcarus } from './icarus/plan.ts';
import { planRun, type PlanOptions, type RunPlan } from './plan.ts';
import { planTestbench } from './testbench/plan.ts';

type Settings = Pick<Project, 'design' | 'run'>;

/** The file, if the stimulus is code. No host may start such a run until the user has agreed. */
export function testbenchOf({ stimulus }: RunSettings): string | undefined {
  return stimulus !== undefined && ['script', 'verilog'].includes(stimulusKind(stimulus))
    ? stimulus
    : undefined;
}

/** `remedy` says how the user agrees in this host. */
export function distrust(file: string, remedy: string): InputError {
  return new InputError(`this testbench is code, and can do anything that you can; ${remedy}`, { file });
}

/** The design's settings, without a testbench that is listed among its sources. */
export function designOnly({ design, run }: Settings): Settings['design'] {
  const file = resolve(run.stimulus ?? '');
  const sources = design.sources.filter((source, _, all) => all.length === 1 || resolve(source) !== file);
  return { ...design, sources };
}

export async function planProject(settings: Settings, options: PlanOptions): Promise<RunPlan> {
  const { run } = settings;
  let design!: Design;
  const elaborate = async (wanted: Settings['design']): Promise<Design> => {
    design = await loadDesign(wanted, options);
    for (const file of design.files) options.onFile?.(file);
    options.signal?.throwIfAborted();
    options.onStage?.('Compiling');
    return design;
  };

  const file = resolve(run.stimulus ?? '');
  const own = designOnly(settings);
  const { netlist } = await elaborate(own);
  const planners = {
    random: () => planRun(netlist, run),
    table: () => planRun(netlist, run),
    dump: () => planDump(netlist, run, file, options),
    script: () => planTestbench(netlist, run, file, options),
    verilog: () => planIcarus(design, { design: own, run }, file, elaborate, options),
  };
  const plan = await planners[stimulusKind(run.stimulus ?? '')]();
  options.signal?.throwIfAborted();
  return { ...plan, origin: design.origin, warnings: [...design.warnings, ...plan.warnings] };
}

export async function startRun(
  settings: Settings & Partial<Pick<Project, 'triggers'>>,
  { faults = [], ...options }: PlanOptions & SimulationOptions & { faults?: readonly string[] } = {},
): Promise<Simulation> {
  const { run, triggers } = settings;
  // A mistake in a fault need not wait for the design. What a testbench prints is of the run without it.
  const recorded = await planProject(
    settings,
    parseFaults(faults).length > 0 ? { ...options, onPrint: undefined } : options,
  );
  const plan = await withFaults(recorded, faults, {
    seed: run.seed,
    limit: run.cycles,
    triggers,
    signal: options.signal,
    onStage: options.onStage,
  });
  return new Simulation(plan.design.netlist, run, { ...options, plan });
}
