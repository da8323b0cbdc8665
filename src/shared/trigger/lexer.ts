// Cuts a trigger in Overscope's own language into tokens.
import { InputError } from '../problem.ts';
import { MAX_WIDTH, parseLiteral, type Literal } from '../literal.ts';
import { Scanner } from './scanner.ts';
import { BINARY_LEVELS, UNARY_OPERATORS, placeOf, type Span } from './syntax.ts';

/** The text of an escaped name is without its backslash. */
export type Token = { text: string; span: Span } & (
  { kind: 'name' | 'symbol' | 'end' } | { kind: 'literal'; literal: Literal }
);

const PUNCTUATION = ['+:', '-:', '?', ':', '(', ')', '[', ']', '{', '}', ',', '.', '=', ';'];
const SYMBOLS = [...BINARY_LEVELS.flat(), ...UNARY_OPERATORS, ...PUNCTUATION].sort(
  (one, other) => other.length - one.length,
);

const BLANK = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const NAME = /[a-z_$][\w$]*|\\\S+/iy;
// Generous, so that a malformed number is reported whole. After decimal digits, `?` is the operator.
const NUMBER = /(?:\d[\d_]*\s*)?'(?:s?d\s*(?:\?|\w*)|s?[boh]\s*[\w?]*|\w*)|\d\w*(?:\.\d\w*)?/iy;
const STRING = /"[^"\n\\]*(?:\\.[^"\n\\]*){0,65536}"/y;

const MISTAKES: [start: RegExp, cause: string][] = [
  [/=>/y, '"=>" is not an operator; did you mean ">="?'],
  [/=</y, '"=<" is not an operator; did you mean "<="?'],
  [/<>/y, '"<>" is not an operator; did you mean "!="?'],
  [/\|?->|\|=>|##/y, 'a sequence is written with "then", as in: a then b within 10'],
  [/@/y, 'an edge is written rose(s) or fell(s)'],
  [/#/y, 'unexpected character "#"; here a comment starts with "//"'],
  [/\/\*/y, 'this comment is never closed'],
  [/"/y, 'this string is never closed'],
  [/`\w*/y, 'macros are not known in a trigger; write the value'],
  [/[‘’“”]/y, `this is a typographic quote; write ' or "`],
];

const ESCAPES: Record<string, number> = { n: 10, t: 9, r: 13, v: 11, f: 12, a: 7 };

const utf8 = (text: string): number[] => [...new TextEncoder().encode(text)];

function bytesOf(piece: string): number[] {
  if (!piece.startsWith('\\')) return utf8(piece);
  const code = piece.slice(1);
  if (/^[0-7]/.test(code)) return [parseInt(code, 8) & 0xff];
  if (/^x./.test(code)) return [parseInt(code.slice(1), 16)];
  return code in ESCAPES ? [ESCAPES[code]] : utf8(code);
}

/** Eight bits a byte, the first byte highest. */
function stringLiteral(quoted: string): Literal | string {
  const pieces = quoted.slice(1, -1).match(/\\[0-7]{1,3}|\\x[\da-fA-F]{1,2}|\\?./gsu) ?? ['\0'];
  const bytes = pieces.flatMap(bytesOf);
  const width = bytes.length * 8;
  if (width > MAX_WIDTH) return `a string may have at most ${MAX_WIDTH / 8} characters`;
  const value = BigInt(`0x${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`);
  return { width, sized: true, signed: false, value, ignored: 0n, fills: false };
}

/** A string as a name, in which a backslash only protects the next character. */
export const unquoted = (string: string): string => string.slice(1, -1).replace(/\\(.)/g, '$1');

/** The last token is always an `end`. */
export function tokenize(text: string): Token[] {
  const scanner = new Scanner(text);
  const look = (pattern: RegExp): string | undefined => scanner.look(pattern);
  const take = (taken: string): Span => scanner.take(taken);
  const literalToken = (spelling: string, literal: Literal | string): Token => {
    const span = take(spelling);
    if (typeof literal === 'string') throw new InputError(literal, placeOf(span));
    return { kind: 'literal', text: spelling, literal, span };
  };
  const nextToken = (): Token => {
    const name = look(NAME);
    if (name) return { kind: 'name', text: name.replace(/^\\/, ''), span: take(name) };
    const number = look(NUMBER);
    if (number) return literalToken(number, parseLiteral(number));
    const string = look(STRING);
    if (string) return literalToken(string, stringLiteral(string));
    for (const [start, cause] of MISTAKES) {
      const mistake = look(start);
      if (mistake) throw new InputError(cause, placeOf(take(mistake)));
    }
    const symbol = SYMBOLS.find((candidate) => text.startsWith(candidate, scanner.offset));
    if (symbol) return { kind: 'symbol', text: symbol, span: take(symbol) };
    const character = look(/./suy) ?? '';
    throw new InputError(`unexpected character ${JSON.stringify(character)}`, placeOf(take(character)));
  };

  const tokens: Token[] = [];
  while (scanner.offset < text.length) {
    const blank = look(BLANK);
    if (blank) take(blank);
    else tokens.push(nextToken());
  }
  return [...tokens, { kind: 'end', text: '', span: take('') }];
}
