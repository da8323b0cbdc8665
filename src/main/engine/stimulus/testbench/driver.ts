// Moves a design through time for a testbench, and logs the inputs that it sets.
import type { Ending } from '../../../../shared/api.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { Timebase } from '../../../../shared/wave.ts';
import { effectHandler, type Printed } from '../../sim/effects.ts';
import { DEFAULT_MEMORY_BUDGET } from '../../sim/history.ts';
import { writeInitialState } from '../../sim/initial-state.ts';
import { Machine } from '../../sim/machine.ts';
import { prober } from '../../sim/probes.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import { appendChanges, emptyLog, JUST_AFTER, logBytes, type InputChange } from '../input-log.ts';
import { Conditions, type Condition } from './conditions.ts';

/** V8 swaps in optimised code only between calls, so long waits go in growing chunks. */
const MOST_CHUNK_CYCLES = 2 ** 16;
const MOST_LOG_BYTES = 4 * DEFAULT_MEMORY_BUDGET;

export class Driver {
  readonly log = emptyLog();
  readonly machine: Machine;
  readonly conditions: Conditions;
  /** Set when the design itself ends the run. */
  ending?: Ending;
  /** Whether the design stands just before its next edge, which the testbench regards as now. */
  poised = false;

  private readonly design: CompiledDesign;
  private readonly read: (name: string) => bigint;
  private readonly pending = new Map<number, InputChange>();
  private readonly held = new Map<number, bigint>();
  private started = false;
  private endTime = Infinity;
  private chunkCycles = 1;

  constructor(
    design: CompiledDesign,
    { exponent }: Timebase,
    print: (printed: Printed, time: number) => void,
  ) {
    const machine = (this.machine = new Machine(design.code, [this.log]));
    this.design = design;
    this.read = prober(design, machine);
    this.conditions = new Conditions(design, machine);
    const handle = effectHandler(design, machine, 10 ** (exponent + 9), {
      print: (printed) => print(printed, machine.time),
      end: (ending) => {
        this.ending ??= ending;
        this.endTime = machine.time;
        machine.stopSoon();
      },
    });
    machine.onNotify = (code) => (machine.time <= this.endTime ? handle(code) : undefined);
  }

  /** In ticks. */
  get now(): number {
    return this.poised ? this.machine.upcoming : this.machine.time;
  }

  get(name: string): bigint {
    if (!this.started) this.settle();
    return this.read(name);
  }

  set(change: InputChange): void {
    this.pending.set(change.input, change);
  }

  /** Passes the edge that it stands before, and applies what has been set. */
  settle(): void {
    const { machine, log, held, poised, started } = this;
    if (this.pending.size > 0) {
      const changes = [...this.pending.values()].filter(
        ({ input, value }) => value !== (held.get(input) ?? 0n),
      );
      for (const { input, value } of changes) held.set(input, value);
      appendChanges(log, this.now + (started && !poised ? JUST_AFTER : 0), changes);
      this.pending.clear();
      if (logBytes(log) > MOST_LOG_BYTES)
        throw new InputError('the inputs that this testbench sets have outgrown 1 GB; --cycles sets a limit');
    }
    [this.started, this.poised] = [true, false];
    if (!started) machine.start((view) => writeInitialState(this.design, view));
    else if (poised) machine.passEdge();
    else machine.catchUp(machine.time + 2 * JUST_AFTER);
  }

  /** Goes on to just before the edge at `time`, or to an earlier sample at which a condition holds. */
  travel(time: number, conditions: Condition[], onChunk: () => void): void {
    const { machine } = this;
    const { ticksPerCycle } = this.design.code;
    if (!this.started) this.settle();
    this.conditions.watch(conditions, this.poised && machine.atSample);
    this.settle();

    const lastSample = Math.floor(time / ticksPerCycle) - 1;
    for (let more = machine.cycle <= lastSample; more && !this.ending;) {
      const goal = Math.min(lastSample, machine.cycle + this.chunkCycles);
      machine.advance(goal);
      if (machine.paused) return void (this.poised = true);
      more = goal < lastSample;
      if (more) {
        this.chunkCycles = Math.min(2 * this.chunkCycles, MOST_CHUNK_CYCLES);
        onChunk();
      }
    }
    while (machine.upcoming < time && !this.ending) machine.passEdge();
    this.poised = !this.ending;
  }
}
