// Logic as one-bit gates, and each word-level operator in terms of them.
import type { Node } from './netlist.ts';

/** An index into `Gates.list`. Operands come before what uses them. */
export type GateId = number;

/** A `leaf` is whatever its owner says, and has that owner's number as its operand. `mux` is as in a netlist. */
export interface Gate {
  op: 'constant' | 'leaf' | 'not' | 'and' | 'or' | 'xor' | 'mux';
  operands: readonly number[];
}

export const [LOW, HIGH] = [0, 1];

/** Folds constants, and shares equal gates. */
export class Gates {
  readonly list: Gate[] = [LOW, HIGH].map((value) => ({ op: 'constant', operands: [value] }));
  private readonly known = new Map<string, GateId>();
  private readonly onGrowth?: (count: number) => void;

  /** `onGrowth` may throw, to give up on logic that is too large. */
  constructor(onGrowth?: (count: number) => void) {
    this.onGrowth = onGrowth;
  }

  leaf(number: number): GateId {
    return this.make('leaf', number);
  }

  not(input: GateId): GateId {
    if (input <= HIGH) return HIGH - input;
    const { op, operands } = this.list[input];
    return op === 'not' ? operands[0] : this.make('not', input);
  }

  and(one: GateId, other: GateId): GateId {
    if (one > other) return this.and(other, one);
    return one === LOW ? LOW : one === HIGH || one === other ? other : this.make('and', one, other);
  }

  or(one: GateId, other: GateId): GateId {
    if (one > other) return this.or(other, one);
    return one === HIGH ? HIGH : one === LOW || one === other ? other : this.make('or', one, other);
  }

  xor(one: GateId, other: GateId): GateId {
    if (one > other) return this.xor(other, one);
    if (one === other) return LOW;
    return one === LOW ? other : one === HIGH ? this.not(other) : this.make('xor', one, other);
  }

  mux(condition: GateId, whenTrue: GateId, whenFalse: GateId): GateId {
    if (condition <= HIGH || whenTrue === whenFalse) return condition === LOW ? whenFalse : whenTrue;
    if (whenFalse === LOW) return this.and(condition, whenTrue);
    if (whenTrue === HIGH) return this.or(condition, whenFalse);
    if (whenTrue === LOW) return this.and(this.not(condition), whenFalse);
    return whenFalse === HIGH
      ? this.or(this.not(condition), whenTrue)
      : this.make('mux', condition, whenTrue, whenFalse);
  }

  private make(op: Gate['op'], ...operands: number[]): GateId {
    const key = `${op} ${operands.join()}`;
    let gate = this.known.get(key);
    if (gate === undefined) {
      this.known.set(key, (gate = this.list.push({ op, operands }) - 1));
      this.onGrowth?.(gate);
    }
    return gate;
  }
}

/** Least significant bit first. */
type Word = GateId[];

const filled = (width: number, bit: GateId): Word => new Array<GateId>(width).fill(bit);

const choose = (gates: Gates, condition: GateId, whenTrue: Word, whenFalse: Word): Word =>
  whenTrue.map((bit, position) => gates.mux(condition, bit, whenFalse[position]));

/** One bit wider than its operands. */
function sum(gates: Gates, left: Word, right: Word, carryIn: GateId): Word {
  let carry = carryIn;
  const bits = left.map((bit, position) => {
    const differs = gates.xor(bit, right[position]);
    const result = gates.xor(differs, carry);
    carry = gates.mux(differs, carry, bit);
    return result;
  });
  return [...bits, carry];
}

/** Its extra bit is 1 unless `left` is the less. */
const difference = (gates: Gates, left: Word, right: Word): Word =>
  sum(
    gates,
    left,
    right.map((bit) => gates.not(bit)),
    HIGH,
  );

function product(gates: Gates, left: Word, right: Word): Word {
  return right.reduce(
    (total, factor, shift) => {
      const row = left.slice(0, left.length - shift).map((bit) => gates.and(bit, factor));
      return [...total.slice(0, shift), ...sum(gates, total.slice(shift), row, LOW).slice(0, -1)];
    },
    filled(left.length, LOW),
  );
}

/** Restoring division. Both results are 0 for a divisor of 0. */
function divide(gates: Gates, dividend: Word, divisor: Word): { quotient: Word; remainder: Word } {
  const { length } = dividend;
  const quotient = filled(length, LOW);
  let remainder = filled(length, LOW);
  for (let position = length - 1; position >= 0; position--) {
    const partial = [dividend[position], ...remainder];
    const reduced = difference(gates, partial, [...divisor, LOW]);
    quotient[position] = reduced[length + 1];
    remainder = choose(gates, quotient[position], reduced.slice(0, length), partial);
  }
  const isValid = divisor.reduce((any, bit) => gates.or(any, bit));
  const valid = (word: Word): Word => word.map((bit) => gates.and(bit, isValid));
  return { quotient: valid(quotient), remainder: valid(remainder) };
}

function divideSigned(gates: Gates, dividend: Word, divisor: Word): ReturnType<typeof divide> {
  const negatedIf = (sign: GateId, word: Word): Word =>
    sum(
      gates,
      word.map((bit) => gates.xor(bit, sign)),
      filled(word.length, LOW),
      sign,
    ).slice(0, -1);
  const [left, right] = [dividend, divisor].map((word) => word[word.length - 1]);
  const { quotient, remainder } = divide(gates, negatedIf(left, dividend), negatedIf(right, divisor));
  return { quotient: negatedIf(gates.xor(left, right), quotient), remainder: negatedIf(left, remainder) };
}

function shifted(gates: Gates, word: Word, count: Word, direction: 1 | -1, filler: GateId): Word {
  return count.reduce((now, bit, stage) => {
    const moved = now.map((_, position) => now[position + direction * 2 ** stage] ?? filler);
    return choose(gates, bit, moved, now);
  }, word);
}

/** The bits of any node but a `variable` or a `read`, from those of its operands. */
export function blast(gates: Gates, { op, width, index, value }: Node, operands: Word[]): Word {
  const [left, right] = operands;
  const signFlipped = (word: Word): Word => [...word.slice(0, -1), gates.not(word[word.length - 1])];
  switch (op) {
    case 'constant':
      return Array.from(value.toString(2).padStart(width, '0'), Number).reverse();
    case 'not':
      return left.map((bit) => gates.not(bit));
    case 'and':
    case 'or':
    case 'xor':
      return left.map((bit, position) => gates[op](bit, right[position]));
    case 'add':
      return sum(gates, left, right, LOW).slice(0, width);
    case 'subtract':
      return difference(gates, left, right).slice(0, width);
    case 'multiply':
      return product(gates, left, right);
    case 'divide':
    case 'remainder':
      return divide(gates, left, right)[op === 'divide' ? 'quotient' : 'remainder'];
    case 'divideSigned':
    case 'remainderSigned':
      return divideSigned(gates, left, right)[op === 'divideSigned' ? 'quotient' : 'remainder'];
    case 'shiftLeft':
      return shifted(gates, left, right, -1, LOW);
    case 'shiftRight':
    case 'shiftRightSigned':
      return shifted(gates, left, right, 1, op === 'shiftRight' ? LOW : left[width - 1]);
    case 'equal':
      return [
        left.reduce((all, bit, position) => gates.and(all, gates.not(gates.xor(bit, right[position]))), HIGH),
      ];
    case 'less':
      return [gates.not(difference(gates, left, right)[left.length])];
    case 'lessSigned':
      return [gates.not(difference(gates, signFlipped(left), signFlipped(right))[left.length])];
    case 'parity':
      return [left.reduce((odd, bit) => gates.xor(odd, bit))];
    case 'slice':
      return left.slice(index, index + width);
    case 'concat':
      return operands.flat();
    case 'signExtend':
      return [...left, ...filled(width - left.length, left[left.length - 1])];
    case 'mux':
      return choose(gates, left[0], right, operands[2]);
    case 'variable':
    case 'read':
      throw new Error(`a ${op} node is not made of gates`);
  }
}
