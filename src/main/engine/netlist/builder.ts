// Appends nodes to a graph, checking widths. It keeps the logic as given: only wiring is tidied.
import type { ArithmeticOp, CompareOp, Node, NodeId, Op, ShiftOp } from './netlist.ts';

const NO_OPERANDS: readonly NodeId[] = [];

export class Builder {
  readonly nodes: Node[];

  /** To build on a netlist without changing it, pass a copy of its `nodes`. */
  constructor(nodes: Node[] = []) {
    this.nodes = nodes;
  }

  /** Every node is made here, so a subclass can share or simplify them. */
  make(op: Op, width: number, operands: readonly NodeId[], index = 0, value = 0n): NodeId {
    if (!(width >= 1)) throw new Error(`a ${op} node cannot be ${width} bits wide`);
    return this.nodes.push({ op, width, operands, index, value }) - 1;
  }

  width(node: NodeId): number {
    return this.nodes[node].width;
  }

  /** The value of a constant node. */
  constantValue(node: NodeId): bigint | undefined {
    const { op, value } = this.nodes[node];
    return op === 'constant' ? value : undefined;
  }

  /** Negative and oversized values wrap. */
  constant(width: number, value: bigint | number): NodeId {
    return this.make('constant', width, NO_OPERANDS, 0, BigInt.asUintN(width, BigInt(value)));
  }

  variable(width: number): NodeId {
    return this.make('variable', width, NO_OPERANDS, this.nodes.length);
  }

  not(operand: NodeId): NodeId {
    return this.make('not', this.width(operand), [operand]);
  }

  binary(op: ArithmeticOp, left: NodeId, right: NodeId): NodeId {
    return this.make(op, this.commonWidth(op, left, right), [left, right]);
  }

  and(left: NodeId, right: NodeId): NodeId {
    return this.binary('and', left, right);
  }

  or(left: NodeId, right: NodeId): NodeId {
    return this.binary('or', left, right);
  }

  xor(left: NodeId, right: NodeId): NodeId {
    return this.binary('xor', left, right);
  }

  add(left: NodeId, right: NodeId): NodeId {
    return this.binary('add', left, right);
  }

  subtract(left: NodeId, right: NodeId): NodeId {
    return this.binary('subtract', left, right);
  }

  shift(op: ShiftOp, operand: NodeId, count: NodeId): NodeId {
    return this.make(op, this.width(operand), [operand, count]);
  }

  compare(op: CompareOp, left: NodeId, right: NodeId): NodeId {
    this.commonWidth(op, left, right);
    return this.make(op, 1, [left, right]);
  }

  equal(left: NodeId, right: NodeId): NodeId {
    return this.compare('equal', left, right);
  }

  /** Whether the operand equals a number, which must fit its width. */
  equals(operand: NodeId, value: bigint | number): NodeId {
    return this.equal(operand, this.constant(this.width(operand), value));
  }

  /** Whether any bit is set. */
  any(operand: NodeId): NodeId {
    return this.width(operand) === 1 ? operand : this.not(this.equals(operand, 0));
  }

  all(operand: NodeId): NodeId {
    return this.width(operand) === 1 ? operand : this.equals(operand, -1);
  }

  parity(operand: NodeId): NodeId {
    return this.make('parity', 1, [operand]);
  }

  mux(condition: NodeId, whenTrue: NodeId, whenFalse: NodeId): NodeId {
    if (this.width(condition) !== 1) throw new Error('a mux needs a one-bit condition');
    return this.make('mux', this.commonWidth('mux', whenTrue, whenFalse), [condition, whenTrue, whenFalse]);
  }

  slice(operand: NodeId, offset: number, width: number): NodeId {
    const available = this.width(operand);
    if (offset < 0 || offset + width > available) {
      throw new Error(`${width} bits from bit ${offset} do not fit in ${available}`);
    }
    return width === available ? operand : this.make('slice', width, [operand], offset);
  }

  /** Least significant part first. */
  concat(parts: readonly NodeId[]): NodeId {
    if (parts.length === 1) return parts[0];
    const width = parts.reduce((sum, part) => sum + this.width(part), 0);
    return this.make('concat', width, parts);
  }

  /** Truncates or extends. */
  resize(operand: NodeId, width: number, signed = false): NodeId {
    const extra = width - this.width(operand);
    if (extra <= 0) return this.slice(operand, 0, width);
    return signed
      ? this.make('signExtend', width, [operand])
      : this.concat([operand, this.constant(extra, 0)]);
  }

  read(memory: number, width: number, address: NodeId): NodeId {
    return this.make('read', width, [address], memory);
  }

  private commonWidth(op: Op, left: NodeId, right: NodeId): number {
    const width = this.width(left);
    if (width !== this.width(right)) throw new Error(`${op} of ${width} and ${this.width(right)} bits`);
    return width;
  }
}
