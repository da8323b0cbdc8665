// Counts how often each arm is taken. A clocked arm gets a counter on its own edges, in the design. A combinational
// one is watched by an observer, and counts once for each cycle in which it is chosen at any time.
import { sum, type BranchCounts, type BranchCoverage } from '../../../shared/coverage.ts';
import { readSlot, type Slot } from '../compile/layout.ts';
import { Builder } from '../netlist/builder.ts';
import { findInput } from '../netlist/inputs.ts';
import type { Netlist, NodeId, Register } from '../netlist/netlist.ts';
import { Observer, type ObserverRegister } from '../netlist/observer.ts';
import { compileDesign, type CompiledDesign } from '../sim/program/design.ts';
import type { InputLog } from '../stimulus/input-log.ts';
import type { BranchLogic, Condition } from './conditions.ts';
import { hasLasted, startReplay, WORD_BITS, type Replay } from './replay.ts';

const COUNTER_BITS = 64;

const counted = (graph: Builder, count: NodeId, enable: NodeId): NodeId =>
  graph.mux(enable, graph.add(count, graph.constant(COUNTER_BITS, 1)), count);

/** Compiled to take the inputs of `original`. Also returns the counters. */
function withCounters(
  original: CompiledDesign,
  marked: Netlist,
  clocked: Condition[],
): [CompiledDesign, Slot[]] {
  const graph = new Builder(marked.nodes.slice());
  const counters = clocked.map(({ node, edges }): Register => {
    const stored = graph.variable(COUNTER_BITS);
    return { stored, level: stored, edges, next: counted(graph, stored, node), initial: 0n, initialised: 0n };
  });
  const inputs = original.netlist.inputs.map(({ name }) => marked.inputs[findInput(marked, name)]);
  const netlist = { ...marked, nodes: graph.nodes, inputs, registers: [...marked.registers, ...counters] };
  const design = compileDesign(netlist, original.clocks, original.random);
  design.code.loggedClocks = original.code.loggedClocks;
  return [design, counters.map(({ stored }) => design.placement.variables.get(stored) as Slot)];
}

function countCycles(observer: Observer, nodes: NodeId[]): ObserverRegister[] {
  observer.watchesEdges = nodes.length > 0;
  const lasted = hasLasted(observer);
  const counters: ObserverRegister[] = [];
  for (let first = 0; first < nodes.length; first += WORD_BITS) {
    const chosen = observer.concat(nodes.slice(first, first + WORD_BITS));
    const width = observer.width(chosen);
    const none = observer.constant(width, 0);
    const [seen, latest] = [observer.register(width), observer.register(width)];
    const seenNow = observer.or(seen.stored, observer.mux(lasted, latest.stored, none));
    seen.next = observer.mux(observer.between, seenNow, none);
    latest.next = observer.mux(observer.between, chosen, none);
    // A cycle's sample directly follows its last glance.
    const inCycle = observer.or(seen.stored, latest.stored);
    for (let bit = 0; bit < width; bit++) {
      const counter = observer.register(COUNTER_BITS);
      const next = observer.add(
        counter.stored,
        observer.resize(observer.slice(inCycle, bit, 1), COUNTER_BITS),
      );
      counter.next = observer.mux(observer.between, counter.stored, next);
      counters.push(counter);
    }
  }
  return counters;
}

/** `logs` are the inputs of a run of `original`. */
export function replayBranches(
  original: CompiledDesign,
  logs: InputLog[],
  { netlist, branches, conditions }: BranchLogic,
): Replay<BranchCoverage[]> {
  const clocked = conditions.filter(({ edges }) => edges.length > 0);
  const combinational = conditions.filter(({ edges }) => edges.length === 0);
  const [design, slots] = withCounters(original, netlist, clocked);
  const observer = new Observer(design.netlist);
  const counters = countCycles(
    observer,
    combinational.map(({ node }) => node),
  );
  const { machine, state } = startReplay(design, logs, observer, 'cycle');

  const result = (): BranchCoverage[] => {
    const counts = branches.map(
      ({ instances, arms }) =>
        new Map(instances.map((instance) => [instance, { instance, hits: arms.map(() => 0), reached: 0 }])),
    );
    const add = ({ branch, instance, arm }: Condition, count: bigint): void => {
      const own = counts[branch].get(instance) as BranchCounts;
      own.reached += Number(count);
      if (arm >= 0) own.hits[arm] += Number(count);
    };
    clocked.forEach((condition, index) => add(condition, readSlot(machine.view, slots[index])));
    combinational.forEach((condition, index) => add(condition, state.get(counters[index])));
    return branches.map((branch, index) => {
      const instances = [...counts[index].values()];
      const hits = branch.arms.map((_, arm) => sum(instances.map((each) => each.hits[arm])));
      return { ...branch, hits, reached: sum(instances.map(({ reached }) => reached)), instances };
    });
  };
  return { design, machine, result };
}
