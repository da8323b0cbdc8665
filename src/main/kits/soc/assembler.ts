/**
 * A two-pass RV32I assembler for one flat image that starts at address 0.
 *
 * A line is `label: mnemonic operands # comment`, and each part is optional. The directives are `.equ`,
 * `.word`, `.asciz`, `.space` and `.balign`. An expression joins numbers and symbols with `+`, `-` and `*`.
 * The first pass fixes every address, so `.equ`, `.space`, `.balign` and `li` can only use symbols defined
 * above them. `call` is a single `jal`.
 */
import { countWords, encode, expectOperands, inRange, toWord, type Site } from './encoding.ts';

export const WORD_BYTES = 4;
const LARGEST_GAP = 2 ** 24;

const SYMBOL = /^[A-Za-z_.][\w.]*$/;
const NUMBER = /^(?:0x[\da-f]+|0b[01]+|\d+)$/i;
const STATEMENT = /^\s*(?:([\w.]+):)?\s*([^\s#]*)((?:"(?:\\.|[^"\\])*"|[^#])*)/;
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  0: '\0',
  '"': '"',
  '\\': '\\',
};

type Symbols = Map<string, number>;

/** A stretch of the image whose size is known in the first pass, and whose bytes are known in the second. */
interface Piece {
  readonly size: number;
  bytes(): ArrayLike<number>;
}

function evaluateAtom(text: string, symbols: Symbols): number {
  if (NUMBER.test(text)) return Number(text);
  if (!SYMBOL.test(text)) throw new Error(`expected a number or a symbol, found "${text}"`);
  const value = symbols.get(text);
  if (value === undefined) throw new Error(`"${text}" is not defined`);
  return value;
}

function evaluate(expression: string, symbols: Symbols): number {
  let sum = 0;
  for (const term of expression.trim().split(/(?=[+-])/)) {
    const factors = term.replace(/^[+-]/, '').split('*');
    const product = factors.reduce((result, factor) => result * evaluateAtom(factor.trim(), symbols), 1);
    sum += term.startsWith('-') ? -product : product;
  }
  return sum;
}

function define(symbols: Symbols, name: string, value: number): void {
  if (!SYMBOL.test(name)) throw new Error(`"${name}" is not a valid name`);
  if (symbols.has(name)) throw new Error(`"${name}" is already defined`);
  symbols.set(name, value);
}

function parseString(text: string): string {
  const body = /^"((?:\\.|[^"\\])*)"$/.exec(text)?.[1];
  if (body === undefined) throw new Error('expected one string in double quotes');
  return body.replace(/\\(.)/g, (escape, letter: string) => {
    const character = ESCAPES[letter];
    if (character === undefined) throw new Error(`unknown escape ${escape}`);
    return character;
  });
}

function fixedPiece(bytes: Uint8Array): Piece {
  return { size: bytes.length, bytes: () => bytes };
}

function wordPiece(count: number, words: () => number[]): Piece {
  return {
    size: count * WORD_BYTES,
    bytes: () => words().flatMap((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff)),
  };
}

function layOut(mnemonic: string, rest: string, address: number, symbols: Symbols): Piece {
  const site: Site = { address, evaluate: (expression) => evaluate(expression, symbols) };
  const operands = rest ? rest.split(',').map((operand) => operand.trim()) : [];
  switch (mnemonic) {
    case '.equ': {
      expectOperands(mnemonic, operands, ['name', 'value']);
      const [name = '', value = ''] = operands;
      define(symbols, name, site.evaluate(value));
      return fixedPiece(new Uint8Array());
    }
    case '.word':
      return wordPiece(operands.length, () => operands.map((operand) => toWord(site.evaluate(operand))));
    case '.asciz':
      return fixedPiece(new TextEncoder().encode(`${parseString(rest)}\0`));
    case '.space':
      return fixedPiece(new Uint8Array(inRange('size', site.evaluate(rest), 0, LARGEST_GAP)));
    case '.balign': {
      const alignment = inRange('alignment', site.evaluate(rest), 1, LARGEST_GAP);
      return fixedPiece(new Uint8Array(Math.ceil(address / alignment) * alignment - address));
    }
    default:
      if (mnemonic.startsWith('.')) throw new Error(`unknown directive "${mnemonic}"`);
      if (address % WORD_BYTES !== 0)
        throw new Error('the instruction is misaligned; put ".balign 4" before it');
      return wordPiece(countWords(mnemonic, operands, site), () => encode(mnemonic, operands, site));
  }
}

function atLine(line: number, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new Error(`line ${line}: ${error instanceof Error ? error.message : String(error)}`, {
      cause: error,
    });
  }
}

/** Assembles a program into words. Throws at the first mistake, naming its line. */
export function assemble(source: string): number[] {
  const symbols: Symbols = new Map();
  const placed: { line: number; address: number; piece: Piece }[] = [];
  let end = 0;

  source.split(/\r?\n/).forEach((text, index) => {
    const line = index + 1;
    const [, label, mnemonic, rest = ''] = STATEMENT.exec(text) ?? [];
    atLine(line, () => {
      if (label) define(symbols, label, end);
      if (!mnemonic) return;
      const piece = layOut(mnemonic, rest.trim(), end, symbols);
      placed.push({ line, address: end, piece });
      end += piece.size;
    });
  });

  const wordCount = Math.ceil(end / WORD_BYTES);
  const image = new Uint8Array(wordCount * WORD_BYTES);
  for (const { line, address, piece } of placed) atLine(line, () => image.set(piece.bytes(), address));

  const view = new DataView(image.buffer);
  return Array.from({ length: wordCount }, (_, index) => view.getUint32(index * WORD_BYTES, true));
}
