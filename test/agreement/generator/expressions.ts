// Random expressions that are never x: no divisor is zero, and every read is in range.
import { times, WIDEST, type Dice } from './dice.ts';
import { literal, range, type Moments, type Signal } from './signals.ts';

export interface Expression {
  text: string;
  /** Self-determined. */
  width: number;
}

export interface Callable {
  name: string;
  width: number;
  arity: number;
}

const ARITHMETIC = ['+', '+', '-', '-', '*', '&', '|', '^', '~^'];
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!=', '===', '!=='];
const REDUCTIONS = ['&', '|', '^', '~&', '~|', '~^', '!'];
const SHIFTS = ['<<', '>>', '<<<', '>>>', '>>>'];

export class Expressions {
  /** When anything that was read may change. */
  moments: Moments = 0;
  readonly dice: Dice;
  readonly readable: Signal[];
  private readonly functions: Callable[];
  private readonly procedural: boolean;
  /** A concatenation may hold no unsized number. */
  private concatenations = 0;
  /** Using a term again is what gives an optimiser something to share and to cancel. */
  private readonly earlier: Expression[] = [];
  /** The words read at an address of only numbers and parameters, whose names alone are capitals. */
  private readonly fixedWords: string[] = [];

  constructor(dice: Dice, readable: Signal[], functions: Callable[], procedural = true) {
    this.procedural = procedural;
    this.dice = dice;
    this.readable = readable;
    this.functions = functions;
  }

  any(depth = this.dice.between(1, 3)): Expression {
    const { dice } = this;
    if (depth <= 0) return this.leaf();
    const inner = () => this.any(depth - dice.between(1, 2));
    const expression = dice.weighted(
      [9, () => combine(inner(), dice.pick(ARITHMETIC), inner())],
      [2, () => this.division(inner(), this.nonZero(inner()))],
      [
        4,
        () => follow(this.shiftable(inner()), dice.pick(SHIFTS), this.shiftable(this.shiftCount(depth - 1))),
      ],
      [1, () => this.power(inner())],
      [3, () => this.test(depth)],
      [3, () => wrap(`(${dice.pick(['-', '-', '~', '~', '+'])}`, inner(), ')')],
      [3, () => wrap(dice.pick(['$signed(', '$signed(', '$unsigned(']), inner(), ')')],
      [3, () => combine(inner(), ':', inner(), `${this.condition(depth - 1)} ? `)],
      [3, () => this.concatenation(depth)],
      [this.functions.length > 0, () => this.call(depth)],
      [this.earlier.length > 0 && this.concatenations === 0 ? 2 : 0, () => dice.pick(this.earlier)],
    );
    if (expression.text.length < 60) this.earlier.push(expression);
    return expression;
  }

  /** Mostly one that is neither always true nor always false. */
  condition(depth = 1): string {
    return this.dice.weighted(
      [4, () => this.narrow(1)],
      [3, () => this.test(depth)],
      [1, () => this.any(depth)],
    ).text;
  }

  constant(width = this.dice.width()): Expression {
    return { text: literal(width, this.dice.value(width), this.dice.chance(0.5)), width };
  }

  /** Up to `most` bits of a signal, unsigned. */
  narrow(most: number): Expression {
    const signal = this.whole(0);
    const width = Math.min(most, signal.width);
    return selected(signal, this.fixedSelect(signal, width), width);
  }

  /** A number from `first` to `first + count - 1`. */
  index(first: number, count: number, depth: number): string {
    const { dice } = this;
    if (count === 1) return `${first}`;
    const offset = dice.chance(0.6)
      ? this.narrow(Math.floor(Math.log2(count))).text
      : `{${this.sized(() => this.any(depth)).text} % 10'd${count}}`;
    if (first === 0) return offset;
    return first < 0 || dice.chance(0.3) ? `$signed({1'b0, ${offset}}) + ${first}` : `${offset} + ${first}`;
  }

  fixedSelect(signal: Signal, width: number): string {
    const from = signal.low + this.dice.between(0, signal.width - width);
    return width === 1 ? `[${from}]` : range(signal, from, width);
  }

  variableSelect(signal: Signal, width: number, depth: number): string {
    const places = signal.width - width + 1;
    if (width === 1) return `[${this.index(signal.low, places, depth)}]`;
    return this.dice.chance(0.5)
      ? `[${this.index(signal.low, places, depth)} +: ${width}]`
      : `[${this.index(signal.low + width - 1, places, depth)} -: ${width}]`;
  }

  partWidth({ width }: Signal): number {
    return Math.min(width, this.dice.pick([1, this.dice.width(), this.dice.between(1, width)]));
  }

  /** A signal, or a word of a memory. */
  whole(depth: number): Signal {
    const { dice, readable } = this;
    const signal = dice.pick(depth > 0 ? readable : readable.filter(({ words }) => !words));
    this.moments |= signal.moments;
    return signal.words ? this.word(signal) : signal;
  }

  word(memory: Signal): Signal {
    const { first, count } = memory.words;
    const address =
      this.procedural && this.dice.chance(0.2)
        ? first + this.dice.between(0, count - 1)
        : this.index(first, count, -1);
    this.moments |= memory.moments;
    const name = `${memory.name}[${address}]`;
    if (!/(?<![\w$'])[a-z]/.test(`${address}`)) this.fixedWords.push(name);
    return { ...memory, name };
  }

  /** For a wire that shifts a bare word at a constant address, Icarus 11 writes code that it cannot load. */
  private shiftable(operand: Expression): Expression {
    const isSuspect = !this.procedural && this.fixedWords.some((word) => operand.text.includes(word));
    return isSuspect ? wrap('(', operand, " + 1'sb0)") : operand;
  }

  private leaf(): Expression {
    const { dice } = this;
    const part = (select: (signal: Signal, width: number) => string) => {
      const signal = this.whole(1);
      const width = this.partWidth(signal);
      return selected(signal, select(signal, width), width);
    };
    const whole = () => {
      const { name, width } = this.whole(1);
      return { text: name, width };
    };
    return dice.weighted(
      [14, whole],
      [4, () => part((signal, width) => this.fixedSelect(signal, width))],
      [2, () => part((signal, width) => this.variableSelect(signal, width, 0))],
      [3, () => this.constant()],
      [this.concatenations === 0, () => ({ text: `(${dice.between(-3, 70)})`, width: 32 })],
    );
  }

  private test(depth: number): Expression {
    const { dice } = this;
    const inner = () => this.any(depth - 1);
    const againstConstant = (subject: Expression) =>
      combine(subject, dice.pick(COMPARISONS), this.constant(subject.width));
    const { text } = dice.weighted(
      [4, () => combine(inner(), dice.pick(COMPARISONS), inner())],
      [2, () => againstConstant(dice.chance(0.5) ? this.narrow(3) : inner())],
      [2, () => wrap(`(${dice.pick(REDUCTIONS)}`, inner(), ')')],
      [1, () => wrap(`(${dice.pick(REDUCTIONS)}`, this.concatenation(depth), ')')],
      [2, () => combine(inner(), dice.pick(['&&', '||']), this.narrow(1))],
    );
    return { text, width: 1 };
  }

  /**
   * Not zero at any width that the context may give it. For a wire it is not 1 either: there Icarus 11 gives 0
   * for a wide number with its top bit set divided by 1, and Verilator gives the number.
   */
  private nonZero(expression: Expression): Expression {
    const { dice } = this;
    const width = dice.pick([2, dice.width() + 1]);
    const drawn = dice.value(width) || 1n;
    const value = drawn === 1n && !this.procedural ? 2n : drawn;
    const constant = { text: literal(width, value, dice.chance(0.8)), width };
    return dice.chance(0.25) ? constant : combine(expression, '|', constant);
  }

  /** In a procedure, Icarus 11 never finishes some divisions of over 64 bits. Wires have those. */
  private division(dividend: Expression, divisor: Expression): Expression {
    const { dice, procedural } = this;
    const quotient = combine(dividend, '/', divisor);
    if (dice.chance(0.4) || (procedural && quotient.width > 64)) return combine(dividend, '%', divisor);
    return procedural ? wrap(dice.pick(['$signed(', '$unsigned(']), quotient, ')') : quotient;
  }

  private shiftCount(depth: number): Expression {
    const { dice } = this;
    const huge = (width: number) => literal(width + 1, (1n << BigInt(width)) + BigInt(dice.between(0, 9)));
    const sometimesHuge = (gap: number) => `{${this.narrow(1).text}, ${gap}'d0, ${this.narrow(3).text}}`;
    const text = dice.weighted(
      [5, () => this.narrow(dice.between(1, 9)).text],
      [3, () => `9'd${dice.width()}`],
      [2, () => this.any(depth).text],
      [1, () => `$signed(${this.narrow(dice.between(1, 6)).text})`],
      [1, () => huge(dice.pick([31, 32, 63, 64, 100]))],
      [2, () => sometimesHuge(dice.pick([28, 29, 60, 61, 125]))],
    );
    return { text, width: 0 };
  }

  /**
   * Zero to a negative power is x. Icarus 11 gives 0 for 1 and -1 to a negative power at 63 bits, where
   * Verilator and the standard give 1 or -1, so those bases are left to the regression tests.
   */
  private power(base: Expression): Expression {
    const { dice } = this;
    const atLeastTwo = { text: `((${base.text} | 4'sh2) & 4'shb)`, width: Math.max(4, base.width) };
    const exponent = this.narrow(dice.between(1, 5));
    return dice.weighted(
      [2, () => follow(base, '**', exponent)],
      [2, () => follow(atLeastTwo, '**', wrap('$signed(', exponent, ')'))],
      [1, () => follow(base, '**', { text: `3'd${dice.between(0, 7)}`, width: 3 })],
      [
        1,
        () =>
          follow({ text: dice.pick(["8'd2", "3'sd2", "2'sd2", "2'sd3"]), width: 8 }, '**', this.narrow(7)),
      ],
    );
  }

  private concatenation(depth: number): Expression {
    const parts = this.sized(() => this.dice.some(1, 4, () => this.any(depth - this.dice.between(1, 2))));
    const widthOf = () => parts.reduce((sum, { width }) => sum + width, 0);
    while (parts.length > 1 && widthOf() > 2 * WIDEST) parts.pop();
    const [text, width] = [`{${parts.map((part) => part.text).join(', ')}}`, widthOf()];
    if (width > WIDEST / 2 || this.dice.chance(0.7)) return { text, width };
    const copies = this.dice.between(1, Math.floor(WIDEST / width));
    return { text: `{${copies}${text}}`, width: copies * width };
  }

  private call(depth: number): Expression {
    const { name, width, arity } = this.dice.pick(this.functions);
    return { text: `${name}(${times(arity, () => this.any(depth - 1).text).join(', ')})`, width };
  }

  private sized<T>(make: () => T): T {
    this.concatenations++;
    const made = make();
    this.concatenations--;
    return made;
  }
}

/** As an index or a count, Icarus 11 takes a select of all of a signed signal as signed. Verilator does not. */
function selected(signal: Signal, select: string, width: number): Expression {
  const text = signal.name + select;
  return { text: signal.signed && width === signal.width ? `{${text}}` : text, width };
}

const wrap = (before: string, { text, width }: Expression, after: string): Expression => ({
  text: before + text + after,
  width,
});

const combine = (left: Expression, operator: string, right: Expression, prefix = ''): Expression => ({
  text: `(${prefix}${left.text} ${operator} ${right.text})`,
  width: Math.max(left.width, right.width),
});

/** For operators whose right side has no say in the width. */
const follow = (left: Expression, operator: string, right: Expression): Expression => ({
  ...combine(left, operator, right),
  width: left.width,
});
