// VCD's identifier codes: makes them, and finds the signal that one stands for straight from a file's bytes.

const BASE = 128;
/** Codes this short index a table, and the next few lengths are still exact as numbers. */
const TABLE_CHARACTERS = 3;
const NUMBER_CHARACTERS = 7;
const FIRST_CODE = '!'.charCodeAt(0);
const CODE_CHARACTERS = 94;

export function identifierCode(index: number): string {
  const character = String.fromCharCode(FIRST_CODE + (index % CODE_CHARACTERS));
  return index < CODE_CHARACTERS
    ? character
    : character + identifierCode(Math.floor(index / CODE_CHARACTERS) - 1);
}

/** A small number for a short, printable code, and otherwise its text. */
function keyOf(bytes: Buffer, start: number, end: number): number | string {
  let key = 0;
  let fits = end - start <= NUMBER_CHARACTERS;
  for (let position = end - 1; position >= start; position--) {
    if (bytes[position] >= BASE) fits = false;
    key = key * BASE + bytes[position];
  }
  return fits ? key : bytes.toString('utf8', start, end);
}

export class CodeTable {
  /** Each signal plus one, so that the pages which no code uses take no memory. */
  private readonly short = new Int32Array(BASE ** TABLE_CHARACTERS);
  private readonly long = new Map<number | string, number>();

  constructor(codes: readonly string[]) {
    codes.forEach((code, signal) => {
      const bytes = Buffer.from(code);
      const key = keyOf(bytes, 0, bytes.length);
      if (typeof key === 'number' && key < this.short.length) this.short[key] = signal + 1;
      else this.long.set(key, signal);
    });
  }

  /** -1 for a code that was not declared. */
  find(bytes: Buffer, start: number, end: number): number {
    const key = keyOf(bytes, start, end);
    return typeof key === 'number' && key < this.short.length
      ? this.short[key] - 1
      : (this.long.get(key) ?? -1);
  }

  /** The same, for a code of up to three ASCII characters in a little-endian word. */
  findShort(code: number): number {
    return this.short[(code & 0x7f) | ((code >> 1) & 0x3f80) | ((code >> 2) & 0x1fc000)] - 1;
  }
}
