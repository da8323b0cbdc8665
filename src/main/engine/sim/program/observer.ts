// Compiles an observer into a module that shares the design's memory and calls its procedures.
//
//   sample   updates the observer once
//   glance   updates one that watches edges, after each of them
//   run      advances the design and samples, up to `until` or a pause
import { generate, type Executable } from '../../compile/generate.ts';
import { Allocator, bytesFor, readSlot, type Slot } from '../../compile/layout.ts';
import { assign, call, Program, when, type MemoryPlace, type Step } from '../../compile/program.ts';
import { Update } from '../../compile/update.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import type { Observer, ObserverState } from '../../netlist/observer.ts';
import type { CompiledDesign, DesignCode } from './design.ts';
import { wholeCycle } from './timekeeping.ts';
import { settledView } from './views.ts';

/** Whether an observer samples once a cycle, as a logic analyser does, or after every change. */
export type Sampling = 'cycle' | 'instant';

export interface ObserverCode extends Executable {
  sampling: Sampling;
  /** The procedure to call after every edge and every change of inputs, if any. */
  onInstant?: string;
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

/** In nodes. */
const LARGEST_IN_LOOP = 1000;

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
  const pause = program.variable(1);

  const steps = (between: number): Step[] => {
    const given = new Map([[observer.between, graph.constant(1, between)]]);
    const view = settledView(program, netlist, observer.nodes, placement, clocks, given);
    const update = new Update(program);
    if (sampling === 'instant') update.set(pause, view(observer.pause));
    else if (!between) {
      // Ending the loop through its bound leaves it one test, and nothing to store while there is no pause.
      update.set(pause, graph.constant(1, 1), view(observer.pause));
      update.set(program.variableAt(until), graph.constant(64, 0), view(observer.pause));
    }
    for (const { stored, next } of observer.registers) update.set(view(stored), view(next));
    observer.memories.forEach(({ writes }, memory) => {
      for (const { enable, address, data } of writes)
        update.write(memories[memory], view(enable), view(address), view(data));
    });
    return update.steps();
  };

  const early = graph.compare('less', program.variableAt(cycle), program.variableAt(until));
  const atSample = program.variableAt({ address: code.control.atSample, width: 1 });
  const step = observer.watchesEdges ? 'instant' : sampling;
  const unfinished = step === 'cycle' ? early : graph.or(early, graph.not(atSample));
  const condition = sampling === 'cycle' ? unfinished : graph.and(graph.not(pause), unfinished);
  const sample = steps(0);
  // A call for each cycle would cost as much as a small trigger does.
  const isSmall = observer.nodes.length - netlist.nodes.length < LARGEST_IN_LOOP;
  const look = observer.watchesEdges
    ? [call('glance'), when(atSample, call('sample'))]
    : isSmall
      ? sample
      : [call('sample')];
  procedures.set('sample', sample);
  if (observer.watchesEdges) procedures.set('glance', steps(1));
  const edgeWork = step === 'cycle' ? code.edgeWork : undefined;
  const advance = edgeWork
    ? wholeCycle(program, code.control, code.ticksPerCycle, edgeWork.map(call))
    : [call(step)];
  procedures.set('run', [{ kind: 'repeat', steps: [...advance, ...look], condition }]);
  const executable = generate(program, { imported: edgeWork ?? [step], tables: true });
  const onInstant = observer.watchesEdges ? 'glance' : sampling === 'instant' ? 'sample' : undefined;
  return {
    ...executable,
    sampling,
    onInstant,
    start,
    pause: program.slotOf(pause).address,
    registers,
    memories,
  };
}

/** Reads an observer's registers and memories from a machine that it is attached to. */
export function stateOf(observer: Observer, code: ObserverCode, machine: { view: DataView }): ObserverState {
  const slots = new Map(observer.registers.map((register, position) => [register, code.registers[position]]));
  return {
    get: (register) => readSlot(machine.view, slots.get(register) as Slot),
    word: (memory, word) => {
      const { address, width } = code.memories[memory - observer.netlist.memories.length];
      return readSlot(machine.view, { address: address + word * bytesFor(width), width });
    },
  };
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
