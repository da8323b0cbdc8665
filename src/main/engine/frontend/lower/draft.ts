// The graph while cells are being translated: in no order, and perhaps with loops.
// It rebuilds slices, concatenations and sign extensions from lists of bits.
import { Builder } from '../../netlist/builder.ts';
import type { Edge, NodeId } from '../../netlist/netlist.ts';
import { isConstant, valueOf, ZERO, type Bit } from '../module.ts';

export class Draft extends Builder {
  private readonly nodeOf: Int32Array;
  private readonly offsetOf: Int32Array;

  constructor(bitCount: number) {
    super();
    this.nodeOf = new Int32Array(bitCount);
    this.offsetOf = new Int32Array(bitCount);
  }

  /** A node whose meaning `define` gives later. */
  placeholder(width: number): NodeId {
    return this.make('concat', width, []);
  }

  /** Makes `node` a copy of `meaning`: a concatenation of one part. */
  define(node: NodeId, meaning: NodeId): void {
    const { width } = this.nodes[node];
    if (width !== this.width(meaning)) throw new Error(`${this.width(meaning)} bits cannot drive ${width}`);
    this.nodes[node] = { op: 'concat', width, operands: [meaning], index: 0, value: 0n };
  }

  /** From now on `bits` stand for `node`. */
  attach(bits: Bit[], node: NodeId): void {
    for (let offset = 0; offset < bits.length; offset++) {
      this.nodeOf[bits[offset]] = node;
      this.offsetOf[bits[offset]] = offset;
    }
  }

  /** The node that an attached bit belongs to. */
  holder(bit: Bit): NodeId {
    return this.nodeOf[bit];
  }

  /** Defines the placeholder of a cell's output, cutting the value or padding it with zeros. */
  drive(bits: Bit[], value: NodeId): void {
    if (bits.length > 0) this.define(this.nodeOf[bits[0]], this.resize(value, bits.length));
  }

  /** The longest constants, slices and repeats that make up `bits`. */
  runs(bits: Bit[]): NodeId[] {
    const { nodeOf, offsetOf } = this;
    const parts: NodeId[] = [];
    for (let start = 0, end; start < bits.length; start = end) {
      const first = bits[start];
      end = start + 1;
      if (isConstant(first)) {
        while (end < bits.length && isConstant(bits[end])) end++;
        parts.push(this.constant(end - start, valueOf(bits.slice(start, end))));
        continue;
      }
      while (bits[end] === first + end - start && nodeOf[bits[end]] === nodeOf[first]) end++;
      const slice = this.slice(nodeOf[first], offsetOf[first], end - start);
      while (bits[end] === bits[end - 1]) end++;
      parts.push(this.resize(slice, end - start, true));
    }
    return parts;
  }

  /** An empty list counts as a 0. */
  word(bits: Bit[]): NodeId {
    return bits.length === 0 ? this.constant(1, 0) : this.concat(this.runs(bits));
  }

  /** The bits cut or extended to `width`. */
  sized(bits: Bit[], width: number, signed = false): NodeId {
    return this.word(extend(bits, width, signed));
  }

  /** One bit that is 1 while a control input is at its active level. */
  active(bits: Bit[], high: boolean): NodeId {
    return high ? this.word(bits) : this.not(this.word(bits));
  }

  edge(bits: Bit[], rising: boolean): Edge {
    return { node: this.word(bits), rising };
  }

  /** Takes the bits of `whenSet` where `mask` is 1. */
  blend(mask: NodeId, whenSet: NodeId, whenClear: NodeId): NodeId {
    return this.or(this.and(mask, whenSet), this.and(this.not(mask), whenClear));
  }

  /** A mux, unless the condition is constant. */
  choose(condition: NodeId, whenTrue: NodeId, whenFalse: NodeId): NodeId {
    const known = this.constantValue(condition);
    if (known === undefined) return this.mux(condition, whenTrue, whenFalse);
    return known ? whenTrue : whenFalse;
  }
}

export function extend(bits: Bit[], width: number, signed: boolean): Bit[] {
  if (bits.length === width) return bits;
  const extended = bits.slice(0, width);
  const filler = signed ? (bits.at(-1) ?? ZERO) : ZERO;
  while (extended.length < width) extended.push(filler);
  return extended;
}

/** Consecutive pieces of `width` bits. */
export function chunks(bits: Bit[], width: number): Bit[][] {
  return Array.from({ length: bits.length / width }, (_, index) => chunk(bits, width, index));
}

export function chunk(bits: Bit[], width: number, index: number): Bit[] {
  return bits.slice(index * width, (index + 1) * width);
}
