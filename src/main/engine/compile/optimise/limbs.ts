// Arithmetic on values split into 64-bit limbs, least significant first, built from operations on one limb.
import type { Builder } from '../../netlist/builder.ts';
import type { NodeId, ShiftOp } from '../../netlist/netlist.ts';
import { LIMB_BITS } from '../layout.ts';
import { sliceParts } from './wiring-rules.ts';

export type Limbs = readonly NodeId[];

const HALF = LIMB_BITS / 2;

export function widthOf(graph: Builder, parts: readonly NodeId[]): number {
  return parts.reduce((sum, part) => sum + graph.width(part), 0);
}

/** Calls `build` for each limb of a value that is `width` bits wide. */
export function eachLimb(width: number, build: (offset: number, width: number) => NodeId): Limbs {
  const limbs: NodeId[] = [];
  for (let offset = 0; offset < width; offset += LIMB_BITS) {
    limbs.push(build(offset, Math.min(LIMB_BITS, width - offset)));
  }
  return limbs;
}

/** Packs parts of up to 64 bits each, least significant first, into limbs. */
export function pack(graph: Builder, parts: readonly NodeId[]): Limbs {
  const limbs: NodeId[][] = [];
  let room = 0;
  for (const part of parts) {
    for (let taken = 0; taken < graph.width(part);) {
      if (room === 0) {
        limbs.push([]);
        room = LIMB_BITS;
      }
      const bits = Math.min(room, graph.width(part) - taken);
      limbs[limbs.length - 1].push(graph.slice(part, taken, bits));
      taken += bits;
      room -= bits;
    }
  }
  return limbs.map((pieces) => graph.concat(pieces));
}

export function sliceLimbs(graph: Builder, limbs: Limbs, offset: number, width: number): Limbs {
  return eachLimb(width, (start, bits) => {
    const first = Math.floor((offset + start) / LIMB_BITS);
    return sliceParts(graph, limbs.slice(first, first + 2), (offset + start) % LIMB_BITS, bits);
  });
}

export function signBit(graph: Builder, limbs: Limbs): NodeId {
  const top = limbs[limbs.length - 1];
  return graph.slice(top, graph.width(top) - 1, 1);
}

export function muxLimbs(graph: Builder, condition: NodeId, whenTrue: Limbs, whenFalse: Limbs): Limbs {
  return whenTrue.map((limb, position) => graph.mux(condition, limb, whenFalse[position]));
}

export function anyLimb(graph: Builder, limbs: Limbs): NodeId {
  return limbs.reduce((any, limb) => graph.or(any, graph.any(limb)), graph.constant(1, 0));
}

export function addLimbs(graph: Builder, op: 'add' | 'subtract', left: Limbs, right: Limbs): Limbs {
  let carry = graph.constant(1, 0);
  const wrapped = (before: NodeId, after: NodeId): NodeId =>
    op === 'add' ? graph.compare('less', after, before) : graph.compare('less', before, after);
  return left.map((limb, position) => {
    const partial = graph.binary(op, limb, right[position]);
    const result = graph.binary(op, partial, graph.resize(carry, graph.width(limb)));
    if (position < left.length - 1) carry = graph.or(wrapped(limb, partial), wrapped(partial, result));
    return result;
  });
}

/** Long multiplication in 32-bit digits: a digit product plus two digits always fits 64 bits. */
export function multiplyLimbs(graph: Builder, left: Limbs, right: Limbs): Limbs {
  const digit = (limb: NodeId, half: number): NodeId =>
    graph.resize(graph.slice(graph.resize(limb, LIMB_BITS), half * HALF, HALF), LIMB_BITS);
  const width = widthOf(graph, left);
  const count = Math.ceil(width / HALF);
  const [first, second] = [left, right].map((limbs) =>
    limbs.flatMap((limb) => [digit(limb, 0), digit(limb, 1)]),
  );
  const zero = graph.constant(LIMB_BITS, 0);
  const result = new Array<NodeId>(count).fill(zero);
  for (let row = 0; row < count; row++) {
    if (first[row] === zero) continue;
    let carry = zero;
    for (let column = row; column < count; column++) {
      const product = graph.binary('multiply', first[row], second[column - row]);
      const sum = graph.add(graph.add(product, result[column]), carry);
      result[column] = digit(sum, 0);
      carry = digit(sum, 1);
    }
  }
  return sliceLimbs(
    graph,
    pack(
      graph,
      result.map((each) => graph.slice(each, 0, HALF)),
    ),
    0,
    width,
  );
}

export function lessLimbs(graph: Builder, op: 'less' | 'lessSigned', left: Limbs, right: Limbs): NodeId {
  return left.reduce(
    (below, limb, position) => {
      const here = graph.compare(position === left.length - 1 ? op : 'less', limb, right[position]);
      return position === 0 ? here : graph.or(here, graph.and(graph.equal(limb, right[position]), below));
    },
    graph.constant(1, 0),
  );
}

/** The shifts that this makes have counts below 32, or 64 for a longer operand, as WebAssembly's must. */
export function shiftLimbs(graph: Builder, op: ShiftOp, limbs: Limbs, count: Limbs): Limbs {
  const width = widthOf(graph, limbs);
  const signed = op === 'shiftRightSigned';
  const fill = signed ? signBit(graph, limbs) : graph.constant(1, 0);
  const countWidth = widthOf(graph, count);
  const useful = Math.min(countWidth, Math.max(5, Math.ceil(Math.log2(width))));
  const places = graph.slice(count[0], 0, useful);
  const shifted =
    limbs.length === 1 ? [graph.shift(op, limbs[0], places)] : barrel(graph, op, limbs, places, fill);
  const tooFar = anyLimb(graph, sliceLimbs(graph, count, useful, countWidth - useful));
  return muxLimbs(
    graph,
    tooFar,
    eachLimb(width, (_, bits) => graph.resize(fill, bits, true)),
    shifted,
  );
}

/** Moves whole limbs, the furthest first so that a narrow result needs few of them, and then bits. */
function barrel(graph: Builder, op: ShiftOp, limbs: Limbs, places: NodeId, fill: NodeId): Limbs {
  const filler = graph.resize(fill, LIMB_BITS, true);
  const from = op === 'shiftLeft' ? -1 : 1;
  let moved: Limbs = limbs.map((limb) => graph.resize(limb, LIMB_BITS, op === 'shiftRightSigned'));
  const bitsWithinLimb = Math.log2(LIMB_BITS);
  for (let bit = graph.width(places) - 1; bit >= bitsWithinLimb; bit--) {
    const before = moved;
    const further = before.map(
      (_, position) => before[position + from * 2 ** (bit - bitsWithinLimb)] ?? filler,
    );
    moved = muxLimbs(graph, graph.slice(places, bit, 1), further, before);
  }
  const rest = graph.resize(places, bitsWithinLimb);
  const [toward, away]: ShiftOp[] = from < 0 ? ['shiftLeft', 'shiftRight'] : ['shiftRight', 'shiftLeft'];
  return moved.map((limb, position) => {
    // By 1 and then by 63 - rest, since a single shift by 64 would do nothing.
    const neighbour = graph.shift(away, moved[position + from] ?? filler, graph.constant(1, 1));
    const joined = graph.or(graph.shift(toward, limb, rest), graph.shift(away, neighbour, graph.not(rest)));
    return graph.slice(joined, 0, graph.width(limbs[position]));
  });
}
