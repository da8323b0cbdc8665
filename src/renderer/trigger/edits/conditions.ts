// A condition as the builder shows it: steps of a sequence, each a group of rows. Each level is read from the
// plain text of its part and written back to it, so what the builder has no shape for stays as it was written.
import { problemsOf } from '../../../shared/problem.ts';
import { parseExpression } from '../../../shared/trigger/expression-parser.ts';
import { BINARY_LEVELS, type BinaryOperator, type Expression } from '../../../shared/trigger/syntax.ts';
import { closed, endOf, plain } from './splice.ts';

/** The condition of no rows. */
export const ALWAYS = '1';

const levelOf = (operator: BinaryOperator): number =>
  BINARY_LEVELS.findIndex((level: readonly string[]) => level.includes(operator));
const [SEQUENCE, REPETITION, CHOICE, PRIMARY] = [-3, -2, -1, BINARY_LEVELS.length + 1];
/** Tighter than any comparison. */
const ARITHMETIC = levelOf('<') + 1;

function tightness(expression: Expression): number {
  if (expression.kind === 'binary') return levelOf(expression.operator);
  const levels: Partial<Record<Expression['kind'], number>> = {
    then: SEQUENCE,
    for: REPETITION,
    occurs: REPETITION,
    conditional: CHOICE,
    inside: levelOf('<'),
    unary: PRIMARY - 1,
  };
  return levels[expression.kind] ?? PRIMARY;
}

/** In parentheses, if it binds more loosely than its place needs. */
function operand(written: string, least: number): string {
  const text = plain(written);
  const expression = parseExpression(text);
  return expression.span.offset > 0 || tightness(expression) >= least ? text : `(${text})`;
}

const inner = (text: string, { span }: Expression): string => closed(text.slice(span.offset, endOf(span)));

/** With the parentheses around it. */
function outer(text: string, { span }: Expression): string {
  let [start, end] = [span.offset, endOf(span)];
  for (;;) {
    const [opening, closing] = [/\( ?$/.exec(text.slice(0, start)), /^ ?\)/.exec(text.slice(end))];
    if (!opening || !closing) return closed(text.slice(start, end));
    start -= opening[0].length;
    end += closing[0].length;
  }
}

const isBare = (text: string, part: Expression): boolean => outer(text, part) === inner(text, part);

/** What is wrong with the text of an expression, whatever the design. */
export const mistakeIn = (text: string): string | undefined =>
  problemsOf(() => parseExpression(text)).at(0)?.message;

export interface Step {
  condition: string;
  repeat?: { kind: 'for' | 'occurs'; count: string };
  /** How it follows the step before. */
  absent?: boolean;
  within?: string;
}

export function readSteps(text: string): Step[] {
  const stepOf = (part: Expression): Step =>
    (part.kind === 'for' || part.kind === 'occurs') && isBare(text, part)
      ? { condition: outer(text, part.operand), repeat: { kind: part.kind, count: outer(text, part.count) } }
      : { condition: outer(text, part) };
  const later: Step[] = [];
  let first = parseExpression(text);
  for (; first.kind === 'then'; first = first.first) {
    const { second, absent, within } = first;
    later.unshift({ ...stepOf(second), absent, within: within && outer(text, within) });
  }
  return [stepOf(first), ...later];
}

export function writeSteps(steps: Step[]): string {
  const counted = (count: string, unit: string): string =>
    `${operand(count, ARITHMETIC)} ${unit}${count === '1' ? '' : 's'}`;
  const written = steps.map(({ condition, repeat, absent, within }, index) => {
    const words = [operand(condition, REPETITION)];
    if (repeat) words.push(repeat.kind, counted(repeat.count, repeat.kind === 'for' ? 'cycle' : 'time'));
    if (index === 0) return words;
    if (!absent && /^no\b/.test(words[0])) words[0] = `(${words[0]})`;
    return [
      'then',
      ...(absent ? ['no'] : []),
      ...words,
      ...(within ? ['within', counted(within, 'cycle')] : []),
    ];
  });
  return written.flat().join(' ');
}

export interface Group {
  operator: '&&' | '||';
  negated: boolean;
  rows: string[];
}

export function readGroup(text: string): Group {
  if (text === ALWAYS) return { operator: '&&', negated: false, rows: [] };
  const whole = parseExpression(text);
  const negated = whole.kind === 'unary' && whole.operator === '!' && !isBare(text, whole.operand);
  const joined = negated ? whole.operand : whole;
  const operator = joined.kind === 'binary' && joined.operator === '||' ? '||' : '&&';
  const rowsOf = (part: Expression): string[] =>
    part.kind === 'binary' && part.operator === operator && (part === joined || isBare(text, part))
      ? [...rowsOf(part.left), outer(text, part.right)]
      : [part === joined ? inner(text, part) : outer(text, part)];
  return { operator, negated, rows: rowsOf(joined) };
}

export function writeGroup({ operator, negated, rows }: Group): string {
  if (rows.length === 0) return ALWAYS;
  const joined = rows.map((row) => operand(row, rows.length > 1 ? levelOf(operator) + 1 : SEQUENCE));
  return negated ? `!(${joined.join(` ${operator} `)})` : joined.join(` ${operator} `);
}

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const;
const EDGES = ['rose', 'fell', 'changed'] as const;

export type Test =
  | 'true'
  | 'false'
  | (typeof COMPARISONS)[number]
  | (typeof EDGES)[number]
  | 'range'
  | 'pattern'
  | 'expression';

/** The `signal` of an expression row is all of it. A range runs from `value` to `high`. */
export interface Row {
  signal: string;
  test: Test;
  value?: string;
  high?: string;
}

const isSignal = (part: Expression): boolean =>
  ['name', 'path', 'concatenation'].includes(part.kind) ||
  (part.kind === 'call' && /^\$?past$/.test(part.name));

export function readRow(text: string): Row {
  const whole = parseExpression(text);
  const of = (part: Expression): string => inner(text, part);
  if (isSignal(whole)) return { signal: of(whole), test: 'true' };
  if (whole.kind === 'unary' && whole.operator === '!' && isSignal(whole.operand))
    return { signal: of(whole.operand), test: 'false' };
  if (whole.kind === 'call' && whole.operands.length === 1 && isSignal(whole.operands[0])) {
    const test = EDGES.find((edge) => edge === whole.name.replace('$', ''));
    if (test) return { signal: of(whole.operands[0]), test };
  }
  if (whole.kind === 'inside' && isSignal(whole.operand) && whole.members.length === 1) {
    const [{ low, high }] = whole.members;
    if (high) return { signal: of(whole.operand), test: 'range', value: of(low), high: of(high) };
  }
  if (whole.kind === 'binary' && isSignal(whole.left)) {
    const { operator, left, right } = whole;
    const hasHoles = right.kind === 'literal' && right.literal.ignored !== 0n;
    const isPattern = operator === '==?' || (operator === '==' && hasHoles);
    const test = isPattern ? 'pattern' : COMPARISONS.find((comparison) => comparison === operator);
    if (test) return { signal: of(left), test, value: of(right) };
  }
  return { signal: of(whole), test: 'expression' };
}

export function writeRow({ signal, test, value = '0', high = value }: Row): string {
  switch (test) {
    case 'true':
    case 'expression':
      return plain(signal);
    case 'false':
      return `!${operand(signal, PRIMARY)}`;
    case 'rose':
    case 'fell':
    case 'changed':
      return `${test}(${plain(signal)})`;
    case 'range':
      return `${operand(signal, ARITHMETIC)} inside {[${plain(value)}:${plain(high)}]}`;
    default:
      return `${operand(signal, ARITHMETIC)} ${test === 'pattern' ? '==?' : test} ${operand(value, ARITHMETIC)}`;
  }
}

/** Bare digits, such as `10x1`, become a binary number. */
export const patternOf = (text: string): string =>
  /^[01xz?][01xz?_]*$/i.test(text) ? `${text.replaceAll('_', '').length}'b${text}` : text;

/** A signal's path as a trigger must spell it. */
export const spelled = (path: string): string =>
  /^[a-z_][\w$]*(\.[a-z_$][\w$]*|\[-?\d+(:-?\d+)?\])*$/i.test(path) ? path : `\\${path} `;
