// Verilog's operators, each with its rule for width and sign (IEEE 1800, 11.6 and 11.8).
import { InputError } from '../../../shared/problem.ts';
import type { Builder } from '../netlist/builder.ts';
import { bitLength } from '../../../shared/literal.ts';
import type { ArithmeticOp, NodeId, ShiftOp } from '../netlist/netlist.ts';
import { alone, settled, type Operand } from './operand.ts';
import {
  placeOf,
  type BinaryOperator,
  type Span,
  type UnaryOperator,
} from '../../../shared/trigger/syntax.ts';

/** A power costs up to two multiplications for each of its bits. */
const MAX_POWER_WIDTH = 1024;

type Unary = (builder: Builder, operand: Operand) => Operand;
type Binary = (builder: Builder, left: Operand, right: Operand, span: Span) => Operand;
type Transform = (builder: Builder, node: NodeId) => NodeId;

export const truth = (builder: Builder, operand: Operand): NodeId => builder.any(alone(operand));

export function commonType(left: Operand, right: Operand): { width: number; signed: boolean } {
  return { width: Math.max(left.width, right.width), signed: left.signed && right.signed };
}

const inContext =
  (transform: Transform): Unary =>
  (builder, operand) => ({
    width: operand.width,
    signed: operand.signed,
    build: (width, signed) => transform(builder, operand.build(width, signed)),
  });

const reduction =
  (reduce: 'all' | 'any' | 'parity', inverted = false): Unary =>
  (builder, operand) => {
    const bit = builder[reduce](alone(operand));
    return settled(builder, inverted ? builder.not(bit) : bit);
  };

const complement = inContext((builder, node) => builder.not(node));

export const UNARY: Record<UnaryOperator, Unary> = {
  '+': inContext((_, node) => node),
  '-': inContext((builder, node) => builder.subtract(builder.constant(builder.width(node), 0), node)),
  '~': complement,
  '!': reduction('any', true),
  '&': reduction('all'),
  '~&': reduction('all', true),
  '|': reduction('any'),
  '~|': reduction('any', true),
  '^': reduction('parity'),
  '~^': reduction('parity', true),
  '^~': reduction('parity', true),
};

const arithmetic =
  (unsignedOp: ArithmeticOp, signedOp = unsignedOp): Binary =>
  (builder, left, right) => ({
    ...commonType(left, right),
    build: (width, signed) =>
      builder.binary(signed ? signedOp : unsignedOp, left.build(width, signed), right.build(width, signed)),
  });

const shift =
  (unsignedOp: ShiftOp, signedOp = unsignedOp): Binary =>
  (builder, left, right) => ({
    width: left.width,
    signed: left.signed,
    build: (width, signed) =>
      builder.shift(signed ? signedOp : unsignedOp, left.build(width, signed), alone(right)),
  });

const logical =
  (op: 'and' | 'or'): Binary =>
  (builder, left, right) =>
    settled(builder, builder.binary(op, truth(builder, left), truth(builder, right)));

const less: Binary = (builder, left, right) => {
  const { width, signed } = commonType(left, right);
  const op = signed ? 'lessSigned' : 'less';
  return settled(builder, builder.compare(op, left.build(width, signed), right.build(width, signed)));
};

const equal: Binary = (builder, left, right) => {
  const { width, signed } = commonType(left, right);
  const masks = [left, right].flatMap(({ ignored }) => ignored?.bits.build(width, signed) ?? []);
  const cared = (operand: Operand): NodeId =>
    masks.reduce((node, mask) => builder.and(node, builder.not(mask)), operand.build(width, signed));
  return settled(builder, builder.equal(cared(left), cared(right)));
};

const swapped =
  (operator: Binary): Binary =>
  (builder, left, right, span) =>
    operator(builder, right, left, span);

const negated =
  (operator: Binary): Binary =>
  (builder, left, right, span) =>
    UNARY['!'](builder, operator(builder, left, right, span));

const exclusiveNor: Binary = (builder, left, right, span) =>
  complement(builder, arithmetic('xor')(builder, left, right, span));

/** Square and multiply, with the exponent taken as unsigned. */
function raise(builder: Builder, base: NodeId, exponent: NodeId): NodeId {
  const width = builder.width(base);
  const known = builder.constantValue(exponent);
  const exponentBits = known === undefined ? builder.width(exponent) : bitLength(known);
  let result = builder.constant(width, 1);
  let square = base;
  for (let bit = 0; bit < Math.min(exponentBits, width); bit++) {
    result = builder.mux(builder.slice(exponent, bit, 1), builder.binary('multiply', result, square), result);
    square = builder.binary('multiply', square, square);
  }
  if (exponentBits <= width) return result;
  // After `width` squarings every square is 0 or 1, so the remaining bits act as one.
  const anyHigher = builder.any(builder.slice(exponent, width, exponentBits - width));
  return builder.mux(anyHigher, builder.binary('multiply', result, square), result);
}

const power: Binary = (builder, left, right, span) => ({
  width: left.width,
  signed: left.signed,
  build: (width, signed) => {
    if (width > MAX_POWER_WIDTH) {
      throw new InputError(`a power may have at most ${MAX_POWER_WIDTH} bits, not ${width}`, placeOf(span));
    }
    const [base, exponent] = [left.build(width, signed), alone(right)];
    const raised = raise(builder, base, exponent);
    if (!right.signed) return raised;
    // A negative power rounds to 0, except of 1 and -1, where only the exponent's last bit counts.
    const isOne = builder.equals(base, 1);
    const isUnit = signed ? builder.or(isOne, builder.all(base)) : isOne;
    const vanishes = builder.and(builder.slice(exponent, right.width - 1, 1), builder.not(isUnit));
    return builder.mux(vanishes, builder.constant(width, 0), raised);
  },
});

/** These may have a pattern on either side. With two states, the three kinds of equality are one. */
export const EQUALITIES = {
  '==': equal,
  '===': equal,
  '==?': equal,
  '!=': negated(equal),
  '!==': negated(equal),
  '!=?': negated(equal),
};

export const BINARY: Record<BinaryOperator, Binary> = {
  ...EQUALITIES,
  '||': logical('or'),
  '&&': logical('and'),
  '|': arithmetic('or'),
  '^': arithmetic('xor'),
  '~^': exclusiveNor,
  '^~': exclusiveNor,
  '&': arithmetic('and'),
  '<': less,
  '>': swapped(less),
  '<=': negated(swapped(less)),
  '>=': negated(less),
  '<<': shift('shiftLeft'),
  '<<<': shift('shiftLeft'),
  '>>': shift('shiftRight'),
  '>>>': shift('shiftRight', 'shiftRightSigned'),
  '+': arithmetic('add'),
  '-': arithmetic('subtract'),
  '*': arithmetic('multiply'),
  '/': arithmetic('divide', 'divideSigned'),
  '%': arithmetic('remainder', 'remainderSigned'),
  '**': power,
};

export function choose(builder: Builder, condition: Operand, whenTrue: Operand, whenFalse: Operand): Operand {
  return {
    ...commonType(whenTrue, whenFalse),
    build: (width, signed) =>
      builder.mux(truth(builder, condition), whenTrue.build(width, signed), whenFalse.build(width, signed)),
  };
}
