// Runs one compiled design from many states, comparing its outputs with a remembered run inside the compiled loop.
import { InputError } from '../../../shared/problem.ts';
import { bytesFor, readSlot } from '../compile/layout.ts';
import type { NodeId, Signal } from '../netlist/netlist.ts';
import { Observer } from '../netlist/observer.ts';
import { writeInitialState, type PowerUp } from '../sim/initial-state.ts';
import { Machine } from '../sim/machine.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { compileObserver, type ObserverCode } from '../sim/program/observer.ts';
import type { InputLog } from '../stimulus/input-log.ts';
import type { ResetInput } from '../stimulus/plan.ts';

export interface Difference {
  output: string;
  cycle: number;
}

const MOST_BYTES = 2 ** 28;
const CHUNK_CYCLES = 4096;

export class Comparer {
  private readonly design: CompiledDesign;
  private readonly machine: Machine;
  private readonly outputs: Signal[];
  private readonly lastCycle: number;
  private readonly breathe: () => Promise<void>;
  private readonly observers: Record<'release' | 'remember' | 'compare', ObserverCode>;
  /** Where every comparison starts: the first sample after reset. */
  private releaseTime = 0;
  private remembered = new Uint8Array();

  constructor(
    design: CompiledDesign,
    stimulus: { log: InputLog; resets: ResetInput[]; lastCycle: number },
    outputs: Signal[],
    breathe: () => Promise<void>,
  ) {
    const { log, resets, lastCycle } = stimulus;
    const { netlist } = design;
    const width = outputs.reduce((sum, output) => sum + output.width, 0);
    const mostCycles = Math.floor(MOST_BYTES / bytesFor(width)) - 1;
    if (lastCycle > mostCycles)
      throw new InputError(`with ${width} bits of outputs, the check can take at most ${mostCycles} cycles`);

    const compile = (build: (observer: Observer, asserted: NodeId) => void): ObserverCode => {
      const observer = new Observer(netlist);
      const levels = resets.map(({ input, activeLow }) =>
        observer.equals(netlist.inputs[input].node, Number(!activeLow)),
      );
      build(
        observer,
        levels.reduce((any, level) => observer.or(any, level), observer.constant(1, 0)),
      );
      return compileObserver(design, observer, 'cycle');
    };
    const joined = (observer: Observer): NodeId => observer.concat(outputs.map(({ node }) => node));
    this.observers = {
      release: compile((observer, asserted) => {
        const seen = observer.register(1, BigInt(resets.length === 0));
        seen.next = observer.or(seen.stored, asserted);
        observer.pause = observer.and(seen.stored, observer.not(asserted));
      }),
      remember: compile((observer) =>
        observer.write(
          observer.memory(width, lastCycle + 1),
          observer.constant(1, 1),
          observer.cycle,
          joined(observer),
        ),
      ),
      compare: compile((observer, asserted) => {
        const expected = observer.read(observer.memory(width, lastCycle + 1), width, observer.cycle);
        const difference = observer.register(width);
        difference.next = observer.xor(expected, joined(observer));
        observer.pause = observer.and(observer.not(asserted), observer.any(difference.next));
      }),
    };
    this.design = design;
    this.machine = new Machine(design.code, [log]);
    this.outputs = outputs;
    this.lastCycle = lastCycle;
    this.breathe = breathe;
  }

  /** The state that reset leaves behind, after this power-up. */
  async afterReset(powerUp: PowerUp): Promise<Uint8Array> {
    const { machine, design, lastCycle } = this;
    machine.restore({ time: 0, pages: [new Uint8Array(design.code.stateEnd)] });
    machine.start((view) => writeInitialState(design, view, powerUp));
    machine.attach(this.observers.release);
    if (!(await this.runTo(lastCycle)))
      throw new InputError(`the reset is not asserted and then released within ${lastCycle} cycles`);
    this.releaseTime = machine.upcoming;
    return machine.state.slice();
  }

  /** Runs on from such a state, and keeps its outputs as those to compare with. */
  async remember(state: Uint8Array): Promise<void> {
    const code = this.resume(state, 'remember');
    await this.runTo(this.lastCycle);
    const [{ address, width, depth }] = code.memories;
    this.remembered = new Uint8Array(this.machine.view.buffer, address, depth * bytesFor(width)).slice();
  }

  async compare(state: Uint8Array, lastCycle = this.lastCycle): Promise<Difference | undefined> {
    const { machine } = this;
    const code = this.resume(state, 'compare');
    new Uint8Array(machine.view.buffer).set(this.remembered, code.memories[0].address);
    if (!(await this.runTo(lastCycle))) return undefined;
    let difference = readSlot(machine.view, code.registers[0]);
    for (const { path, width } of this.outputs) {
      if (BigInt.asUintN(width, difference) !== 0n) return { output: path, cycle: machine.cycle };
      difference >>= BigInt(width);
    }
    throw new Error('the comparison paused with no difference');
  }

  private resume(state: Uint8Array, observer: keyof Comparer['observers']): ObserverCode {
    this.machine.restore({ time: this.releaseTime, pages: [state] });
    // In a state mixed from two, an open latch may hold what its input no longer gives it.
    this.machine.rest();
    this.machine.attach(this.observers[observer]);
    return this.observers[observer];
  }

  /** Returns whether the observer paused the run. */
  private async runTo(cycle: number): Promise<boolean> {
    const { machine } = this;
    do {
      machine.advance(Math.min(cycle, machine.cycle + CHUNK_CYCLES));
      await this.breathe();
    } while (!machine.paused && machine.cycle < cycle);
    return machine.paused;
  }
}
