// Memories that keep the values of some nodes, packed so that storing them all takes few writes.
import { bitLength } from '../../../shared/literal.ts';
import { LIMB_BITS } from '../compile/layout.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Observer, ObserverState } from '../netlist/observer.ts';

/** A wider word would save little in writing, and cost much in reading. */
const WORD_BITS = 512;

/** Of the address in a ring that holds this many samples. */
export const ringBits = (depth: number): number => Math.max(1, bitLength(BigInt(depth - 1)));

interface Field {
  node: NodeId;
  offset: number;
}

/** The widest come first, and none straddles two limbs that could fit in one. */
function pack(observer: Observer, nodes: NodeId[]): Field[][] {
  const words: Field[][] = [];
  let used = Infinity;
  for (const node of [...new Set(nodes)].sort((one, other) => observer.width(other) - observer.width(one))) {
    const width = observer.width(node);
    if ((used % LIMB_BITS) + width > LIMB_BITS) used = Math.ceil(used / LIMB_BITS) * LIMB_BITS;
    if (used + width > WORD_BITS) {
      words.push([]);
      used = 0;
    }
    words[words.length - 1].push({ node, offset: used });
    used += width;
  }
  return words;
}

export class Columns {
  private readonly observer: Observer;
  private readonly words: { memory: number; fields: Field[] }[] = [];

  constructor(observer: Observer, nodes: NodeId[], depth: number, enable: NodeId, address: NodeId) {
    this.observer = observer;
    for (const fields of pack(observer, nodes)) {
      const padded = fields.map(({ node, offset }, position) =>
        position + 1 < fields.length ? observer.resize(node, fields[position + 1].offset - offset) : node,
      );
      const data = observer.concat(padded);
      const memory = observer.memory(observer.width(data), depth);
      observer.write(memory, enable, address, data);
      this.words.push({ memory, fields });
    }
  }

  valueAt(state: ObserverState, node: NodeId, address: number): bigint {
    for (const { memory, fields } of this.words) {
      const field = fields.find((each) => each.node === node);
      if (field) return this.extract(state.word(memory, address), field);
    }
    throw new Error(`node ${node} is not kept`);
  }

  /** By node, its value at each address. */
  read(state: ObserverState, addresses: number[]): Map<NodeId, bigint[]> {
    const values = new Map<NodeId, bigint[]>();
    for (const { memory, fields } of this.words) {
      const words = addresses.map((address) => state.word(memory, address));
      for (const field of fields)
        values.set(
          field.node,
          words.map((word) => this.extract(word, field)),
        );
    }
    return values;
  }

  private extract(word: bigint, { node, offset }: Field): bigint {
    return BigInt.asUintN(this.observer.width(node), word >> BigInt(offset));
  }
}
