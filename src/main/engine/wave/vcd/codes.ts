// VCD's identifier codes: makes them, and finds the signal that one stands for straight from a file's bytes.

const BASE = 95;
const BEFORE_FIRST = ' '.charCodeAt(0);
/** Codes this short index a table, and the next few lengths are still exact as numbers. */
const TABLE_CHARACTERS = 3;
const NUMBER_CHARACTERS = 8;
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
  for (let position = start; position < end; position++) {
    const digit = bytes[position] - BEFORE_FIRST;
    if (digit >= BASE) fits = false;
    key = key * BASE + digit;
  }
  return fits ? key : bytes.toString('utf8', start, end);
}

export class CodeTable {
  private readonly short = new Int32Array(BASE ** TABLE_CHARACTERS).fill(-1);
  private readonly long = new Map<number | string, number>();

  constructor(codes: readonly string[]) {
    codes.forEach((code, signal) => {
      const bytes = Buffer.from(code);
      const key = keyOf(bytes, 0, bytes.length);
      if (typeof key === 'number' && key < this.short.length) this.short[key] = signal;
      else this.long.set(key, signal);
    });
  }

  /** -1 for a code that was not declared. */
  find(bytes: Buffer, start: number, end: number): number {
    const key = keyOf(bytes, start, end);
    return typeof key === 'number' && key < this.short.length ? this.short[key] : (this.long.get(key) ?? -1);
  }
}
