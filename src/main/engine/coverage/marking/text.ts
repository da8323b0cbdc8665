// The tokens of a module with text put around some of them. No line moves.
import type { Token } from '../../frontend/verilog/tokens.ts';

/** Indices of tokens: from the first up to, but without, the second. */
export interface Range {
  from: number;
  to: number;
}

/** Makes one token of a literal such as `4'b1??0`, so that any `?` that is left is an operator. */
export function joinLiterals(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    const isWritten = last?.file === token.file && last.file.text[last.start] !== '`';
    const touches = isWritten && last.end === token.start;
    const continues =
      isWritten &&
      /^[\w?]+$/.test(token.text) &&
      (touches ? /'s?[bho]/i : /'s?[bho]$/i).test(last.text) &&
      !/^["\\]/.test(last.text);
    const isWildcardEquality = touches && token.text === '?' && last.text === '=';
    if (last && (continues || isWildcardEquality))
      joined[joined.length - 1] = { ...last, text: last.text + token.text, end: token.end };
    else joined.push(token);
  }
  return joined;
}

/** On one line. `change` is given what each token is in the file, which for a macro is its name. */
export function spell(
  tokens: Token[],
  { from, to }: Range,
  change: (written: string, index: number) => string = (written) => written,
): string {
  let text = '';
  for (let index = from; index < to; index++) {
    const { file, start, end } = tokens[index];
    const gap = index > from && tokens[index - 1].end !== start ? ' ' : '';
    text += gap + change(file.text.slice(start, end), index);
  }
  // An escaped name ends only at a space.
  return tokens[to - 1]?.text[0] === '\\' ? `${text} ` : text;
}

export class Insertions {
  private readonly before = new Map<number, string>();
  private readonly after = new Map<number, string>();

  /** What is added later goes outside what was added before. */
  surround({ from, to }: Range, opening: string, closing: string): void {
    if (opening) this.before.set(from, ` ${opening} ${this.before.get(from) ?? ''}`);
    if (closing) this.after.set(to - 1, `${this.after.get(to - 1) ?? ''} ${closing} `);
  }

  around(text: string, index: number): string {
    return (this.before.get(index) ?? '') + text + (this.after.get(index) ?? '');
  }

  /** A token's attributes stay next to it. */
  *placed(tokens: Token[]): Generator<{ token: Token; offset: number; isAfter: boolean; text: string }> {
    for (const [index, text] of this.after)
      yield { token: tokens[index], offset: tokens[index].end, isAfter: true, text };
    for (const [index, text] of this.before) {
      const token = tokens[index].attributes?.[0] ?? tokens[index];
      yield { token, offset: token.start, isAfter: false, text };
    }
  }
}

/** The insertions of all modules. A file that several include gets each of its own once. */
export class Rewrite {
  /** Keys are twice the offset, and one more for text that belongs to the token after it. */
  private readonly files = new Map<Token['file'], Map<number, string>>();

  add(tokens: Token[], insertions: Insertions): void {
    for (const { token, offset, isAfter, text } of insertions.placed(tokens)) {
      const inFile = this.files.get(token.file) ?? new Map<number, string>();
      this.files.set(token.file, inFile.set(2 * offset + Number(!isAfter), text));
    }
  }

  /** By path. */
  texts(): Map<string, string> {
    const texts = new Map<string, string>();
    for (const [{ path, text }, inFile] of this.files) {
      let [marked, position] = ['', 0];
      for (const [key, inserted] of [...inFile].sort(([one], [other]) => one - other))
        marked += text.slice(position, (position = key >> 1)) + inserted;
      if (path !== undefined) texts.set(path, marked + text.slice(position));
    }
    return texts;
  }
}
