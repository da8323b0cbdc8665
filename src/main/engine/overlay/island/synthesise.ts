// From a design to an island's logic, in which the names, clocks and conditions that matter survive.
import type { OverlaySettings } from '../../../../shared/overlay.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { branchLogic, type BranchLogic } from '../../coverage/conditions.ts';
import { readDesignText } from '../../coverage/sources.ts';
import { MEMORY_SHAPE } from '../../fabric/island/architecture.ts';
import type { Logic } from '../../fabric/logic.ts';
import { lowerToGates, type GateDesign } from '../../fabric/synthesis/design.ts';
import { mapDesign } from '../../fabric/synthesis/map.ts';
import { LOW } from '../../netlist/gates.ts';
import { findInput } from '../../netlist/inputs.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { resolveClocks } from '../../sim/clocks.ts';
import type { OverlayRecord } from '../overlay.ts';
import type { Subject } from '../subject.ts';

export interface Synthesis extends Pick<OverlayRecord, 'coverage'> {
  /** The one that was mapped. */
  netlist: Netlist;
  design: GateDesign;
  logic: Logic;
  clocks: { clock: string; line: number }[];
  warnings: Problem[];
}

/** The design again, with a node for each arm, but with the inputs and the names that it had. */
async function withConditions(subject: Subject, signal?: AbortSignal): Promise<BranchLogic> {
  const { netlist } = subject;
  const text = await readDesignText(subject, signal);
  if (!text) throw new InputError('a netlist has no branches to cover; build the overlay without coverage');
  const logic = await branchLogic(text, { signal });
  const marked = logic.netlist;
  const inputs = netlist.inputs.map(({ name }) => marked.inputs[findInput(marked, name)]);
  const signals = new Map([...marked.signals].filter(([path]) => netlist.signals.has(path)));
  return { ...logic, netlist: { ...marked, inputs, signals } };
}

export async function synthesise(
  subject: Subject,
  settings: OverlaySettings,
  lutSize: number,
  signal?: AbortSignal,
): Promise<Synthesis> {
  const { clocks, warnings } = resolveClocks(subject.netlist, subject.clocks);
  const branches = settings.coverage ? await withConditions(subject, signal) : undefined;
  const [{ netlist }, conditions] = [branches ?? subject, branches?.conditions ?? []];
  const extras = conditions.flatMap(({ node, edges }) => [node, edges.at(0)?.node ?? node]);
  const design = lowerToGates(netlist, MEMORY_SHAPE, { extraNodes: extras });
  const { circuit } = design;
  const lines = clocks.map(({ name, pin }) => ({
    clock: name,
    line: circuit.clocking(pin ? design.inputs[pin.input][pin.bit] : LOW, true).line,
  }));
  const kept = conditions.map(({ branch, arm, instance, edges }, index) => ({
    ...{ branch, arm, instance, gate: design.extras[2 * index][0] },
    clock: edges.length > 0 ? circuit.clocking(design.extras[2 * index + 1][0], edges[0].rising) : undefined,
  }));

  const boundaries = settings.keep === 'all' ? [...design.names.values()].flat() : [];
  const visible = [...boundaries, ...kept.map(({ gate }) => gate)];
  return {
    netlist,
    design,
    logic: await mapDesign(design, { lutSize, boundaries, visible, signal }),
    clocks: lines,
    coverage: branches && { branches: branches.branches, conditions: kept },
    warnings: [...warnings, ...(branches?.warnings ?? [])],
  };
}
