// Rewrites of logic and arithmetic. Each rule returns an equal, cheaper node, or nothing.
import { ones } from '../../../../shared/literal.ts';
import { type Builder } from '../../netlist/builder.ts';
import type { Node, NodeId, ShiftOp } from '../../netlist/netlist.ts';

export function simplifyLogic(graph: Builder, node: Node): NodeId | undefined {
  const { op, width, operands } = node;
  const [left, right] = operands;
  const constant = operands.length === 2 ? graph.constantValue(right) : undefined;
  const inner = graph.nodes[left];
  switch (op) {
    case 'not':
      return inner.op === 'not' ? inner.operands[0] : undefined;
    case 'and':
      if (left === right || constant === ones(width)) return left;
      return constant === 0n ? right : opposite(graph, left, right) ? graph.constant(width, 0) : undefined;
    case 'or':
      if (left === right || constant === 0n) return left;
      return constant === ones(width) || opposite(graph, left, right) ? graph.constant(width, -1) : undefined;
    case 'xor':
      if (left === right) return graph.constant(width, 0);
      return constant === 0n ? left : constant === ones(width) ? graph.not(left) : undefined;
    case 'add':
    case 'subtract':
      return constant === 0n ? left : undefined;
    case 'multiply':
    case 'divide':
    case 'remainder':
      return constant === undefined ? undefined : scale(graph, node, constant);
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightSigned':
      return shift(graph, op, left, right);
    case 'equal':
      return left === right ? graph.constant(1, 1) : equal(graph, left, right);
    case 'less':
      return less(graph, left, right);
    case 'parity':
      if (inner.width === 1) return left;
      if (inner.op !== 'concat') return undefined;
      return inner.operands.map((part) => graph.parity(part)).reduce((sum, bit) => graph.xor(sum, bit));
    case 'signExtend':
      return inner.op === 'signExtend' ? graph.resize(inner.operands[0], width, true) : undefined;
    case 'mux':
      return mux(graph, left, right, operands[2]);
    default:
      return undefined;
  }
}

function opposite({ nodes }: Builder, left: NodeId, right: NodeId): boolean {
  // Operands are in order of age, and an inverter is younger than its input.
  return nodes[right].op === 'not' && nodes[right].operands[0] === left;
}

/** The number of low bits that can be other than 0. */
export function significantBits(graph: Builder, id: NodeId): number {
  const { op, operands, width, value } = graph.nodes[id];
  if (op === 'constant') return value === 0n ? 0 : value.toString(2).length;
  if (op !== 'concat') return width;
  const top = operands[operands.length - 1];
  return width - graph.width(top) + significantBits(graph, top);
}

/** Without its leading zeros. */
export function trimmed(graph: Builder, id: NodeId): NodeId {
  return graph.slice(id, 0, Math.max(1, significantBits(graph, id)));
}

function scale(graph: Builder, { op, width, operands: [operand] }: Node, factor: bigint): NodeId | undefined {
  if (factor === 0n) return graph.constant(width, 0);
  if ((factor & (factor - 1n)) !== 0n) return undefined;
  if (op === 'remainder') return graph.and(operand, graph.constant(width, factor - 1n));
  const places = graph.constant(32, factor.toString(2).length - 1);
  return graph.shift(op === 'multiply' ? 'shiftLeft' : 'shiftRight', operand, places);
}

function shift(graph: Builder, op: ShiftOp, operand: NodeId, count: NodeId): NodeId | undefined {
  if (graph.constantValue(operand) === 0n) return operand;
  const constant = graph.constantValue(count);
  if (constant === undefined) {
    const shorter = trimmed(graph, count);
    return shorter === count ? undefined : graph.shift(op, operand, shorter);
  }
  const width = graph.width(operand);
  const signed = op === 'shiftRightSigned';
  if (constant === 0n) return operand;
  if (constant >= width && !signed) return graph.constant(width, 0);
  const places = constant >= width ? width - 1 : Number(constant);
  if (op === 'shiftLeft')
    return graph.concat([graph.constant(places, 0), graph.slice(operand, 0, width - places)]);
  return graph.resize(graph.slice(operand, places, width - places), width, signed);
}

/** Both operands without the leading zeros that they share, if they share any. */
function trimmedPair(graph: Builder, left: NodeId, right: NodeId): [NodeId, NodeId] | undefined {
  const bits = Math.max(1, significantBits(graph, left), significantBits(graph, right));
  return bits < graph.width(left) ? [graph.slice(left, 0, bits), graph.slice(right, 0, bits)] : undefined;
}

function less(graph: Builder, left: NodeId, right: NodeId): NodeId | undefined {
  const bound = graph.constantValue(right);
  if (left === right || bound === 0n) return graph.constant(1, 0);
  if (bound !== undefined && bound > ones(significantBits(graph, left))) return graph.constant(1, 1);
  const pair = trimmedPair(graph, left, right);
  return pair && graph.compare('less', ...pair);
}

function equal(graph: Builder, left: NodeId, right: NodeId): NodeId | undefined {
  const pair = trimmedPair(graph, left, right);
  if (pair) return graph.equal(...pair);
  const value = graph.constantValue(right);
  if (value === undefined) return undefined;
  const { op, width, operands } = graph.nodes[left];
  if (width === 1) return value ? left : graph.not(left);
  if (value > ones(significantBits(graph, left))) return graph.constant(1, 0);
  if (op === 'not') return graph.equals(operands[0], ~value);
  if (op === 'signExtend' && value === 0n) return graph.equals(operands[0], 0);
  if (op === 'mux' && operands.slice(1).every((arm) => graph.nodes[arm].op === 'constant')) {
    return graph.mux(operands[0], graph.equal(operands[1], right), graph.equal(operands[2], right));
  }
  // A reduction needs no concatenation built first.
  if (op === 'concat' && value === 0n) {
    return graph.not(operands.map((part) => graph.any(part)).reduce((sum, bit) => graph.or(sum, bit)));
  }
  if (op === 'concat' && value === ones(width)) {
    return operands.map((part) => graph.all(part)).reduce((product, bit) => graph.and(product, bit));
  }
  return undefined;
}

function mux(graph: Builder, condition: NodeId, whenTrue: NodeId, whenFalse: NodeId): NodeId | undefined {
  const [test, yes, no] = [condition, whenTrue, whenFalse].map((id) => graph.nodes[id]);
  if (whenTrue === whenFalse) return whenTrue;
  if (test.op === 'constant') return test.value ? whenTrue : whenFalse;
  if (test.op === 'not') return graph.mux(test.operands[0], whenFalse, whenTrue);
  if (yes.op === 'mux' && yes.operands[0] === condition)
    return graph.mux(condition, yes.operands[1], whenFalse);
  if (no.op === 'mux' && no.operands[0] === condition) return graph.mux(condition, whenTrue, no.operands[2]);
  if (yes.width === 1 && yes.op === 'constant' && no.op === 'constant') {
    return yes.value ? condition : graph.not(condition);
  }
  return undefined;
}
