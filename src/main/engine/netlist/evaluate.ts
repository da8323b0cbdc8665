// The meaning of each operator, in BigInt. The interpreter and constant folding both rest on it.
import { ones } from '../../../shared/literal.ts';
import type { Node } from './netlist.ts';

/** The value of any node but a `variable` or a `read`, from the values and widths of its operands. */
export function evaluate(node: Node, values: readonly bigint[], widths: readonly number[]): bigint {
  return BigInt.asUintN(node.width, unwrapped(node, values, widths));
}

function unwrapped(node: Node, values: readonly bigint[], widths: readonly number[]): bigint {
  const [left, right] = values;
  const signed = (operand: number): bigint => BigInt.asIntN(widths[operand], values[operand]);
  const count = (): bigint => (right < node.width ? right : BigInt(node.width));
  switch (node.op) {
    case 'constant':
      return node.value;
    case 'not':
      return ~left;
    case 'and':
      return left & right;
    case 'or':
      return left | right;
    case 'xor':
      return left ^ right;
    case 'add':
      return left + right;
    case 'subtract':
      return left - right;
    case 'multiply':
      return left * right;
    case 'divide':
      return right === 0n ? 0n : left / right;
    case 'divideSigned':
      return right === 0n ? 0n : signed(0) / signed(1);
    case 'remainder':
      return right === 0n ? 0n : left % right;
    case 'remainderSigned':
      return right === 0n ? 0n : signed(0) % signed(1);
    case 'shiftLeft':
      return left << count();
    case 'shiftRight':
      return left >> count();
    case 'shiftRightSigned':
      return signed(0) >> count();
    case 'equal':
      return BigInt(left === right);
    case 'less':
      return BigInt(left < right);
    case 'lessSigned':
      return BigInt(signed(0) < signed(1));
    case 'parity':
      return BigInt(left.toString(2).replaceAll('0', '').length);
    case 'slice':
      return (left >> BigInt(node.index)) & ones(node.width);
    case 'concat':
      return values.reduceRight((high, part, position) => (high << BigInt(widths[position])) | part, 0n);
    case 'signExtend':
      return signed(0);
    case 'mux':
      return left ? right : values[2];
    case 'variable':
    case 'read':
      throw new Error(`a ${node.op} node has no value apart from a simulation`);
  }
}
