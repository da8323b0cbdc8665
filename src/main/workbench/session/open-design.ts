// A design that has been built: its run, its waveforms and what the window is told of it.
import type { DesignSummary, RunStatus, WorkbenchEvent } from '../../../shared/api.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import { describeSignal } from '../../engine/netlist/names.ts';
import type { Netlist, Op } from '../../engine/netlist/netlist.ts';
import { RunSource } from '../../engine/sim/replay/source.ts';
import { Simulation } from '../../engine/sim/simulation.ts';
import { emptyLog, type InputLog } from '../../engine/stimulus/input-log.ts';
import type { RunPlan } from '../../engine/stimulus/plan.ts';
import { inputChanges } from '../../engine/stimulus/values.ts';
import { pacer } from '../../engine/system/pace.ts';
import type { Work } from '../../engine/wave/source.ts';
import type { PrintedLog } from './printed-log.ts';
import { Runner, type HandSet } from './runner.ts';

export interface OpenDesign {
  /** Without any faults, unlike `simulation.plan`. */
  plan: RunPlan;
  simulation: Simulation;
  settings: RunSettings;
  warnings: Problem[];
  runner: Runner;
  waves: RunSource;
  summary: DesignSummary;
  setInputs(values: Record<string, string>): Promise<RunStatus>;
  /** The inputs that were set by hand. */
  edits(): InputLog;
  /** The run, or else its like without the faults, which is first run as far. */
  faultFreeRun(work: Work): Promise<Simulation>;
}

/** The plan of a run with faults, and what was asked for. */
export interface Faulty {
  plan: RunPlan;
  texts: string[];
}

const SLICE_MILLISECONDS = 12;

const WIRING = new Set<Op>(['constant', 'variable', 'slice', 'concat', 'signExtend']);

/** Has the inputs that were set by hand before a rebuild set again. Those that no longer fit are dropped. */
function restoreInputs(simulation: Simulation, handSet: HandSet[]): Problem[] {
  const { plan, timebase } = simulation;
  const { ticksPerCycle } = timebase;
  const warnings: Problem[] = [];
  for (const { cycle, values } of handSet) {
    for (const [name, value] of Object.entries(values)) {
      try {
        inputChanges(plan.design, { [name]: value });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const message = `an input that was set by hand in cycle ${cycle} is dropped: ${error.problems[0].message}`;
        warnings.push({ severity: 'warning', message });
        delete values[name];
      }
    }
  }
  handSet.splice(0, Infinity, ...handSet.filter(({ values }) => Object.keys(values).length > 0));
  for (const { cycle, phase, values } of handSet) {
    const time = cycle * ticksPerCycle + Math.min(Math.round(phase * ticksPerCycle), ticksPerCycle - 1);
    simulation.setAt(Math.max(time, simulation.time), values);
  }
  simulation.advance(0);
  return warnings;
}

/** A run at cycle 0 that prints nothing, and will get the inputs that were set by hand. */
function silentRun(plan: RunPlan, settings: RunSettings, handSet: HandSet[]): Simulation {
  const run = new Simulation(plan.design.netlist, settings, { plan });
  restoreInputs(run, structuredClone(handSet));
  return run;
}

export function editsOf(plan: RunPlan, settings: RunSettings, handSet: HandSet[]): InputLog {
  return handSet.length > 0 ? silentRun(plan, settings, handSet).history.logs[1] : emptyLog();
}

export function openDesign(
  plan: RunPlan,
  settings: RunSettings,
  {
    files,
    handSet,
    printed,
    faulty,
  }: { files: string[]; handSet: HandSet[]; printed: PrintedLog; faulty?: Faulty },
  emit: (event: WorkbenchEvent) => void,
): OpenDesign {
  const { netlist } = plan.design;
  const { timebase } = plan;
  // What a testbench printed was without the inputs that are about to be set again.
  if (handSet.length > 0) printed.forgetAfter(handSet[0].cycle + handSet[0].phase);
  const simulation = new Simulation((faulty?.plan ?? plan).design.netlist, settings, {
    plan: faulty?.plan ?? plan,
    onPrint: (text, moment) => printed.add(text, moment),
  });
  const warnings = [...plan.warnings, ...restoreInputs(simulation, handSet)];
  const clocks = simulation.clocks.filter(({ pin }) => pin).map(({ name, period }) => ({ name, period }));
  const inputs = netlist.inputs.map(({ name }) => describeSignal(netlist, name));
  const stopsAt = settings.cycles ?? plan.lastCycle;
  const runner = new Runner(simulation, stopsAt, handSet, (payload) => emit({ name: 'run', payload }));
  const waves = new RunSource(simulation, (error) => {
    if (error) throw error;
    emit({ name: 'waves', payload: undefined });
  });
  const faults = faulty && { texts: faulty.texts, timed: faulty.plan.faults ?? [] };
  let faultFree: Simulation | undefined;
  return {
    plan,
    simulation,
    settings,
    warnings,
    runner,
    waves,
    summary: {
      top: netlist.top,
      files,
      clocks,
      inputs,
      stopsAt,
      timebase,
      counts: countsOf(netlist),
      faults,
    },
    edits: () => editsOf(plan, settings, handSet),
    async faultFreeRun({ signal, onProgress }) {
      if (!faulty) return simulation;
      const [run, goal] = [(faultFree ??= silentRun(plan, settings, handSet)), simulation.furthest];
      const pace = pacer(signal, () => onProgress?.(run.cycle / goal));
      while (run.cycle < goal && run.advance(goal, performance.now() + SLICE_MILLISECONDS)) await pace();
      return run;
    },
    async setInputs(texts) {
      const changes = inputChanges(plan.design, texts);
      const values = Object.fromEntries(
        changes.map(({ input, value }) => [netlist.inputs[input].name, value]),
      );
      faultFree = undefined;
      printed.forgetAfter(simulation.time / timebase.ticksPerCycle);
      waves.forgetFrom(simulation.time);
      const status = await runner.set(values);
      emit({ name: 'waves', payload: undefined });
      return status;
    },
  };
}

function countsOf({ nodes, registers, memories, signals }: Netlist): DesignSummary['counts'] {
  const stored = registers.filter(({ loop }) => !loop);
  return {
    signals: signals.size,
    cells: nodes.filter(({ op }) => !WIRING.has(op)).length + stored.length,
    registerBits: stored.reduce((sum, register) => sum + nodes[register.stored].width, 0),
    memoryBits: memories.reduce((sum, { width, depth }) => sum + width * depth, 0),
  };
}
