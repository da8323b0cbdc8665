// Measures the coverage of a run that has already happened, by replaying it beside the run.
import { totalsOf, type CoverageReport } from '../../../shared/coverage.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { readSlot } from '../compile/layout.ts';
import { signalNode } from '../netlist/names.ts';
import { Observer } from '../netlist/observer.ts';
import { compileProbe } from '../sim/program/observer.ts';
import type { Simulation } from '../sim/simulation.ts';
import { portsOf } from '../stimulus/dump/instance.ts';
import { pacer } from '../system/pace.ts';
import { replayBranches } from './branches.ts';
import { branchLogic } from './conditions.ts';
import type { Replay } from './replay.ts';
import { readDesignText } from './sources.ts';
import { replayToggles } from './toggles.ts';

export interface CoverageOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const SLICE_MILLISECONDS = 8;

function reader({ design, machine }: Replay<unknown>, names: string[]): () => bigint[] {
  const observer = new Observer(design.netlist);
  const probe = compileProbe(
    design,
    observer,
    names.map((name) => signalNode(design.netlist, observer, name)),
  );
  const { sample } = machine.instantiate(probe);
  return () => {
    sample();
    return probe.results.map((slot) => readSlot(machine.view, slot));
  };
}

/** Returns a check that the marked design still does what the design does, at its outputs and in its registers. */
function agreement(
  plain: Replay<unknown>,
  marked: Replay<unknown>,
  signals: string[],
): () => Problem | undefined {
  const [own, theirs] = [plain, marked].map(({ design }) => design.netlist.signals);
  const names = signals.filter(
    (name) =>
      theirs.get(name)?.kind === own.get(name)?.kind && theirs.get(name)?.width === own.get(name)?.width,
  );
  const readers = [plain, marked].map((replay) => reader(replay, names));
  return () => {
    const [expected, actual] = readers.map((read) => read());
    const name = names.find((_, index) => expected[index] !== actual[index]);
    if (name === undefined) return undefined;
    const message = `branches are not counted, since markers in them change "${name}" by cycle ${plain.machine.cycle}`;
    return { ...own.get(name)?.source, severity: 'warning', message };
  };
}

/** Over cycles 0 to the furthest that the run has reached. */
export async function measureCoverage(
  run: Simulation,
  { signal, onProgress }: CoverageOptions = {},
): Promise<CoverageReport> {
  const { plan, netlist, furthest: cycles } = run;
  if (plan.faults) throw new InputError('coverage is measured on a run without faults');
  const { logs } = run.history.copy();
  onProgress?.(0);
  const text = await readDesignText(plan, signal);
  const logic = text && (await branchLogic(text, { signal }));
  const warnings: Problem[] = logic?.warnings ?? [
    { severity: 'warning', message: 'a netlist has no branches, so only toggles are counted' },
  ];

  const toggles = replayToggles(plan.design, logs, text);
  let branches = logic?.branches.length ? replayBranches(plan.design, logs, logic) : undefined;
  const registers = toggles
    .result()
    .map(({ signal: name }) => name)
    .filter((name) => netlist.signals.get(name)?.kind === 'register');
  const compare =
    branches && agreement(toggles, branches, [...portsOf(netlist).map(({ path }) => path), ...registers]);

  const { machine } = toggles;
  const pace = pacer(signal, () => onProgress?.(machine.cycle / (cycles + 1)));
  let slice = 1;
  do {
    const [goal, started] = [Math.min(cycles, machine.cycle + slice), performance.now()];
    machine.advance(goal);
    branches?.machine.advance(goal);
    slice = Math.ceil(slice * Math.min(2, SLICE_MILLISECONDS / (performance.now() - started)));
    const difference = branches && compare?.();
    if (difference) {
      warnings.unshift(difference);
      branches = undefined;
    }
    await pace();
  } while (machine.cycle < cycles);

  const coverage = { branches: branches?.result() ?? [], toggles: toggles.result() };
  return { top: netlist.top, cycles, totals: totalsOf(coverage), ...coverage, warnings };
}
