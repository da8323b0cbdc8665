// Compiles an observer into a module that shares the design's memory and calls its procedures.
//
//   sample   updates the observer once
//   run      advances the design and samples, up to `until` or a pause
import { generate, type Executable } from '../../compile/generate.ts';
import { Allocator, type Slot } from '../../compile/layout.ts';
import { assign, call, Program, type MemoryPlace } from '../../compile/program.ts';
import { Update } from '../../compile/update.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import type { Observer } from '../../netlist/observer.ts';
import type { CompiledDesign, DesignCode } from './design.ts';
import { settledView } from './views.ts';

/** Whether an observer samples once a cycle, as a logic analyser does, or after every change. */
export type Sampling = 'cycle' | 'instant';

export interface ObserverCode extends Executable {
  sampling: Sampling;
  /** Its memory begins at this address. */
  start: number;
  /** The address of a byte that is 1 after a sample that asks for a pause. */
  pause: number;
  /** As in `Observer.registers` and `Observer.memories`. */
  registers: (Slot & { initial: bigint })[];
  memories: MemoryPlace[];
}

/** Probes keep nothing between calls, so they all share this much room between the design and its observer. */
const PROBE_BYTES = 2 ** 24;

function observerStart(code: DesignCode): number {
  return code.end + PROBE_BYTES;
}

export function compileObserver(
  design: CompiledDesign,
  observer: Observer,
  sampling: Sampling,
): ObserverCode {
  const { netlist, clocks, code } = design;
  const start = observerStart(code);
  const program = new Program(new Allocator(start));
  const { graph, procedures } = program;
  const [until, cycle, time] = [code.control.until, code.control.cycle, code.control.time].map((address) => ({
    address,
    width: 64,
  }));
  const registers = observer.registers.map(({ stored, initial }) => ({
    ...program.slot(observer.width(stored)),
    initial,
  }));
  const memories = observer.memories.map(({ width, depth }) => program.memory(width, depth));
  const variables = new Map(design.placement.variables).set(observer.cycle, cycle).set(observer.time, time);
  observer.registers.forEach(({ stored }, register) => variables.set(stored, registers[register]));
  const placement = { ...design.placement, variables, memories: [...design.placement.memories, ...memories] };
  const view = settledView(program, netlist, observer.nodes, placement, clocks);

  const update = new Update(program);
  const pause = program.variable(1);
  update.set(pause, view(observer.pause));
  for (const { stored, next } of observer.registers) update.set(view(stored), view(next));
  observer.memories.forEach(({ writes }, memory) => {
    for (const { enable, address, data } of writes)
      update.write(memories[memory], view(enable), view(address), view(data));
  });

  const early = graph.compare('less', program.variableAt(cycle), program.variableAt(until));
  const midCycle = graph.not(program.variableAt({ address: code.control.atSample, width: 1 }));
  const condition = graph.and(graph.not(pause), sampling === 'cycle' ? early : graph.or(early, midCycle));
  procedures.set('sample', update.steps());
  procedures.set('run', [{ kind: 'repeat', steps: [call(sampling), call('sample')], condition }]);
  const executable = generate(program, { imported: [sampling], tables: true });
  return { ...executable, sampling, start, pause: program.slotOf(pause).address, registers, memories };
}

/** A module whose `sample` leaves the present values of some nodes in `results`. */
export function compileProbe(
  design: CompiledDesign,
  observer: Observer,
  nodes: NodeId[],
): Executable & { results: Slot[] } {
  const program = new Program(new Allocator(design.code.end));
  const view = settledView(program, design.netlist, observer.nodes, design.placement, design.clocks);
  const results = nodes.map((node) => program.slot(observer.width(node)));
  const stores = nodes.map((node, position): [NodeId, NodeId] => [
    program.variableAt(results[position]),
    view(node),
  ]);
  program.procedures.set('sample', [assign(...stores)]);
  const executable = generate(program, { tables: false });
  if (executable.end > observerStart(design.code)) throw new Error('too many signals in one probe');
  return { ...executable, results };
}
