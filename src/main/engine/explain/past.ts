// Visits a run's past on a machine of its own, so that the run stays where it is.
import { InputError } from '../../../shared/problem.ts';
import { bytesFor, readSlot, writeSlot, type Slot } from '../compile/layout.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import type { History } from '../sim/history.ts';
import { Machine } from '../sim/machine.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { compileObserver } from '../sim/program/observer.ts';
import type { Simulation } from '../sim/simulation.ts';
import { pacer } from '../system/pace.ts';
import type { Work } from '../wave/source.ts';
import type { State } from './moment.ts';

const FIRST_CYCLES = 64;
const GROWTH = 8;
/** A stretch is replayed without a break, so this is how long a search may keep the thread. */
const STRETCH_MILLISECONDS = 30;

/** Each use begins by restoring a checkpoint and ends before anything is awaited, so one machine serves all. */
const machines = new WeakMap<CompiledDesign, Machine>();

export class Past {
  readonly design: CompiledDesign;
  private readonly simulation: Simulation;
  private readonly history: History;
  private readonly machine: Machine;

  constructor(simulation: Simulation) {
    this.simulation = simulation;
    this.design = simulation.plan.design;
    this.history = simulation.history.copy();
    this.machine = machines.get(this.design) ?? new Machine(this.design.code);
    machines.set(this.design, this.machine);
  }

  cycleOf(time: number): number {
    return Math.floor(time / this.design.code.ticksPerCycle);
  }

  /** Once everything that happens in the tick has happened. */
  stateAt(time: number): State {
    const { furthest } = this.simulation;
    if (this.cycleOf(time) > furthest) {
      throw new InputError(`cycle ${this.cycleOf(time)} is not within the run, which holds 0 to ${furthest}`);
    }
    this.goTo(time);
    const view = new DataView(this.machine.state.slice().buffer);
    const { netlist, placement, clocks } = this.design;
    return {
      variable: (node) =>
        clocks.reduce(
          (value, { pin }, clock) => {
            if (!pin || netlist.inputs[pin.input].node !== node) return value;
            const bit = BigInt(pin.bit);
            return (value & ~(1n << bit)) | (readSlot(view, placement.clockLevels[clock]) << bit);
          },
          readSlot(view, placement.variables.get(node) as Slot),
        ),
      word(memory, word) {
        const { address, width } = placement.memories[memory];
        return word < netlist.memories[memory].depth
          ? readSlot(view, { address: address + word * bytesFor(width), width })
          : 0n;
      },
    };
  }

  /**
   * The last tick up to `until` in which one bit of an observer was 1, found by replaying ever longer stretches.
   * The bit may rest on the observer's registers, which hold the sample before. With `nearOnly` it gives up soon.
   */
  async lastTime(
    observer: Observer,
    happens: NodeId,
    until: number,
    work: Work & { nearOnly?: boolean },
  ): Promise<number | 'never' | 'far'> {
    const [hasPast, limit, found] = [observer.register(1), observer.register(64), observer.register(64)];
    hasPast.next = observer.constant(1, 1);
    const counts = observer.and(
      hasPast.stored,
      observer.not(observer.compare('less', limit.stored, observer.time)),
    );
    found.next = observer.mux(observer.and(counts, happens), observer.time, found.stored);
    const code = compileObserver(this.design, observer, 'instant');
    const [limitSlot, foundSlot] = code.registers.slice(-2);

    const { machine } = this;
    const longest = Math.ceil(STRETCH_MILLISECONDS * this.simulation.cyclesPerMillisecond);
    let [end, cycles] = [until, FIRST_CYCLES];
    const pace = pacer(work.signal, () => work.onProgress?.(1 - end / until));
    while (end > 0) {
      let start = Math.max(0, end - cycles * this.design.code.ticksPerCycle);
      // The way from the checkpoint has to be simulated in any case.
      if (cycles >= longest) start = Math.floor(this.history.snapshotBefore(start).time);
      this.goTo(start);
      machine.attach(code);
      writeSlot(machine.view, limitSlot, BigInt(end));
      machine.advance(this.cycleOf(end));
      const time = Number(readSlot(machine.view, foundSlot));
      if (time > 0) return time;
      if (work.nearOnly && cycles >= longest && start > 0) return 'far';
      [end, cycles] = [start, Math.max(cycles, Math.min(cycles * GROWTH, longest))];
      await pace();
    }
    return 'never';
  }

  private goTo(time: number): void {
    this.machine.logs = this.history.logs;
    this.machine.restore(this.history.snapshotBefore(time));
    this.machine.reach(time);
  }
}
