// The tree of a trigger expression, and the operators that it may hold.
import type { Place } from '../problem.ts';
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

export type Expression = { span: Span } & (
  | { kind: 'literal'; literal: Literal }
  | { kind: 'name'; name: string }
  | { kind: 'path'; head: Expression; steps: Step[] }
  | { kind: 'call'; name: string; operands: Expression[] }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'concatenation'; parts: Expression[]; count?: Expression }
);

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;
