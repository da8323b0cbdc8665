// Parses trigger expressions by precedence climbing. It knows nothing of the design.
import type { InputError } from '../problem.ts';
import { tokenize, type Token } from './lexer.ts';
import { TokenReader } from './scanner.ts';
import {
  BINARY_LEVELS,
  UNARY_OPERATORS,
  type BinaryOperator,
  type Expression,
  type ExpressionOf,
  type Select,
  type Step,
} from './syntax.ts';

const LEVELS = new Map<string, number>(
  BINARY_LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

const WORDS = new Map([
  ['and', '&&'],
  ['or', '||'],
  ['xor', '^'],
  ['not', '!'],
  ['is', '=='],
  ['followed', 'then'],
]);

const EDGES = new Map([
  ['posedge', 'rose'],
  ['negedge', 'fell'],
  ...['rose', 'fell', 'changed'].map((name) => [name, name] as const),
]);

const OTHER_UNITS = ['ps', 'ns', 'us', 'ms', 'clocks', 'samples'];

/** `inside` binds as tightly as `<`. */
const INSIDE_LEVEL = LEVELS.get('<') as number;

/** Words that can follow an operand, and so go on with an expression. */
export const JOINING_WORDS = ['then', 'for', 'occurs', 'inside'];

export class ExpressionParser extends TokenReader<Token> {
  constructor(text: string) {
    super(tokenize(text));
  }

  whole(): Expression {
    if (this.next.kind === 'end') throw this.error('the condition is empty');
    const expression = this.expression();
    if (this.atEnd) return expression;
    if (this.at(')', ']', '}')) throw this.error(`this "${this.next.text}" closes nothing`);
    throw this.expected('an operator');
  }

  /** An escaped name, which is longer in the source than its text, is never a word of the language. */
  protected override spelling({ kind, text, span }: Token): string | undefined {
    return kind !== 'literal' && span.length === text.length ? text : undefined;
  }

  protected override expected(what: string): InputError {
    if (this.at('=')) return this.error('"=" assigns; to compare, write "=="');
    if (this.at('within')) return this.error('"within" belongs after "then", as in: a then b within 10');
    if (this.at('in'))
      return this.error('"in" is not an operator; write "inside" for a set, or "within" for a limit');
    const edge = this.next.kind === 'name' && EDGES.get(this.tokens[this.position - 1]?.text);
    if (edge) return this.error(`write ${edge}(${this.next.text})`, this.previous);
    for (const token of this.position > 0 && !this.atEnd ? [this.next, this.previous] : []) {
      const isAbsence = token.text === 'not' && this.tokens[this.position - 2]?.text === 'then';
      const symbol = isAbsence ? 'no' : WORDS.get(token.text.toLowerCase());
      if (symbol) return this.error(`"${token.text}" is not an operator; write "${symbol}"`, token);
    }
    return super.expected(what);
  }

  protected expression(): Expression {
    return this.nested(() => {
      const start = this.next;
      let first = this.repetition();
      while (this.at('then')) {
        this.operator();
        const no = this.next;
        const absent = this.accept('no');
        const second = this.repetition();
        const within = this.accept('within') ? this.count('cycles', 'cycle') : undefined;
        if (absent && !within) throw this.error('"then no" needs a limit, as in: a then no b within 10', no);
        first = { kind: 'then', first, second, absent, within, span: this.since(start) };
      }
      return first;
    });
  }

  private repetition(): Expression {
    const start = this.next;
    let operand = this.conditional();
    while (this.at('for', 'occurs')) {
      const kind = this.operator().text as 'for' | 'occurs';
      const count = kind === 'for' ? this.count('cycles', 'cycle') : this.count('times', 'time');
      operand = { kind, operand, count, span: this.since(start) };
    }
    return operand;
  }

  /** Its unit may be left out. It holds no comparison, so that `a for 3 && b` is not misread. */
  private count(...units: string[]): Expression {
    const count = this.binary(INSIDE_LEVEL + 1);
    if (this.at(...units)) this.take();
    if (this.at(...OTHER_UNITS)) throw this.error(`this counts ${units[0]}, and takes no other unit`);
    if (this.next.kind !== 'symbol' || !LEVELS.has(this.next.text)) return count;
    throw this.error(`to use "${this.next.text}" on a shorthand, put the shorthand in parentheses`);
  }

  private conditional(): Expression {
    const start = this.next;
    const condition = this.binary(0);
    if (!this.at('?')) return condition;
    const question = this.operator();
    const whenTrue = this.expression();
    this.close(':', question);
    const whenFalse = this.nested(() => this.conditional());
    return { kind: 'conditional', condition, whenTrue, whenFalse, span: this.since(start) };
  }

  private members(): ExpressionOf<'inside'>['members'] {
    const opening = this.next;
    if (!this.accept('{')) throw this.expected('a list such as {1, [4:7]}');
    const members: ExpressionOf<'inside'>['members'] = [];
    do {
      const bracket = this.next;
      this.countOperator();
      const isRange = this.accept('[');
      const low = this.expression();
      if (isRange) this.close(':', bracket);
      members.push(isRange ? { low, high: this.expression() } : { low });
      if (isRange) this.close(']', bracket);
    } while (this.accept(','));
    this.close('}', opening);
    return members;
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
      if (this.at('inside') && INSIDE_LEVEL >= loosest) {
        this.operator();
        left = { kind: 'inside', operand: left, members: this.members(), span: this.since(first) };
        continue;
      }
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
    if (token.kind === 'literal')
      return { kind: 'literal', literal: token.literal, text: token.text, span: this.take().span };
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
  return new ExpressionParser(text).whole();
}
