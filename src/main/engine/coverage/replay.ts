// What the two replays of a coverage measurement share.
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverState } from '../netlist/observer.ts';
import { writeInitialState } from '../sim/initial-state.ts';
import { Machine } from '../sim/machine.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { compileObserver, stateOf, type Sampling } from '../sim/program/observer.ts';
import type { InputLog } from '../stimulus/input-log.ts';

export const WORD_BITS = 64;

/** A machine that measures as it advances. */
export interface Replay<Result> {
  design: CompiledDesign;
  machine: Machine;
  result(): Result;
}

/** At time 0, with an observer attached. */
export function startReplay(
  design: CompiledDesign,
  logs: InputLog[],
  observer: Observer,
  sampling: Sampling,
): { machine: Machine; state: ObserverState } {
  const code = compileObserver(design, observer, sampling);
  const machine = new Machine(design.code, logs);
  machine.start((view) => writeInitialState(design, view));
  machine.attach(code);
  return { machine, state: stateOf(observer, code, machine) };
}

/** One bit: time has passed since the last sample. What lasts for no time is in no waveform, and does not count. */
export function hasLasted(observer: Observer): NodeId {
  const last = observer.register(64);
  last.next = observer.time;
  return observer.not(observer.equal(last.stored, observer.time));
}
