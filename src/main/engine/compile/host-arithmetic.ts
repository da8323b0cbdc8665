// The host's side of `HostOperation`: generated code pushes the operands' limbs, then asks for a result.
import type { HostOperation } from './optimise/narrow.ts';

export interface HostArithmetic {
  pushOperand: (limb: bigint) => void;
  operate: (operation: number) => bigint;
}

export function hostArithmetic(operations: HostOperation[]): HostArithmetic {
  const stack: bigint[] = [];
  const pop = (limbs: number): bigint =>
    stack.splice(-limbs).reduceRight((high, limb) => (high << 64n) | limb, 0n);
  return {
    pushOperand: (limb) => void stack.push(BigInt.asUintN(64, limb)),
    operate(operation) {
      const { op, limbs, offset, width } = operations[operation];
      const right = pop(limbs);
      const left = pop(limbs);
      const result = op === 'multiply' ? left * right : op === 'divide' ? left / right : left % right;
      return BigInt.asUintN(width, result >> BigInt(offset));
    },
  };
}
