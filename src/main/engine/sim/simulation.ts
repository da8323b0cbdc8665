// One run of a design on compiled code, which can go forwards and backwards and show any signal.
import type { Ending } from '../../../shared/api.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import type { Timebase } from '../../../shared/wave.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { Observer, type ObserverState } from '../netlist/observer.ts';
import { JUST_AFTER } from '../stimulus/input-log.ts';
import { planRun, type RunPlan } from '../stimulus/plan.ts';
import type { Value } from '../stimulus/testbench/api.ts';
import { inputChanges } from '../stimulus/values.ts';
import { compileCondition } from '../trigger/compile.ts';
import type { ChangeBlock } from '../wave/changes.ts';
import type { Clock } from './clocks.ts';
import { effectHandler, type Printed } from './effects.ts';
import { DEFAULT_MEMORY_BUDGET, History } from './history.ts';
import { writeInitialState, type PowerUp } from './initial-state.ts';
import { Machine } from './machine.ts';
import { prober } from './probes.ts';
import type { CompiledDesign } from './program/design.ts';
import { compileObserver, stateOf } from './program/observer.ts';

export interface SimulationOptions {
  /** Hears each `$display` once, however often its cycle is visited. `moment` is the time in cycles. */
  onPrint?: (printed: Printed, moment: number) => void;
  /** Needed for a dump or a testbench, which take time to record. `startRun` makes it. */
  plan?: RunPlan;
  /** Bytes for checkpoints and logged inputs. */
  memoryBudget?: number;
  powerUp?: PowerUp;
  /** Starts before any edge that a faster clock has within cycle 0, rather than at that cycle's sample point. */
  fromTimeZero?: boolean;
}

/** V8 swaps in optimised code only between calls, and checkpoints are taken there too. */
const CHUNK_MILLISECONDS = 2;
const NODES_A_MILLISECOND = 1e6;

export class Simulation {
  readonly netlist: Netlist;
  readonly clocks: Clock[];
  readonly timebase: Timebase;
  readonly warnings: Problem[];
  /** The last cycle that a stimulus file speaks of. */
  readonly stimulusCycles?: number;
  readonly plan: RunPlan;
  readonly history: History;
  /** Set once the design has finished, or failed an assertion or its stimulus, or failed to settle. */
  ending?: Ending;
  /** The settled value of a signal, a slice or a memory word, now. */
  readonly get: (name: string) => bigint;

  private readonly design: CompiledDesign;
  private readonly machine: Machine;
  /** Effects up to this time have been heard. */
  private heardUntil = -1;
  private latestTime = 0;
  private endTime?: number;
  private chunkCycles = 1;
  /** From the plan. They hold only while its inputs are left as they are. */
  private failure?: Ending;
  private printedUntil: number;

  constructor(netlist: Netlist, settings: RunSettings, options: SimulationOptions = {}) {
    const plan = (this.plan = options.plan ?? planRun(netlist, settings));
    this.netlist = netlist;
    this.design = plan.design;
    this.clocks = plan.design.clocks;
    this.timebase = plan.timebase;
    this.warnings = plan.warnings;
    this.stimulusCycles = plan.lastCycle;
    this.failure = plan.failure;
    this.printedUntil = plan.printedUntil ?? -1;
    this.history = new History(this.design, plan.log, options.memoryBudget ?? DEFAULT_MEMORY_BUDGET);
    const machine = (this.machine = new Machine(this.design.code, this.history.logs));
    this.get = prober(this.design, machine);

    const handle = effectHandler(this.design, machine, 10 ** (this.timebase.exponent + 9), {
      print: (printed) => {
        if (machine.time > this.printedUntil)
          options.onPrint?.(printed, machine.time / this.timebase.ticksPerCycle);
      },
      end: (ending) => {
        this.ending ??= ending;
        this.endTime ??= machine.time;
        machine.stopSoon();
      },
    });
    machine.onNotify = (code) => {
      if (machine.time > this.heardUntil && machine.time <= (this.endTime ?? Infinity)) handle(code);
    };
    machine.start((view) => writeInitialState(this.design, view, options.powerUp));
    this.history.begin(machine);
    if (!options.fromTimeZero) machine.advance(0);
    if (plan.failure?.cycle === 0) this.ending ??= plan.failure;
  }

  get cycle(): number {
    return this.machine.cycle;
  }

  /** In ticks: when the last clock edge or change of inputs happened. */
  get time(): number {
    return this.machine.time;
  }

  /** The latest cycle that the run has reached. */
  get furthest(): number {
    return Math.floor(Math.max(this.latestTime, this.time) / this.timebase.ticksPerCycle);
  }

  /** How fast it last ran or, until it has run freely, a cautious guess from its size. */
  get cyclesPerMillisecond(): number {
    return Math.max(
      this.chunkCycles / CHUNK_MILLISECONDS,
      NODES_A_MILLISECOND / (this.netlist.nodes.length + 100),
    );
  }

  /** Whether the attached observer asked for a pause at its last sample. */
  get paused(): boolean {
    return this.machine.paused;
  }

  /** Whether the run is at its end, and can go no further. */
  get ended(): boolean {
    return this.ending !== undefined && this.cycle >= this.ending.cycle;
  }

  /**
   * Runs forwards to a cycle, or to where the design ends or the observer pauses it. With a `deadline`, a
   * time from `performance.now()`, it may also return early. Returns whether there is more to do.
   */
  advance(cycle: number, deadline = Infinity): boolean {
    const { machine } = this;
    for (;;) {
      const goal = Math.min(cycle, (this.ending ?? this.failure)?.cycle ?? Infinity);
      const [start, started] = [machine.cycle, performance.now()];
      machine.advance(Math.min(goal, start + this.chunkCycles));
      const finished = performance.now();
      if (machine.cycle - start === this.chunkCycles) {
        const growth = Math.min(2, CHUNK_MILLISECONDS / (finished - started));
        this.chunkCycles = Math.ceil(this.chunkCycles * growth);
      }
      this.history.visit(machine);
      if (machine.cycle === this.failure?.cycle) this.ending ??= this.failure;
      if (machine.paused || this.ended || machine.cycle >= goal) return false;
      if (finished >= deadline) return true;
    }
  }

  step(cycles = 1): void {
    this.seek(this.cycle + cycles);
  }

  /** Goes to any cycle, or to the end if that comes first. */
  seek(cycle: number): void {
    this.jumpNear(cycle);
    do this.advance(cycle);
    while (this.cycle < cycle && !this.ended);
  }

  /** Goes to the checkpoint before a cycle, if that is nearer than the present. A jump detaches any observer. */
  jumpNear(cycle: number): void {
    if (!Number.isSafeInteger(cycle) || cycle < 0) throw new InputError(`there is no cycle ${cycle}`);
    const snapshot = this.history.snapshotBefore((cycle + 1) * this.timebase.ticksPerCycle);
    if (cycle >= this.cycle && (this.machine.observed || snapshot.time <= this.machine.upcoming)) return;
    this.latestTime = this.heardUntil = Math.max(this.latestTime, this.time);
    this.machine.restore(snapshot);
  }

  /** Goes just past the next edge of any clock. */
  passEdge(): void {
    const { machine } = this;
    machine.catchUp(machine.upcoming);
    if (machine.atSample && this.ended) return;
    if (machine.atSample) this.history.visit(machine);
    machine.passEdge();
  }

  /** Stops at the first cycle, from this one on, in which a trigger expression is true. */
  runUntil(condition: string, limit = Infinity): boolean {
    const observer = new Observer(this.netlist);
    observer.pause = compileCondition(observer, condition);
    this.attach(observer);
    this.advance(this.cycle + limit);
    const { paused } = this;
    this.detach();
    return paused;
  }

  /** Changes inputs now, together. Set in the past, they replace the inputs that were set later. */
  set(input: string, value: Value): void;
  set(values: Record<string, Value>): void;
  set(inputs: string | Record<string, Value>, value: Value = 0): void {
    this.setAt(this.time, typeof inputs === 'string' ? { [inputs]: value } : inputs);
    this.machine.catchUp(this.time + 2 * JUST_AFTER);
  }

  /** Has inputs change when the run reaches a time, which must not be in the past, as if set then. */
  setAt(time: number, values: Record<string, Value>): void {
    const changes = inputChanges(this.design, values);
    this.history.rewind(time + JUST_AFTER);
    this.latestTime = this.time;
    if ((this.endTime ?? -1) > time) this.ending = this.endTime = undefined;
    if (this.failure && time < this.failure.cycle * this.timebase.ticksPerCycle) {
      if (this.ending === this.failure) this.ending = undefined;
      this.failure = undefined;
    }
    this.heardUntil = -1;
    this.printedUntil = Math.min(this.printedUntil, time - JUST_AFTER);
    this.history.setInputs(time + JUST_AFTER, changes);
  }

  /** Samples this cycle and each later one. Its state lasts until another observer is attached. */
  attach(observer: Observer): ObserverState {
    const code = compileObserver(this.design, observer, 'cycle');
    this.machine.attach(code);
    return stateOf(observer, code, this.machine);
  }

  detach(): void {
    this.machine.attach(undefined);
  }

  /** Every change of some signals in cycles `from` to `to`, replayed a stretch at a time. */
  record(signals: readonly string[], from = 0, to = this.furthest): Iterable<ChangeBlock> {
    if (from > to || to > this.furthest) {
      throw new InputError(
        `cycles ${from} to ${to} are not within the run, which holds 0 to ${this.furthest}`,
      );
    }
    const { ticksPerCycle } = this.timebase;
    return this.history.replay(this.history.job(signals, from * ticksPerCycle, (to + 1) * ticksPerCycle));
  }
}
