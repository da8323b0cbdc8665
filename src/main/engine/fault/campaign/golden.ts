// The fault-free run, with checkpoints at an even spacing.
import { bytesFor, readSlot } from '../../compile/layout.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import { Observer } from '../../netlist/observer.ts';
import { Checkpoints } from '../../sim/checkpoints.ts';
import { writeInitialState } from '../../sim/initial-state.ts';
import { Machine, type Snapshot } from '../../sim/machine.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import { compileProbe, type ObserverCode } from '../../sim/program/observer.ts';
import type { InputLog } from '../../stimulus/input-log.ts';

const CLOSEST_SPACING = 32;
const MOST_CHECKPOINTS = 2 ** 15;
/** Comparing this much state costs about as much as a cycle. */
const BYTES_A_CYCLE = 2048;
/** Were no page shared. */
const MOST_BYTES = 256 * 2 ** 20;

export class Golden {
  readonly machine: Machine;
  readonly spacing: number;
  private readonly design: CompiledDesign;
  private readonly snapshots: Snapshot[] = [];

  /** It runs to `cycles`, with `observer` attached throughout. */
  constructor(design: CompiledDesign, logs: InputLog[], cycles: number, observer?: ObserverCode) {
    const { stateEnd } = design.code;
    const machine = (this.machine = new Machine(design.code, logs));
    this.design = design;
    this.spacing = Math.ceil(
      Math.max(
        CLOSEST_SPACING,
        cycles / MOST_CHECKPOINTS,
        stateEnd / BYTES_A_CYCLE,
        (cycles * Math.min(stateEnd, 2 ** 16)) / MOST_BYTES,
      ),
    );
    const checkpoints = new Checkpoints();
    machine.start((view) => writeInitialState(design, view));
    machine.attach(observer);
    for (let cycle = 0; cycle <= cycles; cycle += this.spacing) {
      machine.advance(cycle);
      checkpoints.add(machine.upcoming, machine.state, Infinity);
      this.snapshots.push(checkpoints.latest as Snapshot);
    }
    machine.advance(cycles);
  }

  /** The last cycle with a checkpoint that is not after this one. */
  floor(cycle: number): number {
    return cycle - (cycle % this.spacing);
  }

  /** At the sample point of a cycle that has one. */
  at(cycle: number): Snapshot {
    return this.snapshots[cycle / this.spacing];
  }

  /** Puts its machine at the sample point of any cycle. */
  seek(cycle: number): void {
    const { machine } = this;
    if (machine.observed || machine.cycle > cycle || machine.cycle < this.floor(cycle))
      machine.restore(this.at(this.floor(cycle)));
    machine.advance(cycle);
  }

  /** The bytes of some of the design's memories, as they are now on a machine. */
  memoryBytes({ state }: Machine, count: number): Uint8Array {
    const { memories } = this.design.placement;
    if (count === 0) return state.subarray(0, 0);
    const { address, width, depth } = memories[count - 1];
    return state.subarray(memories[0].address, address + depth * bytesFor(width));
  }
}

/** Returns a function that works out some nodes on a machine, and says where their values are until the next probe. */
export function probeOf(
  design: CompiledDesign,
  machine: Machine,
  nodes: NodeId[],
): { sample: () => void; results: ReturnType<typeof compileProbe>['results']; read: () => bigint[] } {
  const probe = compileProbe(design, new Observer(design.netlist), nodes);
  const { sample } = machine.instantiate(probe);
  const { results } = probe;
  const read = (): bigint[] => {
    sample();
    return results.map((slot) => readSlot(machine.view, slot));
  };
  return { sample, results, read };
}
