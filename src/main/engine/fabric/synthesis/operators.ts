// Word-level operators as gates. Comparisons are trees here, because a chain would be as deep as it is wide.
import { blast, HIGH, LOW, type GateId, type Gates } from '../../netlist/gates.ts';
import type { Node } from '../../netlist/netlist.ts';

/** Least significant bit first. */
export type Word = GateId[];

/** Joins neighbours until one is left. `items` must not be empty. */
export function balanced<Item>(items: Item[], join: (low: Item, high: Item) => Item): Item {
  if (items.length === 1) return items[0];
  const half = 2 ** Math.ceil(Math.log2(items.length) - 1);
  return join(balanced(items.slice(0, half), join), balanced(items.slice(half), join));
}

export const equal = (gates: Gates, left: Word, right: Word): GateId =>
  balanced(
    left.map((bit, position) => gates.not(gates.xor(bit, right[position]))),
    (low, high) => gates.and(low, high),
  );

/** Within so many bits, a comparison ripples. A tree all the way down needs far more wires between its LUTs. */
const RIPPLE_BITS = 32;

function less(gates: Gates, left: Word, right: Word): GateId {
  const digits = Array.from({ length: Math.ceil(left.length / RIPPLE_BITS) }, (_, digit) => {
    const [own, other] = [left, right].map((word) =>
      word.slice(digit * RIPPLE_BITS, (digit + 1) * RIPPLE_BITS),
    );
    const below = own.reduce((lower, bit, position) => {
      const theirs = other[position];
      if (theirs <= HIGH) return gates[theirs === HIGH ? 'or' : 'and'](gates.not(bit), lower);
      return bit <= HIGH
        ? gates[bit === HIGH ? 'and' : 'or'](theirs, lower)
        : gates.mux(gates.xor(bit, theirs), theirs, lower);
    }, LOW);
    return { same: equal(gates, own, other), below };
  });
  return balanced(digits, (low, high) => ({
    same: gates.and(low.same, high.same),
    below: gates.or(high.below, gates.and(high.same, low.below)),
  })).below;
}

export const constantWord = (width: number, value: bigint | number): Word =>
  Array.from({ length: width }, (_, bit) => Number((BigInt(value) >> BigInt(bit)) & 1n));

/** The word at an address, or zeros past the end. `wordAt` is asked only for those that the address can reach. */
export function select(
  gates: Gates,
  address: Word,
  count: number,
  width: number,
  wordAt: (index: number) => Word,
): Word {
  const within = (first: number, bit: number): Word => {
    if (first >= count) return constantWord(width, 0);
    if (bit < 0) return wordAt(first);
    if (gates.list[address[bit]].op === 'constant') return within(first + address[bit] * 2 ** bit, bit - 1);
    const [low, high] = [within(first, bit - 1), within(first + 2 ** bit, bit - 1)];
    return low.map((gate, position) => gates.mux(address[bit], high[position], gate));
  };
  return within(0, address.length - 1);
}

export function operate(gates: Gates, node: Node, operands: Word[]): Word {
  const [left, right] = operands;
  const signFlipped = (word: Word): Word => [...word.slice(0, -1), gates.not(word[word.length - 1])];
  switch (node.op) {
    case 'equal':
      return [equal(gates, left, right)];
    case 'less':
      return [less(gates, left, right)];
    case 'lessSigned':
      return [less(gates, signFlipped(left), signFlipped(right))];
    case 'parity':
      return [balanced(left, (low, high) => gates.xor(low, high))];
    default:
      return blast(gates, node, operands);
  }
}
