// Parses Vivado's trigger state machines (.tsm). What Vivado cannot make sense of is an error here too.
import { InputError } from '../problem.ts';
import { Scanner, TokenReader } from './scanner.ts';
import {
  placeOf,
  spanning,
  type Action,
  type Branch,
  type Comparison,
  type Declaration,
  type Expression,
  type Name,
  type Span,
  type State,
  type TriggerProgram,
  type VivadoValue,
} from './syntax.ts';

interface Token extends Name {
  kind: 'name' | 'value' | 'symbol' | 'end';
}

const BLANK = /\s+|#.*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['value', /\d*'e"[^"\n]*"|\d*'\w*|\d\w*/iy],
  // A colon belongs to a name only between brackets.
  ['name', /(?:[a-z_$]|\\\S+ )(?:[\w$./]|\[-?\d+(?::-?\d+)?\])*/iy],
  ['symbol', /[=!<>]=|&&|\|\||[<>():;]/y],
];

const MIRRORED: Record<Comparison, Comparison> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

const EFFECTS = {
  set_flag: ['set', 'flag'],
  clear_flag: ['clear', 'flag'],
  increment_counter: ['increment', 'counter'],
  reset_counter: ['clear', 'counter'],
} as const;

const MISTAKES: Record<string, string> = {
  '=': '"=" is not an operator; to compare, write "=="',
  '&': '"&" is not an operator; write "&&"',
  '|': '"|" is not an operator; write "||"',
  '!': `"!" is not an operator; compare instead, as in: ready == 1'b0`,
  '//': 'in a .tsm file, a comment starts with "#"',
  '/*': 'in a .tsm file, a comment starts with "#"',
};

/** What people write for a word of the language. */
const MEANT = new Map(Object.entries({ and: '&&', or: '||', elsif: 'elseif', elif: 'elseif' }));

const COUNTER_WIDTH = 16;

export const isCounterTest = (test: Expression): boolean =>
  test.kind === 'probe' && test.probe.text.startsWith('$counter');

function tokenize(text: string): Token[] {
  const scanner = new Scanner(text);
  const nextToken = (): Token => {
    for (const [kind, pattern] of PATTERNS) {
      const found = scanner.look(pattern);
      if (found) return { kind, text: found, span: scanner.take(found) };
    }
    const stranger = scanner.look(/\/[/*]|./suy) ?? '';
    const cause = MISTAKES[stranger] ?? `unexpected character ${JSON.stringify(stranger)}`;
    throw new InputError(cause, placeOf(scanner.take(stranger)));
  };
  const tokens: Token[] = [];
  while (scanner.offset < text.length) {
    const blank = scanner.look(BLANK);
    if (blank) scanner.take(blank);
    else tokens.push(nextToken());
  }
  return [...tokens, { kind: 'end', text: '', span: scanner.take('') }];
}

function valueOf({ text, span }: Token): VivadoValue {
  const [, size, letter = 'u', written] = /^(?:(\d*)'(\w?))?(.*)$/s.exec(text) as string[];
  const width = size ? Number(size) : undefined;
  const base = letter.toLowerCase();
  if (base === 'e') return { span, width, base: 'enum', digits: written.replaceAll('"', '') };
  const allowed = { b: '01xrfbnls', h: '0123456789abcdefx', u: '0123456789' }[base];
  const digits = written.toLowerCase().replaceAll('_', '');
  const stranger = [...digits].find((digit) => !allowed?.includes(digit));
  const fail = (cause: string): InputError => new InputError(cause, placeOf(span));
  if (!allowed) throw fail(`expected a radix after the apostrophe: b, h, u or e, as in 8'u200`);
  if (/^0[xb]\w/i.test(text)) throw fail(`write '${/^0x/i.test(text) ? 'h' : 'b'}${text.slice(2)}`);
  if (digits === '') throw fail('this value has no digits');
  if (stranger) throw fail(`"${stranger}" is not a digit here; the digits are ${allowed.toUpperCase()}`);
  if (base === 'u') return { span, width, base: 'decimal', digits };
  const bitsOf = (digit: string): string =>
    digit === 'x' ? 'xxxx' : parseInt(digit, 16).toString(2).padStart(4, '0');
  return { span, width, base: 'bits', digits: base === 'h' ? digits.replace(/./g, bitsOf) : digits };
}

class VivadoParser extends TokenReader<Token> {
  private readonly declarations = new Map<string, Declaration>();

  program(): TriggerProgram {
    const states: State[] = [];
    do states.push(this.state());
    while (!this.atEnd);
    const declarations = [...this.declarations.keys()]
      .sort()
      .flatMap((key) => this.declarations.get(key) ?? []);
    // The names of states ignore case, as everything here does.
    const spellings = new Map(states.map(({ name }) => [name.text.toLowerCase(), name.text]));
    const exact = new Set(states.map(({ name }) => name.text));
    for (const action of states.flatMap(({ branches }) => branches).flatMap(({ actions }) => actions)) {
      if (action.kind !== 'goto' || exact.has(action.name.text)) continue;
      action.name.text = spellings.get(action.name.text.toLowerCase()) ?? action.name.text;
    }
    return { language: 'vivado', declarations, states, always: [], warnings: [] };
  }

  protected override spelling({ text }: Token): string {
    return text.toLowerCase();
  }

  protected override expected(what: string): InputError {
    const meant = MEANT.get(this.spelling(this.next));
    return meant ? this.error(`write "${meant}" for "${this.next.text}"`) : super.expected(what);
  }

  private name(what: string): Name {
    if (this.next.kind !== 'name') throw this.expected(what);
    const { text, span } = this.take();
    return { text, span };
  }

  /** Counters and flags need no declaration. */
  private storage(kind: 'counter' | 'flag'): Name {
    const text = this.spelling(this.next);
    if (!new RegExp(`^\\$${kind}[0-3]$`).test(text)) throw this.expected(`one of $${kind}0 to $${kind}3`);
    const name = { text, span: this.take().span };
    const width = kind === 'counter' ? COUNTER_WIDTH : undefined;
    this.declarations.set(text, { kind, name, width, signed: false, span: name.span });
    return name;
  }

  private state(): State {
    const first = this.next;
    this.expect('state');
    const name = this.name('a name for the state');
    if (this.at('when')) throw this.error('a .tsm file has no "when", and only a .tsm file has "#" comments');
    this.expect(':');
    if (this.at('when'))
      throw this.error('with "when", the name of a state has no ":" after it', this.previous);
    const start = this.next;
    const branches = this.at('if') ? this.choice() : [{ actions: this.actions(), span: this.since(start) }];
    return { name, branches, span: this.since(first) };
  }

  private choice(): Branch[] {
    const opening = this.next;
    const branches: Branch[] = [];
    do {
      const first = this.take();
      if (!this.at('(')) throw this.expected('a condition in parentheses');
      const condition = this.test();
      if (this.at('&&', '||')) throw this.error('the whole condition needs parentheses around it');
      this.expect('then');
      branches.push({ condition, actions: this.actions(), span: this.since(first) });
    } while (this.at('elseif'));
    if (this.at('endif'))
      throw this.error('an "else" is missing: every state must say where to go otherwise');
    const first = this.next;
    this.close('else', opening);
    if (this.at('if'))
      throw this.error('write "elseif", as one word', { span: spanning(first.span, this.next.span) });
    branches.push({ actions: this.actions(), span: this.since(first) });
    this.close('endif', opening);
    return branches;
  }

  private actions(): Action[] {
    const actions: Action[] = [];
    const moves = (): boolean => actions.some(({ kind }) => kind === 'goto' || kind === 'trigger');
    while (this.at('goto', 'trigger', ...Object.keys(EFFECTS))) {
      if (actions.at(-1)?.kind === 'goto') throw this.error('nothing may follow a "goto" in its branch');
      if (this.at('goto', 'trigger') && moves()) throw this.error('a branch has one "goto" or one "trigger"');
      actions.push(this.action());
      if (!this.accept(';')) throw this.error(`expected ";" after "${this.previous.text}"`, this.previous);
    }
    if (moves()) return actions;
    if (this.at('if'))
      throw this.error('an "if" comes only at the start of a state; join conditions with "&&"');
    throw this.expected(actions.length > 0 ? '"goto" or "trigger"' : 'an action such as "goto" or "trigger"');
  }

  private action(): Action {
    const first = this.take();
    const word = this.spelling(first);
    if (word === 'trigger') return { kind: word, span: first.span };
    if (word === 'goto') return { kind: word, name: this.name('a state'), span: this.since(first) };
    const [kind, target] = EFFECTS[word as keyof typeof EFFECTS];
    return { kind, name: this.storage(target), span: this.since(first) };
  }

  /** There is no precedence. Probes share one operator, and a counter at either end is joined to them all. */
  private condition(): Expression {
    const tests = [this.test()];
    const operators: Token[] = [];
    while (this.at('&&', '||')) {
      operators.push(this.operator());
      tests.push(this.test());
    }
    const join = (left: Expression, { text }: Token, right: Expression): Expression => {
      const span: Span = spanning(left.span, right.span);
      return { kind: 'binary', operator: text as '&&' | '||', left, right, span };
    };
    const joinAll = (from: number, to: number): Expression => {
      const odd = operators.slice(from, to - 1).find(({ text }) => text !== operators[from].text);
      if (odd) throw this.error('"&&" and "||" are mixed here, which needs parentheses', odd);
      return tests
        .slice(from + 1, to)
        .reduce((left, right, at) => join(left, operators[from + at], right), tests[from]);
    };
    const last = tests.length - 1;
    if (last > 0 && isCounterTest(tests[0])) return join(tests[0], operators[0], joinAll(1, last + 1));
    if (last > 0 && isCounterTest(tests[last]))
      return join(joinAll(0, last), operators[last - 1], tests[last]);
    return joinAll(0, last + 1);
  }

  private test(): Expression {
    const first = this.next;
    if (this.accept('(')) {
      const inner = this.nested(() => this.condition());
      this.close(')', first);
      return { ...inner, span: this.since(first) };
    }
    if (first.kind === 'value') {
      const value = this.value();
      const operator = MIRRORED[this.comparison()];
      return { kind: 'probe', value, operator, probe: this.probe(), span: this.since(first) };
    }
    const probe = this.probe();
    return {
      kind: 'probe',
      probe,
      operator: this.comparison(),
      value: this.value(),
      span: this.since(first),
    };
  }

  private probe(): Name {
    if (/^\$flag/i.test(this.next.text)) throw this.error('a flag of a .tsm file cannot be tested');
    return this.next.text.startsWith('$') ? this.storage('counter') : this.name('a probe');
  }

  private comparison(): Comparison {
    if (!this.at(...Object.keys(MIRRORED))) throw this.expected('a comparison such as "=="');
    return this.take().text as Comparison;
  }

  private value(): VivadoValue {
    if (this.next.kind !== 'value') throw this.expected("a value such as 8'h1f, 1'bR or 'eIDLE");
    return valueOf(this.take());
  }
}

export function parseVivado(text: string): TriggerProgram {
  return new VivadoParser(tokenize(text)).program();
}
