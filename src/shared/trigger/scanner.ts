// What the parsers of both trigger languages share: a place in the text, and then a place among its tokens.
import { InputError } from '../problem.ts';
import { placeOf, spanning, type Span } from './syntax.ts';

// Together they bound the depth of a tree, so that nothing that walks it can overflow the stack.
const MAX_NESTING = 100;
const MAX_OPERATORS = 1000;

export class Scanner {
  offset = 0;
  private readonly text: string;
  private line = 1;
  private lineStart = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** `pattern` must be sticky. */
  look(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0];
  }

  take(taken: string): Span {
    const { line, offset } = this;
    const span = { line, column: offset - this.lineStart + 1, length: taken.length, offset };
    if (taken.includes('\n')) {
      this.line += taken.split('\n').length - 1;
      this.lineStart = offset + taken.lastIndexOf('\n') + 1;
    }
    this.offset += taken.length;
    return span;
  }
}

/** The last token is an end, which is never taken. */
export abstract class TokenReader<Token extends { text: string; span: Span }> {
  protected readonly tokens: Token[];
  protected position = 0;
  private nesting = 0;
  private operators = 0;

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  /** What a token is compared by, if it can be a symbol or a word of the language. */
  protected abstract spelling(token: Token): string | undefined;

  protected get next(): Token {
    return this.tokens[this.position];
  }

  protected get previous(): Token {
    return this.tokens[this.position - 1];
  }

  protected get atEnd(): boolean {
    return this.position === this.tokens.length - 1;
  }

  protected rewind(): void {
    this.position = this.nesting = 0;
  }

  protected take(): Token {
    return this.tokens[this.position++];
  }

  protected at(...spellings: string[]): boolean {
    return spellings.includes(this.spelling(this.next) ?? '');
  }

  protected accept(spelling: string): boolean {
    const found = this.at(spelling);
    if (found) this.position++;
    return found;
  }

  protected expect(spelling: string): void {
    if (!this.accept(spelling)) throw this.expected(`"${spelling}"`);
  }

  protected close(spelling: string, opening: Token): void {
    if (this.atEnd) throw this.error(`this "${opening.text}" has no "${spelling}"`, opening);
    this.expect(spelling);
  }

  /** From a token already taken to the latest one. */
  protected since(first: { span: Span }): Span {
    return spanning(first.span, this.previous.span);
  }

  protected error(cause: string, { span }: { span: Span } = this.next): InputError {
    return new InputError(cause, placeOf(span));
  }

  protected expected(what: string): InputError {
    return this.atEnd && this.position > 0
      ? this.error(`expected ${what} after "${this.previous.text}"`, this.previous)
      : this.error(`expected ${what}, but found ${this.atEnd ? 'nothing' : `"${this.next.text}"`}`);
  }

  /** Operators are counted afresh for each outermost expression. */
  protected nested<Tree>(parse: () => Tree): Tree {
    if (this.nesting === 0) this.operators = 0;
    if (++this.nesting > MAX_NESTING) throw this.error(`this is nested more than ${MAX_NESTING} deep`);
    const tree = parse();
    this.nesting--;
    return tree;
  }

  protected countOperator(): void {
    if (++this.operators > MAX_OPERATORS) {
      throw this.error(`a condition may have at most ${MAX_OPERATORS} operators`);
    }
  }

  protected operator(): Token {
    this.countOperator();
    return this.take();
  }
}
