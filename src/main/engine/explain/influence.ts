// Which bits of its operands decide some bits of a node, given the values of the moment.
import { ones } from '../../../shared/literal.ts';
import type { Node, NodeId } from '../netlist/netlist.ts';
import type { Moment } from './moment.ts';

export interface Bits {
  node: NodeId;
  mask: bigint;
}

/** One more than the position of the highest bit that is set. */
export const bitLength = (mask: bigint): number => mask.toString(2).length;

export const lowestBit = (mask: bigint): number => bitLength(mask & -mask) - 1;

export const isWiring = ({ op }: Node): boolean => op === 'slice' || op === 'concat' || op === 'signExtend';

/** Bits above the width stand for the sign bit. */
function withSign(mask: bigint, width: number): bigint {
  return (mask & ones(width)) | (mask >> BigInt(width) ? 1n << BigInt(width - 1) : 0n);
}

/** For each operand, a mask. While those bits keep their values, so do the bits of `mask`. */
function operandMasks(nodes: readonly Node[], { node, mask }: Bits, moment: Moment): bigint[] {
  const { op, operands, index, width } = nodes[node];
  const widths = operands.map((operand) => nodes[operand].width);
  switch (op) {
    case 'not':
    case 'xor':
      return [mask, mask];
    case 'and':
    case 'or': {
      const controlling = operands.map((operand) =>
        op === 'or' ? moment.value(operand) : ~moment.value(operand),
      );
      const decided = controlling[0] | controlling[1];
      // Where a constant decides, the other operand could never have mattered.
      const fixed = operands.reduce(
        (sum, operand, side) => (nodes[operand].op === 'constant' ? sum | controlling[side] : sum),
        0n,
      );
      return controlling.map((bits) => mask & (bits | ~decided) & ~fixed);
    }
    case 'mux':
      return moment.value(operands[0]) ? [1n, mask, 0n] : [1n, 0n, mask];
    case 'slice':
      return [mask << BigInt(index)];
    case 'concat': {
      let rest = mask;
      return widths.map((part) => {
        const bits = rest & ones(part);
        rest >>= BigInt(part);
        return bits;
      });
    }
    case 'signExtend':
      return [withSign(mask, widths[0])];
    case 'add':
    case 'subtract':
    case 'multiply':
      return widths.map(() => ones(bitLength(mask)));
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightSigned': {
      const count = BigInt(Math.min(width, Number(moment.value(operands[1]))));
      const moved = op === 'shiftLeft' ? mask >> count : mask << count;
      return [op === 'shiftRightSigned' ? withSign(moved, width) : moved & ones(width), ones(widths[1])];
    }
    default:
      return widths.map(ones);
  }
}

export function decidingBits(nodes: readonly Node[], bits: Bits, moment: Moment): Bits[] {
  const masks = operandMasks(nodes, bits, moment);
  return nodes[bits.node].operands
    .map((node, side) => ({ node, mask: masks[side] }))
    .filter(({ mask }) => mask !== 0n);
}

/** Visits what decides `roots`, each bit once and in the order of the operands, going on where `visit` says so. */
export function walkBack(
  nodes: readonly Node[],
  roots: Bits[],
  moment: Moment,
  visit: (bits: Bits) => boolean,
): void {
  const seen = new Map<NodeId, bigint>();
  for (let stack = [...roots].reverse(), next; (next = stack.pop());) {
    const known = seen.get(next.node) ?? 0n;
    if ((next.mask & ~known) === 0n) continue;
    seen.set(next.node, known | next.mask);
    if (visit(next)) for (const bits of decidingBits(nodes, next, moment).reverse()) stack.push(bits);
  }
}
