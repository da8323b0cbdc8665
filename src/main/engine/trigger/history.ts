// Earlier samples of a value, kept in an observer's registers and memories.
import { bitLength } from '../../../shared/literal.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';

export class History {
  private readonly observer: Observer;
  private readonly previous = new Map<NodeId, NodeId>();
  private startedNode?: NodeId;

  constructor(observer: Observer) {
    this.observer = observer;
  }

  /** The value `samples` samples ago, or the first value until there are that many. */
  past(value: NodeId, samples: number): NodeId {
    if (samples > this.observer.longestRow) return this.ring(value, samples);
    return samples === 0 ? value : this.past(this.delayed(value), samples - 1);
  }

  /** 0 in the first sample only. */
  private get started(): NodeId {
    if (this.startedNode === undefined) {
      const register = this.observer.register(1, 0n, 'started');
      register.next = this.observer.constant(1, 1);
      this.startedNode = register.stored;
    }
    return this.startedNode;
  }

  private delayed(value: NodeId): NodeId {
    let node = this.previous.get(value);
    if (node === undefined) {
      const register = this.observer.register(this.observer.width(value));
      register.next = value;
      node = this.observer.mux(this.started, register.stored, value);
      this.previous.set(value, node);
    }
    return node;
  }

  private ring(value: NodeId, samples: number): NodeId {
    const { observer } = this;
    const [width, slotWidth] = [observer.width(value), bitLength(BigInt(samples))];
    const [memory, slot, full] = [
      observer.memory(width, samples),
      observer.register(slotWidth, 0n, 'history_slot'),
      observer.register(1, 0n, 'history_full'),
    ];
    const zero = observer.constant(slotWidth, 0);
    const wraps = observer.equals(slot.stored, samples - 1);
    slot.next = observer.mux(wraps, zero, observer.add(slot.stored, observer.constant(slotWidth, 1)));
    full.next = observer.or(full.stored, wraps);
    observer.write(memory, observer.constant(1, 1), slot.stored, value);
    // Until the ring is full, its first word is still the first value.
    const oldest = observer.read(memory, width, observer.mux(full.stored, slot.stored, zero));
    return observer.mux(this.started, oldest, value);
  }
}
