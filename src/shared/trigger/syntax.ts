// The tree of a trigger, and the operators that it may hold. Both of its languages parse to this.
import type { Place, Problem } from '../problem.ts';
import type { Literal } from '../literal.ts';

export const UNARY_OPERATORS = ['+', '-', '!', '~', '&', '~&', '|', '~|', '^', '~^', '^~'] as const;

/** From the loosest to the tightest. All group from the left. */
export const BINARY_LEVELS = [
  ['||'],
  ['&&'],
  ['|'],
  ['^', '~^', '^~'],
  ['&'],
  ['==', '!=', '===', '!==', '==?', '!=?'],
  ['<', '<=', '>', '>='],
  ['<<', '>>', '<<<', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
] as const;

export type UnaryOperator = (typeof UNARY_OPERATORS)[number];
export type BinaryOperator = (typeof BINARY_LEVELS)[number][number];

/** Where something stands in the text. `offset` counts characters from 0. */
export interface Span {
  line: number;
  column: number;
  length: number;
  offset: number;
}

export const placeOf = ({ line, column, length }: Span): Place => ({ line, column, length });

export const spanning = (first: Span, last: Span): Span => ({
  ...first,
  length: last.offset + last.length - first.offset,
});

/** `[first]`, `[first:second]`, `[first+:second]` or `[first-:second]`. */
export type Select = { span: Span; first: Expression } & (
  { kind: 'index' } | { kind: ':' | '+:' | '-:'; second: Expression }
);

/** Only the design can tell whether the `[0]` of `a[0].b[0]` is part of a name or a select. */
export type Step = Select | { kind: 'member'; name: string; span: Span };

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** A value as Vivado writes it. `digits` has one for each bit, or is a decimal number or an enum's name. */
export interface VivadoValue {
  span: Span;
  width?: number;
  base: 'bits' | 'decimal' | 'enum';
  digits: string;
}

export type Expression = { span: Span } & (
  | { kind: 'literal'; literal: Literal; text: string }
  | { kind: 'name'; name: string }
  | { kind: 'path'; head: Expression; steps: Step[] }
  | { kind: 'call'; name: string; operands: Expression[] }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'concatenation'; parts: Expression[]; count?: Expression }
  /** A member with a `high` is a range. */
  | { kind: 'inside'; operand: Expression; members: { low: Expression; high?: Expression }[] }
  /** `operand for count cycles`, and `operand occurs count times`. */
  | { kind: 'for' | 'occurs'; operand: Expression; count: Expression }
  /** `first then second`, or with `absent`, `first then no second`. */
  | { kind: 'then'; first: Expression; second: Expression; absent: boolean; within?: Expression }
  /** A test in a .tsm file. */
  | { kind: 'probe'; probe: Name; operator: Comparison; value: VivadoValue }
);

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Name {
  text: string;
  span: Span;
}

export type Action = { span: Span } & (
  | { kind: 'trigger' | 'mark' | 'pause' | 'startStoring' | 'stopStoring' }
  | { kind: 'goto' | 'start' | 'stop' | 'set' | 'clear' | 'increment' | 'decrement'; name: Name }
  | { kind: 'assign'; name: Name; value: Expression }
);

/** Without a condition, it is an `else`. The span of a condition takes in any parentheses around it. */
export interface Branch {
  span: Span;
  condition?: Expression;
  actions: Action[];
}

/** In each sample, the first branch whose condition holds is taken. */
export interface Block {
  span: Span;
  branches: Branch[];
}

export interface State extends Block {
  name: Name;
}

export const STORAGE_KINDS = ['counter', 'timer', 'flag', 'variable'] as const;
export type StorageKind = (typeof STORAGE_KINDS)[number];

export interface Declaration {
  span: Span;
  kind: StorageKind;
  name: Name;
  width?: number;
  signed: boolean;
  initial?: Expression;
}

/** A lone expression is one `always` block that triggers when it holds. */
export interface TriggerProgram {
  language: 'expression' | 'states' | 'vivado';
  declarations: Declaration[];
  /** It starts in the first. */
  states: State[];
  /** Blocks that act in every state. */
  always: Block[];
  warnings: Problem[];
}

export const branchesOf = ({ states, always }: TriggerProgram): Branch[] =>
  [...states, ...always].flatMap(({ branches }) => branches);

export const textOf = (source: string, { offset, length }: Span): string =>
  source.slice(offset, offset + length);

/** What a condition combines with `&&`, `||` and the shorthands. A shorthand is a term too, after its own. */
export function termsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'binary':
      return expression.operator === '&&' || expression.operator === '||'
        ? [...termsOf(expression.left), ...termsOf(expression.right)]
        : [expression];
    case 'for':
    case 'occurs':
      return [...termsOf(expression.operand), expression];
    case 'then':
      return [...termsOf(expression.first), ...termsOf(expression.second), expression];
    case 'unary': {
      const inner = expression.operator === '!' ? termsOf(expression.operand) : [];
      return inner.length > 1 ? inner : [expression];
    }
    default:
      return [expression];
  }
}
