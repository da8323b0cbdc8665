// Parses trigger expressions by precedence climbing. It knows nothing of the design.
import { InputError } from '../problem.ts';
import { tokenize, type Token } from './lexer.ts';
import {
  BINARY_LEVELS,
  UNARY_OPERATORS,
  placeOf,
  spanning,
  type BinaryOperator,
  type Expression,
  type Select,
  type Span,
  type Step,
} from './syntax.ts';

// Together they bound the depth of the tree, so that nothing that walks it can overflow the stack.
const MAX_NESTING = 100;
const MAX_OPERATORS = 1000;

const LEVELS = new Map<string, number>(
  BINARY_LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

const WORDS = new Map([
  ['and', '&&'],
  ['or', '||'],
  ['xor', '^'],
  ['not', '!'],
  ['is', '=='],
]);

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private nesting = 0;
  private operators = 0;

  constructor(text: string) {
    this.tokens = tokenize(text);
  }

  whole(): Expression {
    if (this.next.kind === 'end') throw this.error('the condition is empty');
    const expression = this.expression();
    if (this.position === this.tokens.length - 1) return expression;
    if (this.at(')', ']', '}')) throw this.error(`this "${this.next.text}" closes nothing`);
    throw this.expected('an operator');
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private get previous(): Token {
    return this.tokens[this.position - 1];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private at(...symbols: string[]): boolean {
    return this.next.kind === 'symbol' && symbols.includes(this.next.text);
  }

  private accept(symbol: string): boolean {
    const found = this.at(symbol);
    if (found) this.position++;
    return found;
  }

  /** From a token already taken to the latest one. */
  private since(first: { span: Span }): Span {
    return spanning(first.span, this.previous.span);
  }

  private error(cause: string, token = this.next): InputError {
    return new InputError(cause, placeOf(token.span));
  }

  private expected(what: string): InputError {
    if (this.next.kind === 'end') {
      return this.error(`expected ${what} after "${this.previous.text}"`, this.previous);
    }
    for (const token of this.position > 0 ? [this.next, this.previous] : []) {
      const symbol = WORDS.get(token.text.toLowerCase());
      if (symbol) return this.error(`"${token.text}" is not an operator; write "${symbol}"`, token);
    }
    return this.error(`expected ${what}, but found "${this.next.text}"`);
  }

  private close(symbol: string, opening: Token): void {
    if (this.accept(symbol)) return;
    if (this.next.kind === 'end') throw this.error(`this "${opening.text}" has no "${symbol}"`, opening);
    throw this.expected(`"${symbol}"`);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.nesting > MAX_NESTING) throw this.error(`this is nested more than ${MAX_NESTING} deep`);
    const expression = parse();
    this.nesting--;
    return expression;
  }

  private operator(): Token {
    if (++this.operators > MAX_OPERATORS) {
      throw this.error(`a condition may have at most ${MAX_OPERATORS} operators`);
    }
    return this.take();
  }

  private expression(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.at('?')) return condition;
      const question = this.operator();
      const whenTrue = this.expression();
      this.close(':', question);
      const whenFalse = this.expression();
      return { kind: 'conditional', condition, whenTrue, whenFalse, span: this.since(condition) };
    });
  }

  private list(): Expression[] {
    const expressions = [this.expression()];
    while (this.accept(',')) expressions.push(this.expression());
    return expressions;
  }

  private binary(loosest: number): Expression {
    const first = this.next;
    let left = this.unary();
    for (;;) {
      const level = this.next.kind === 'symbol' ? LEVELS.get(this.next.text) : undefined;
      if (level === undefined || level < loosest) return left;
      const operator = this.operator().text as BinaryOperator;
      const right = this.binary(level + 1);
      left = { kind: 'binary', operator, left, right, span: this.since(first) };
    }
  }

  private unary(): Expression {
    const first = this.next;
    const operator = UNARY_OPERATORS.find((symbol) => this.at(symbol));
    if (operator) {
      this.operator();
      const operand = this.nested(() => this.unary());
      return { kind: 'unary', operator, operand, span: this.since(first) };
    }
    const head = this.primary();
    const steps: Step[] = [];
    while (this.at('.', '[')) steps.push(this.at('.') ? this.member() : this.select());
    return steps.length > 0 ? { kind: 'path', head, steps, span: this.since(first) } : head;
  }

  private member(): Step {
    const dot = this.take();
    if (this.next.kind !== 'name') throw this.expected('a name');
    return { kind: 'member', name: this.take().text, span: this.since(dot) };
  }

  private select(): Select {
    const opening = this.operator();
    const first = this.expression();
    const kind = ([':', '+:', '-:'] as const).find((symbol) => this.accept(symbol));
    const rest = kind ? { kind, second: this.expression() } : { kind: 'index' as const };
    this.close(']', opening);
    return { ...rest, first, span: this.since(opening) };
  }

  private primary(): Expression {
    const token = this.next;
    if (token.kind === 'literal') return { kind: 'literal', literal: token.literal, span: this.take().span };
    if (token.kind === 'name') return this.nameOrCall();
    if (this.at('{')) return this.concatenation();
    if (!this.accept('(')) throw this.expected('a signal or a number');
    const inner = this.expression();
    this.close(')', token);
    return inner;
  }

  private nameOrCall(): Expression {
    const name = this.take();
    const opening = this.next;
    if (!this.accept('(')) return { kind: 'name', name: name.text, span: name.span };
    const operands = this.at(')') ? [] : this.list();
    this.close(')', opening);
    return { kind: 'call', name: name.text, operands, span: this.since(name) };
  }

  private concatenation(): Expression {
    const opening = this.take();
    let parts = this.list();
    let count: Expression | undefined;
    if (parts.length === 1 && this.at('{')) {
      count = parts[0];
      parts = [this.nested(() => this.concatenation())];
    }
    this.close('}', opening);
    return { kind: 'concatenation', parts, count, span: this.since(opening) };
  }
}

export function parseExpression(text: string): Expression {
  return new Parser(text).whole();
}
