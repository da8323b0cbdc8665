// The stamps of the latest samples in which something happened, in a ring.
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverRegister, ObserverState } from '../netlist/observer.ts';
import { Columns } from './columns.ts';
import type { SamplingClock, Stamp } from './sampling.ts';

const RING_BITS = 16;
export const EVENTS_KEPT = 2 ** RING_BITS;

/** A register that counts the samples in which a bit is 1. */
export function tally(observer: Observer, bit: NodeId): ObserverRegister {
  const register = observer.register(64);
  register.next = observer.add(register.stored, observer.resize(bit, 64));
  return register;
}

export class EventLog {
  readonly total: ObserverRegister;
  private readonly ring: Columns;
  private readonly clock: SamplingClock;

  constructor(observer: Observer, clock: SamplingClock, happens: NodeId) {
    this.total = tally(observer, happens);
    this.clock = clock;
    const address = observer.slice(this.total.stored, 0, RING_BITS);
    this.ring = new Columns(observer, [clock.stamp], EVENTS_KEPT, happens, address);
  }

  count(state: ObserverState): number {
    return Number(state.get(this.total));
  }

  /** Those numbered `from` up to, but without, `to`, as far as they are kept. */
  read(state: ObserverState, from = 0, to = Infinity): Stamp[] {
    const count = this.count(state);
    const first = Math.max(from, count - EVENTS_KEPT);
    return Array.from({ length: Math.min(to, count) - first }, (_, offset) =>
      this.clock.read(this.ring.valueAt(state, this.clock.stamp, (first + offset) % EVENTS_KEPT)),
    );
  }
}
