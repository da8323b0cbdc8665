// The shorthands for sequences. Each is one counter, however long its wait, so that it is cheap in hardware too.
import { bitLength } from '../../../shared/literal.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverRegister } from '../netlist/observer.ts';

interface Counter extends Pick<ObserverRegister, 'stored'> {
  is: (value: number) => NodeId;
  constant: (value: number) => NodeId;
  plus: (step: number) => NodeId;
  becomes: (next: NodeId) => void;
}

function counter(observer: Observer, highest: number, name: string, initial = 0): Counter {
  const width = Math.max(1, bitLength(BigInt(highest)));
  const register = observer.register(width, BigInt(initial), name);
  const { stored } = register;
  const constant = (value: number): NodeId => observer.constant(width, value);
  return {
    stored,
    constant,
    is: (value) => observer.equals(stored, value),
    plus: (step) => observer.add(stored, constant(step)),
    becomes: (next) => void (register.next = next),
  };
}

/** It holds in this sample and in the `samples - 1` before. */
export function heldFor(observer: Observer, holds: NodeId, samples: number): NodeId {
  const run = counter(observer, samples - 1, 'held');
  const isLong = run.is(samples - 1);
  run.becomes(observer.mux(holds, observer.mux(isLong, run.stored, run.plus(1)), run.constant(0)));
  return observer.and(holds, isLong);
}

/** It holds for the `first` time, or for a multiple of `nth` times more. */
export function occurrence(observer: Observer, holds: NodeId, nth: number, first = nth): NodeId {
  const seen = counter(observer, nth - 1, 'seen', nth - first);
  const isDue = seen.is(nth - 1);
  seen.becomes(observer.mux(holds, observer.mux(isDue, seen.constant(0), seen.plus(1)), seen.stored));
  return observer.and(holds, isDue);
}

/** `second` holds now, and `first` did in one of the `within` samples before, or in any. */
export function followedBy(observer: Observer, first: NodeId, second: NodeId, within?: number): NodeId {
  const left = counter(observer, within ?? 1, 'window');
  const isOpen = observer.any(left.stored);
  const later = within === undefined ? left.stored : observer.mux(isOpen, left.plus(-1), left.stored);
  left.becomes(observer.mux(first, left.constant(within ?? 1), later));
  return observer.and(isOpen, second);
}

/** A wait begins at a `first` when none is under way, and ends at a later `second`. True when one runs out. */
export function notFollowedBy(observer: Observer, first: NodeId, second: NodeId, within: number): NodeId {
  const left = counter(observer, within, 'deadline');
  const isLast = left.is(1);
  const isFree = observer.or(observer.or(second, isLast), left.is(0));
  const afresh = observer.mux(first, left.constant(within), left.constant(0));
  left.becomes(observer.mux(isFree, afresh, left.plus(-1)));
  return observer.and(isLast, observer.not(second));
}
