// Rewrites a graph into operations that one WebAssembly instruction can do: at most 64 bits, with no
// shift out of range, no signed division and no division by zero.
import type { Builder } from '../../netlist/builder.ts';
import type { Node, NodeId } from '../../netlist/netlist.ts';
import { LIMB_BITS } from '../layout.ts';
import {
  addLimbs,
  anyLimb,
  eachLimb,
  lessLimbs,
  multiplyLimbs,
  muxLimbs,
  pack,
  shiftLimbs,
  signBit,
  sliceLimbs,
  widthOf,
  type Limbs,
} from './limbs.ts';
import { lazily } from './walk.ts';

/**
 * One limb of a result that the host works out in BigInt, because unrolling it would be enormous. In the
 * narrow graph it is a `read` of the operands' limbs, whose index is the complement of its position here.
 */
export interface HostOperation {
  op: 'multiply' | 'divide' | 'remainder';
  /** How many limbs each operand has. */
  limbs: number;
  offset: number;
  width: number;
}

const WIDEST_UNROLLED_PRODUCT = 1024;

/** In both graphs, the `index` of a `variable` or a `read` is an address, and a `read` takes a byte offset. */
export function narrowing(wide: Node[], graph: Builder, host: HostOperation[]): (node: NodeId) => Limbs {
  const constant = (width: number, value: bigint): Limbs =>
    eachLimb(width, (offset, bits) => graph.constant(bits, value >> BigInt(offset)));

  const operate = (op: HostOperation['op'], left: Limbs, right: Limbs): Limbs => {
    if (left.length === 1) return [graph.binary(op, left[0], right[0])];
    return eachLimb(widthOf(graph, left), (offset, width) => {
      const position = host.push({ op, limbs: left.length, offset, width }) - 1;
      return graph.make('read', width, [...left, ...right], ~position);
    });
  };

  const divide = (op: 'divide' | 'remainder', left: Limbs, right: Limbs): Limbs => {
    const width = widthOf(graph, left);
    const possible = anyLimb(graph, right);
    const divisor = muxLimbs(graph, possible, right, constant(width, 1n));
    return muxLimbs(graph, possible, operate(op, left, divisor), constant(width, 0n));
  };

  const negateIf = (condition: NodeId, limbs: Limbs): Limbs => {
    const negated = addLimbs(graph, 'subtract', constant(widthOf(graph, limbs), 0n), limbs);
    return muxLimbs(graph, condition, negated, limbs);
  };
  const magnitude = (limbs: Limbs): Limbs => negateIf(signBit(graph, limbs), limbs);

  const build = ({ op, width, index, value }: Node, operands: Limbs[]): Limbs => {
    const [left, right] = operands;
    switch (op) {
      case 'constant':
        return constant(width, value);
      case 'variable':
      case 'read':
        return eachLimb(width, (offset, bits) => graph.make(op, bits, left ?? [], index + offset / 8));
      case 'not':
        return left.map((limb) => graph.not(limb));
      case 'and':
      case 'or':
      case 'xor':
        return left.map((limb, position) => graph.binary(op, limb, right[position]));
      case 'add':
      case 'subtract':
        return addLimbs(graph, op, left, right);
      case 'multiply':
        if (width <= LIMB_BITS || width > WIDEST_UNROLLED_PRODUCT) return operate(op, left, right);
        return multiplyLimbs(graph, left, right);
      case 'divide':
      case 'remainder':
        return divide(op, left, right);
      case 'divideSigned': {
        const negative = graph.xor(signBit(graph, left), signBit(graph, right));
        return negateIf(negative, divide('divide', magnitude(left), magnitude(right)));
      }
      case 'remainderSigned':
        return negateIf(signBit(graph, left), divide('remainder', magnitude(left), magnitude(right)));
      case 'shiftLeft':
      case 'shiftRight':
      case 'shiftRightSigned':
        return shiftLimbs(graph, op, left, right);
      case 'equal':
        if (left.length === 1) return [graph.equal(left[0], right[0])];
        return [
          graph.not(
            anyLimb(
              graph,
              left.map((limb, position) => graph.xor(limb, right[position])),
            ),
          ),
        ];
      case 'less':
      case 'lessSigned':
        return [lessLimbs(graph, op, left, right)];
      case 'parity':
        return [
          graph.parity(left.reduce((sum, limb) => graph.xor(sum, graph.resize(limb, graph.width(sum))))),
        ];
      case 'slice':
        return sliceLimbs(graph, left, index, width);
      case 'concat':
        return pack(graph, operands.flat());
      case 'signExtend':
        return eachLimb(width, (offset, bits) =>
          graph.resize(left[offset / LIMB_BITS] ?? signBit(graph, left), bits, true),
        );
      case 'mux':
        return muxLimbs(graph, left[0], right, operands[2]);
    }
  };
  return lazily<Limbs>(
    (node) => wide[node].operands,
    (node, operands) => build(wide[node], operands),
  );
}
