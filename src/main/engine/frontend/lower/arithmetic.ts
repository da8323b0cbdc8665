// Yosys's arithmetic, comparison and shift cells. Its simlib.v defines what they mean.
import type { ArithmeticOp, NodeId, ShiftOp } from '../../netlist/netlist.ts';
import {
  isConstant,
  isDefined,
  ONE,
  parameterBits,
  parameterFlag,
  parameterNumber,
  valueOf,
  ZERO,
  type Bit,
  type Cell,
} from '../module.ts';
import { chunk, extend, type Draft } from './draft.ts';

/** Gives the value of a cell's main output, which may be of any width. */
export type Rule = (draft: Draft, cell: Cell) => NodeId;

const bothSigned = (cell: Cell): boolean =>
  parameterFlag(cell, 'A_SIGNED') && parameterFlag(cell, 'B_SIGNED');

function operands(draft: Draft, cell: Cell, width = cell.ports.Y.length): [NodeId, NodeId] {
  const signed = bothSigned(cell);
  return [draft.sized(cell.ports.A, width, signed), draft.sized(cell.ports.B, width, signed)];
}

export const firstOperand = (draft: Draft, cell: Cell, width = cell.ports.Y.length): NodeId =>
  draft.sized(cell.ports.A, width, parameterFlag(cell, 'A_SIGNED'));

export const binary =
  (op: ArithmeticOp): Rule =>
  (draft, cell) =>
    draft.binary(op, ...operands(draft, cell));

export const inverted =
  (rule: Rule): Rule =>
  (draft, cell) =>
    draft.not(rule(draft, cell));

const negate = (draft: Draft, node: NodeId): NodeId =>
  draft.subtract(draft.constant(draft.width(node), 0), node);

const sign = (draft: Draft, node: NodeId): NodeId => draft.slice(node, draft.width(node) - 1, 1);

/** Both operands at one width, without the leading zeros that unsized numbers bring. */
function compared(cell: Cell, keepSign: boolean): [Bit[], Bit[]] {
  const { A, B } = cell.ports;
  let width = Math.max(A.length, B.length, 1);
  const [left, right] = [A, B].map((bits) => extend(bits, width, bothSigned(cell)));
  while (!keepSign && width > 1 && left[width - 1] === ZERO && right[width - 1] === ZERO) width--;
  return [left.slice(0, width), right.slice(0, width)];
}

const equal: Rule = (draft, cell) => {
  const [left, right] = compared(cell, false);
  const [subject, other] = left.every(isConstant) ? [right, left] : [left, right];
  return draft.equal(draft.word(subject), draft.word(other));
};

/** No signal is ever x or z here, so only the same constant is identical to one. */
const identical: Rule = (draft, cell) => {
  const [left, right] = compared(cell, false);
  const isFourState = (bit: Bit): boolean => isConstant(bit) && !isDefined(bit);
  const differs = left.some((bit, index) => bit !== right[index] && [bit, right[index]].some(isFourState));
  return differs ? draft.constant(1, 0) : equal(draft, cell);
};

const less =
  (swapped: boolean): Rule =>
  (draft, cell) => {
    const signed = bothSigned(cell);
    const [left, right] = compared(cell, signed).map((bits) => draft.word(bits));
    return draft.compare(signed ? 'lessSigned' : 'less', swapped ? right : left, swapped ? left : right);
  };

const division =
  (result: 'divide' | 'remainder', floored: boolean): Rule =>
  (draft, cell) => {
    const { A, B, Y } = cell.ports;
    const width = Math.max(A.length, B.length, Y.length);
    const [left, right] = operands(draft, cell, width);
    if (!bothSigned(cell)) return draft.binary(result, left, right);
    const truncated = draft.binary(`${result}Signed`, left, right);
    if (!floored) return truncated;
    const remainder = result === 'remainder' ? truncated : draft.binary('remainderSigned', left, right);
    const roundedUp = draft.and(draft.any(remainder), draft.xor(sign(draft, left), sign(draft, right)));
    const correction = result === 'remainder' ? right : draft.constant(width, -1);
    return draft.mux(roundedUp, draft.add(truncated, correction), truncated);
  };

/** By repeated squaring. A negative exponent gives 0, unless the base is 1 or -1. */
const power: Rule = (draft, cell) => {
  const { A, B, Y } = cell.ports;
  const width = Math.max(A.length, Y.length);
  const base = firstOperand(draft, cell, width);
  const one = draft.constant(width, 1);
  let result = one;
  if (draft.constantValue(base) === 2n) result = draft.shift('shiftLeft', one, draft.word(B));
  else {
    let square = base;
    for (const bit of B) {
      const product = result === one ? square : draft.binary('multiply', result, square);
      result = draft.choose(draft.word([bit]), product, result);
      square = draft.binary('multiply', square, square);
    }
  }
  if (!parameterFlag(cell, 'B_SIGNED')) return result;
  let isUnit = draft.equal(base, one);
  if (parameterFlag(cell, 'A_SIGNED')) isUnit = draft.or(isUnit, draft.all(base));
  const reciprocal = draft.mux(isUnit, result, draft.constant(width, 0));
  return draft.choose(draft.word(B.slice(-1)), reciprocal, result);
};

/** A shift by a constant is only wiring, and so cannot make a false loop. */
function shiftedBy(draft: Draft, op: ShiftOp, bits: Bit[], count: NodeId): NodeId {
  const known = draft.constantValue(count);
  if (known === undefined) return draft.shift(op, draft.word(bits), count);
  const distance = known < bits.length ? Number(known) : bits.length;
  const filler = op === 'shiftRightSigned' ? bits[bits.length - 1] : ZERO;
  const step = op === 'shiftLeft' ? -distance : distance;
  return draft.word(bits.map((_, index) => bits[index + step] ?? filler));
}

function shiftedBits(cell: Cell): Bit[] {
  const { A, Y } = cell.ports;
  return extend(A, Math.max(A.length, Y.length), cell.type !== '$shiftx' && parameterFlag(cell, 'A_SIGNED'));
}

const shift =
  (unsigned: ShiftOp, signed = unsigned): Rule =>
  (draft, cell) => {
    const op = parameterFlag(cell, 'A_SIGNED') ? signed : unsigned;
    return shiftedBy(draft, op, shiftedBits(cell), draft.word(cell.ports.B));
  };

/** To the right, or to the left by a negative count. */
const shiftEitherWay: Rule = (draft, cell) => {
  const { B } = cell.ports;
  const bits = shiftedBits(cell);
  const count = draft.word(B);
  const right = shiftedBy(draft, 'shiftRight', bits, count);
  if (!parameterFlag(cell, 'B_SIGNED')) return right;
  const known = draft.constantValue(count);
  const distance = known === undefined ? negate(draft, count) : draft.constant(draft.width(count), -known);
  return draft.choose(draft.word(B.slice(-1)), shiftedBy(draft, 'shiftLeft', bits, distance), right);
};

/** The sum, and the carry out of each bit. */
function addWithCarries(draft: Draft, left: NodeId, right: NodeId, carryIn: Bit[]): [NodeId, NodeId] {
  const sum = draft.add(draft.add(left, right), draft.sized(carryIn, draft.width(left)));
  return [sum, draft.or(draft.and(left, right), draft.and(draft.xor(left, right), draft.not(sum)))];
}

const adder: Rule = (draft, cell) => {
  const { BI, CI, X = [], CO = [] } = cell.ports;
  const [left, given] = operands(draft, cell);
  const right = draft.choose(draft.word(BI), draft.not(given), given);
  const [sum, carries] = addWithCarries(draft, left, right, CI);
  draft.drive(X, draft.xor(left, right));
  draft.drive(CO, carries);
  return sum;
};

const fullAdder: Rule = (draft, { ports: { A, B, C, X = [] } }) => {
  const [left, right, carry] = [A, B, C].map((bits) => draft.word(bits));
  const half = draft.xor(left, right);
  draft.drive(X, draft.or(draft.and(left, right), draft.and(half, carry)));
  return draft.xor(half, carry);
};

const lookahead: Rule = (draft, { ports: { P, G, CI } }) => {
  const generate = draft.word(G);
  return addWithCarries(draft, generate, draft.or(generate, draft.word(P)), CI)[1];
};

interface Term {
  factors: Bit[][];
  signed: boolean;
  negated: boolean;
}

function sumOf(draft: Draft, width: number, terms: Term[]): NodeId {
  let sum: NodeId | undefined;
  for (const { factors, signed, negated } of terms) {
    const product = factors
      .map((bits) => draft.sized(bits, width, signed))
      .reduce((left, right) => draft.binary('multiply', left, right));
    if (sum === undefined) sum = negated ? negate(draft, product) : product;
    else sum = draft.binary(negated ? 'subtract' : 'add', sum, product);
  }
  return sum ?? draft.constant(width, 0);
}

const multiplyAccumulate: Rule = (draft, cell) => {
  const configuration = parameterBits(cell, 'CONFIG').slice(0, parameterNumber(cell, 'CONFIG_WIDTH'));
  const take = (width: number): number => Number(valueOf(configuration.splice(0, width)));
  const lengthBits = take(4) || 1;
  const inputs = cell.ports.A.slice();
  const terms: Term[] = cell.ports.B.map((bit) => ({ factors: [[bit]], signed: false, negated: false }));
  while (configuration.length >= 2 + 2 * lengthBits) {
    const [signed, negated] = [take(1) === 1, take(1) === 1];
    const [first, second] = [inputs.splice(0, take(lengthBits)), inputs.splice(0, take(lengthBits))];
    terms.push({ factors: second.length > 0 ? [first, second] : [first], signed, negated });
  }
  return sumOf(draft, cell.ports.Y.length, terms);
};

const multiplyAccumulate2: Rule = (draft, cell) => {
  const WIDTH_BITS = 16;
  const terms = (count: string, negated: string, ports: string[]): Term[] => {
    const inputs = ports.map((port) => cell.ports[port].slice());
    const widths = ports.map((port) => parameterBits(cell, `${port}_WIDTHS`));
    return Array.from({ length: parameterNumber(cell, count) }, (_, term) => ({
      factors: inputs.map((bits, each) =>
        bits.splice(0, Number(valueOf(chunk(widths[each], WIDTH_BITS, term)))),
      ),
      signed: parameterBits(cell, `${ports[0]}_SIGNED`)[term] === ONE,
      negated: parameterBits(cell, negated)[term] === ONE,
    }));
  };
  const products = terms('NPRODUCTS', 'PRODUCT_NEGATED', ['A', 'B']);
  return sumOf(draft, cell.ports.Y.length, products.concat(terms('NADDENDS', 'ADDEND_NEGATED', ['C'])));
};

export const ARITHMETIC: Record<string, Rule> = {
  $neg: (draft, cell) => negate(draft, firstOperand(draft, cell)),
  $add: binary('add'),
  $sub: binary('subtract'),
  $mul: binary('multiply'),
  $div: division('divide', false),
  $mod: division('remainder', false),
  $divfloor: division('divide', true),
  $modfloor: division('remainder', true),
  $pow: power,
  $eq: equal,
  $ne: inverted(equal),
  $eqx: identical,
  $nex: inverted(identical),
  $lt: less(false),
  $gt: less(true),
  $le: inverted(less(true)),
  $ge: inverted(less(false)),
  $shl: shift('shiftLeft'),
  $sshl: shift('shiftLeft'),
  $shr: shift('shiftRight'),
  $sshr: shift('shiftRight', 'shiftRightSigned'),
  $shift: shiftEitherWay,
  $shiftx: shiftEitherWay,
  $alu: adder,
  $fa: fullAdder,
  $lcu: lookahead,
  $macc: multiplyAccumulate,
  $macc_v2: multiplyAccumulate2,
};
