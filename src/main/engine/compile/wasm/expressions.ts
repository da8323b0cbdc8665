// Instructions for expressions. A value of up to 32 bits is an i32, and a longer one an i64.
//
// Bits above a value's width may hold anything unless its user asks for it `clean`, so a chain of
// additions is masked once, at the end.
import { ones } from '../../../../shared/literal.ts';
import { bytesFor } from '../layout.ts';
import type { Expression, Temporary } from '../schedule/statements.ts';
import { Bytes } from './bytes.ts';
import { CONTROL, LOAD, NUMERIC, type Numeric } from './opcodes.ts';

/** The functions that every module imports, in the order of their indices. */
export const HOST_FUNCTIONS = ['notify', 'pushOperand', 'operate'] as const;

export function isLong(width: number): boolean {
  return width > 32;
}

function containerBits(width: number): number {
  return isLong(width) ? 64 : 32;
}

export class ExpressionWriter {
  readonly code = new Bytes();
  /** In the order of their indices. */
  readonly locals = new Map<Temporary, number>();

  local(temporary: Temporary): number {
    const index = this.locals.get(temporary) ?? this.locals.size;
    this.locals.set(temporary, index);
    return index;
  }

  instruction(name: Numeric, width: number): void {
    this.code.byte(NUMERIC[name][Number(isLong(width))]);
  }

  constant(value: bigint | number, width: number): void {
    this.instruction('constant', width);
    this.code.signed(BigInt.asIntN(containerBits(width), BigInt(value)));
  }

  /** Applies an instruction with a constant as its second operand. */
  apply(name: Numeric, value: bigint | number, width: number): void {
    this.constant(value, width);
    this.instruction(name, width);
  }

  /** A load or a store, `address` bytes past the offset on the stack. */
  access(opcodes: Record<number, number>, width: number, address: number): void {
    this.code.byte(opcodes[bytesFor(width)]).byte(0).unsigned(address);
  }

  callHost(name: (typeof HOST_FUNCTIONS)[number]): void {
    this.code.byte(CONTROL.call).unsigned(HOST_FUNCTIONS.indexOf(name));
  }

  value(expression: Expression, clean: boolean): void {
    const { width } = expression;
    if (!this.unmasked(expression, clean) && clean && width < containerBits(width)) {
      this.apply('and', ones(width), width);
    }
  }

  /** Leaves an i32 that is other than 0 exactly if the one-bit expression is 1. */
  condition(expression: Expression): void {
    const { op, operands, index } = expression;
    if (op === 'not') {
      this.condition(operands[0]);
      this.instruction('isZero', 1);
    } else if (op === 'slice' && !isLong(operands[0].width)) {
      this.value(operands[0], false);
      this.apply('and', 2 ** index, 1);
    } else {
      this.value(expression, true);
    }
  }

  /** In the type that a value of `width` bits has. */
  private converted(expression: Expression, width: number, clean: boolean): void {
    this.value(expression, clean);
    if (isLong(width) !== isLong(expression.width))
      this.code.byte(isLong(width) ? CONTROL.extend : CONTROL.wrap);
  }

  /** With its sign bit at the top of the type. */
  private topAligned(expression: Expression, width: number): void {
    this.converted(expression, width, false);
    const spare = containerBits(width) - expression.width;
    if (spare > 0) this.apply('shiftLeft', spare, width);
  }

  private signExtended(expression: Expression, width: number): void {
    this.topAligned(expression, width);
    const spare = containerBits(width) - expression.width;
    if (spare > 0) this.apply('shiftRightSigned', spare, width);
  }

  /** Returns whether the result is known to be clean. `clean` is only a wish. */
  private unmasked(expression: Expression, clean: boolean): boolean {
    const { op, width, operands, index } = expression;
    const [left, right] = operands;
    switch (op) {
      case 'constant':
        this.constant(expression.value, width);
        return true;
      case 'variable':
      case 'temporary':
      case 'read':
        this.load(expression);
        return true;
      case 'not':
        this.value(left, false);
        this.apply('xor', ones(width), width);
        return isNaturallyClean(left);
      case 'and':
      case 'or':
      case 'xor':
        this.value(left, false);
        this.value(right, false);
        this.instruction(op, width);
        return isNaturallyClean(expression);
      case 'add':
      case 'subtract':
      case 'multiply':
      case 'divide':
      case 'remainder': {
        const dividing = op === 'divide' || op === 'remainder';
        this.value(left, dividing);
        this.value(right, dividing);
        this.instruction(op, width);
        return dividing;
      }
      case 'shiftLeft':
      case 'shiftRight':
      case 'shiftRightSigned':
        if (op === 'shiftRightSigned') this.signExtended(left, width);
        else this.value(left, op === 'shiftRight');
        this.converted(right, width, true);
        this.instruction(op, width);
        return op === 'shiftRight';
      case 'equal':
      case 'less':
      case 'lessSigned':
        for (const operand of operands) {
          if (op === 'lessSigned') this.topAligned(operand, operand.width);
          else this.value(operand, true);
        }
        this.instruction(op, left.width);
        return true;
      case 'parity':
        this.value(left, true);
        this.instruction('countOnes', left.width);
        if (isLong(left.width)) this.code.byte(CONTROL.wrap);
        return false;
      case 'slice':
        this.value(left, false);
        if (index > 0) this.apply('shiftRight', index, left.width);
        if (isLong(left.width) && !isLong(width)) this.code.byte(CONTROL.wrap);
        return isNaturallyClean(expression);
      case 'concat':
        this.concatenation(expression, clean);
        return clean;
      case 'signExtend':
        this.signExtended(left, width);
        return false;
      case 'mux':
        this.selection(expression);
        return isNaturallyClean(expression);
      case 'divideSigned':
      case 'remainderSigned':
        throw new Error(`${op} should have been narrowed away`);
    }
  }

  private load({ width, operands, index, temporary }: Expression): void {
    if (temporary && temporary.address === undefined) {
      this.code.byte(CONTROL.getLocal).unsigned(this.local(temporary));
    } else if (index < 0) {
      for (const operand of operands) {
        this.converted(operand, 64, true);
        this.callHost('pushOperand');
      }
      this.constant(~index, 32);
      this.callHost('operate');
      if (!isLong(width)) this.code.byte(CONTROL.wrap);
    } else {
      if (operands.length > 0) this.value(operands[0], true);
      else this.constant(0, 32);
      this.access(LOAD, width, temporary?.address ?? index);
    }
  }

  private concatenation({ width, operands }: Expression, clean: boolean): void {
    let offset = 0;
    let constant = 0n;
    let written = 0;
    for (const part of operands) {
      if (part.op === 'constant') {
        constant |= part.value << BigInt(offset);
      } else {
        const top = offset + part.width;
        this.placed(part, offset, width, top < containerBits(width) && (clean || top < width));
        if (written++ > 0) this.instruction('or', width);
      }
      offset += part.width;
    }
    if (constant !== 0n) this.apply('or', constant, width);
  }

  /** A part moved up to `offset`, with zeros below it. A slice moves there in one shift. */
  private placed(part: Expression, offset: number, width: number, clean: boolean): void {
    const source = part.op === 'slice' ? part.operands[0] : undefined;
    if (source && part.index > 0 && offset > 0 && isLong(source.width) === isLong(width)) {
      this.value(source, false);
      const distance = offset - part.index;
      if (distance !== 0) this.apply(distance > 0 ? 'shiftLeft' : 'shiftRight', Math.abs(distance), width);
      this.apply('and', ones(part.width) << BigInt(offset), width);
    } else {
      this.converted(part, width, clean);
      if (offset > 0) this.apply('shiftLeft', offset, width);
    }
  }

  private selection({ width, operands: [condition, whenTrue, whenFalse] }: Expression): void {
    if (width === 1 && (whenTrue.op === 'constant' || whenFalse.op === 'constant')) {
      // As a gate: c ? x : 0 is c & x, and so on.
      const [fixed, other] = whenTrue.op === 'constant' ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
      this.value(condition, true);
      if ((fixed === whenTrue) !== (fixed.value === 1n)) this.apply('xor', 1, 1);
      this.value(other, false);
      this.instruction(fixed.value ? 'or' : 'and', 1);
    } else {
      this.value(whenTrue, false);
      this.value(whenFalse, false);
      this.condition(condition);
      this.code.byte(CONTROL.select);
    }
  }
}

/** Whether the bits above an expression's width are 0 even when that is not asked for. */
function isNaturallyClean({ op, width, operands, index }: Expression): boolean {
  if (width === containerBits(width)) return true;
  switch (op) {
    case 'constant':
    case 'variable':
    case 'temporary':
    case 'read':
    case 'equal':
    case 'less':
    case 'lessSigned':
    case 'divide':
    case 'remainder':
    case 'shiftRight':
      return true;
    case 'and':
      return operands.some(isNaturallyClean);
    case 'not':
    case 'or':
    case 'xor':
      return operands.every(isNaturallyClean);
    case 'mux':
      return isNaturallyClean(operands[1]) && isNaturallyClean(operands[2]);
    case 'slice':
      return index + width === operands[0].width && isNaturallyClean(operands[0]);
    default:
      return false;
  }
}
