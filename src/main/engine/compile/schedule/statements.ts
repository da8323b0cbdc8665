// Structured code, one step away from WebAssembly.
import type { Op } from '../../netlist/netlist.ts';

/** A local, unless more than one function needs it; then it has an address. */
export interface Temporary {
  width: number;
  address?: number;
}

/** A tree, never shared, of at most 64 bits. Its fields mean what a `Node`'s do. */
export interface Expression {
  op: Op | 'temporary';
  width: number;
  operands: Expression[];
  index: number;
  value: bigint;
  temporary?: Temporary;
}

export interface Branch {
  kind: 'branch';
  subject: Expression;
  /** The values of the subject that lead to each body but the last, which takes all others. */
  keys: number[][];
  bodies: Statement[][];
}

export type Statement =
  /** The target is a `variable`, a `temporary` or a `read`. */
  | { kind: 'set'; target: Expression; value: Expression }
  | Branch
  | { kind: 'repeat'; subject: Expression; bodies: [Statement[]] }
  | { kind: 'call'; procedure: string }
  | { kind: 'notify'; code: number };

export function operation(
  op: Expression['op'],
  width: number,
  operands: Expression[],
  index = 0,
  value = 0n,
): Expression {
  return { op, width, operands, index, value, temporary: undefined };
}

export function named(temporary: Temporary): Expression {
  return { op: 'temporary', width: temporary.width, operands: [], index: 0, value: 0n, temporary };
}

export function copyOf({ op, width, operands, index, value, temporary }: Expression): Expression {
  return { op, width, operands: operands.map(copyOf), index, value, temporary };
}

export function bodiesOf(statement: Statement): Statement[][] {
  return 'bodies' in statement ? statement.bodies : [];
}

export function visit(expression: Expression, visitor: (part: Expression) => void): void {
  visitor(expression);
  for (const operand of expression.operands) visit(operand, visitor);
}

/** Visits every expression in a statement and its bodies. `stored` marks a target. */
export function visitAll(statement: Statement, visitor: (part: Expression, stored?: boolean) => void): void {
  if (statement.kind === 'set') {
    visit(statement.value, visitor);
    for (const operand of statement.target.operands) visit(operand, visitor);
    visitor(statement.target, true);
  } else if ('bodies' in statement) {
    visit(statement.subject, visitor);
    for (const body of statement.bodies) for (const inner of body) visitAll(inner, visitor);
  }
}
