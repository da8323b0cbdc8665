// A builder that folds constants, applies local rewrites and shares equal nodes.
import { Builder } from '../../netlist/builder.ts';
import { evaluate } from '../../netlist/evaluate.ts';
import type { Node, NodeId, Op } from '../../netlist/netlist.ts';
import { simplifyLogic } from './logic-rules.ts';
import { simplifyConcat, simplifySlice } from './wiring-rules.ts';

const COMMUTATIVE = new Set<Op>(['and', 'or', 'xor', 'add', 'multiply', 'equal']);
const EMPTY = -1;

export class Simplifier extends Builder {
  /** An open-addressed hash table of node ids: string keys would take most of the compile time. */
  private table = new Int32Array(1024).fill(EMPTY);

  override make(op: Op, width: number, operands: readonly NodeId[], index = 0, value = 0n): NodeId {
    const node = { op, width, operands: this.ordered(op, operands), index, value };
    return this.simplify(node) ?? this.share(node);
  }

  /** Adds a node as it is, unless an equal one exists. */
  share(node: Node): NodeId {
    const slot = this.slotFor(node);
    if (this.table[slot] !== EMPTY) return this.table[slot];
    const id = super.make(node.op, node.width, node.operands, node.index, node.value);
    this.table[slot] = id;
    if (2 * this.nodes.length > this.table.length) {
      this.table = new Int32Array(4 * this.table.length).fill(EMPTY);
      this.nodes.forEach((each, eachId) => (this.table[this.slotFor(each)] = eachId));
    }
    return id;
  }

  private simplify(node: Node): NodeId | undefined {
    const { op, operands, width } = node;
    if (operands.length === 0 || op === 'read') return undefined;
    if (operands.every((operand) => this.nodes[operand].op === 'constant')) {
      const parts = operands.map((operand) => this.nodes[operand]);
      const widths = parts.map((part) => part.width);
      return this.constant(
        width,
        evaluate(
          node,
          parts.map((part) => part.value),
          widths,
        ),
      );
    }
    if (op === 'slice') return simplifySlice(this, operands[0], node.index, width);
    if (op === 'concat') return simplifyConcat(this, operands, width);
    return simplifyLogic(this, node);
  }

  /** A constant goes second, so that rules need look in one place only. */
  private ordered(op: Op, operands: readonly NodeId[]): readonly NodeId[] {
    if (!COMMUTATIVE.has(op)) return operands;
    const [left, right] = operands;
    if (this.nodes[right].op === 'constant') return operands;
    return this.nodes[left].op === 'constant' || left > right ? [right, left] : operands;
  }

  private slotFor(node: Node): number {
    let hash = mix(mix(mix(node.op.charCodeAt(0), node.op.length), node.width), node.index);
    for (const operand of node.operands) hash = mix(hash, operand);
    if (node.op === 'constant') hash = mix(hash, Number(node.value % 0x7fffffffn));
    const mask = this.table.length - 1;
    let slot = hash & mask;
    while (this.table[slot] !== EMPTY && !same(this.nodes[this.table[slot]], node)) slot = (slot + 1) & mask;
    return slot;
  }
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function same(first: Node, second: Node): boolean {
  return (
    first.op === second.op &&
    first.width === second.width &&
    first.index === second.index &&
    first.value === second.value &&
    first.operands.length === second.operands.length &&
    first.operands.every((operand, position) => operand === second.operands[position])
  );
}
