// Parses VCD text from blocks of bytes. Values are handed on in place, so a change allocates nothing.
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { cutOffWarning } from '../file-bytes.ts';
import { unescapeString, type ValueKind } from '../values.ts';
import { CodeTable } from './codes.ts';
import { DefinitionReader, type Definitions } from './definitions.ts';

export type { ValueKind };

export interface DumpListener {
  /** Never earlier than the last. A time beyond 2^53 is a BigInt. Changes before any time are at 0. */
  time(time: number | bigint): void;
  /** The bytes are only valid during the call. A real is in decimal, and a string has no escapes left. */
  change(signal: number, kind: ValueKind, bytes: Buffer, start: number, end: number): void;
  /** If given, it may be called in place of `change` for up to 64 bits that are all 0 or 1. */
  number?(signal: number, low: number, high: number): void;
  /** `$dumpoff`: nothing is recorded from now until the changes that follow a `$dumpon`. */
  suspend?(): void;
  /** `$dumpon`. */
  resume?(): void;
}

interface Body {
  listener: DumpListener;
  codes: CodeTable;
}

const [NEWLINE, RETURN, SPACE, HASH, DOLLAR, ZERO, VECTOR] = Buffer.from('\n\r #$0b');
const LONGEST_PLAIN_LINE = 96;
const EXACT_DIGITS = 15;
const QUOTED_CHARACTERS = 30;
/** Commands whose contents are ordinary changes. */
const BRACKETS = new Set(['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end']);

function byteTable<T>(entries: Record<string, T>): (T | undefined)[] {
  const table = new Array<T | undefined>(256).fill(undefined);
  for (const [letters, value] of Object.entries(entries))
    for (const byte of Buffer.from(letters + letters.toUpperCase())) table[byte] = value;
  return table;
}

const IS_DIGIT = Uint8Array.from(byteTable({ '01xzuwhl-': 1 }), (entry) => entry ?? 0);
const PREFIXED = byteTable<ValueKind>({ b: 'bits', r: 'real', s: 'string' });

export class VcdParser {
  private readonly file: string;
  private readonly begin: (definitions: Definitions) => DumpListener;
  private readonly header = new DefinitionReader();
  private body?: Body;
  /** A command whose `$end` has not come yet. */
  private command?: { keyword: string; words: string[]; line: number };
  private line = 1;
  private now: number | bigint = 0;

  constructor(file: string, begin: (definitions: Definitions) => DumpListener) {
    this.file = file;
    this.begin = begin;
  }

  /** Returns how many bytes it used. The rest, an unfinished statement, must open the next block. */
  parse(bytes: Buffer): number {
    const { length } = bytes;
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    for (let position = 0; ;) {
      for (; position < length && bytes[position] <= SPACE; position++)
        if (bytes[position] === NEWLINE) this.line++;
      if (this.body?.listener.number && !this.command) {
        const end = this.parseNumbers(bytes, view, position, this.body);
        if (end > position) {
          position = end;
          continue;
        }
      }
      const start = position;
      while (position < length && bytes[position] > SPACE) position++;
      if (position === length) return start;

      const first = bytes[start];
      const { body } = this;
      if (!body || this.command || first === DOLLAR) this.word(bytes.toString('utf8', start, position));
      else if (first === HASH) body.listener.time(this.time(bytes, start + 1, position));
      else if (IS_DIGIT[first] && position > start + 1)
        body.listener.change(
          this.signal(body.codes, bytes, start + 1, position),
          'bits',
          bytes,
          start,
          start + 1,
        );
      else {
        const kind = IS_DIGIT[first] ? 'bits' : PREFIXED[first];
        const [valueStart, valueEnd] = [IS_DIGIT[first] ? start : start + 1, position];
        if (!kind || (kind === 'bits' && !allDigits(bytes, valueStart, valueEnd)))
          throw this.mistake(`${quote(bytes, start, valueEnd)} is not a time or a value`);
        let lines = 0;
        for (; position < length && bytes[position] <= SPACE; position++)
          if (bytes[position] === NEWLINE) lines++;
        const code = position;
        while (position < length && bytes[position] > SPACE) position++;
        if (position === length) return start;
        const signal = this.signal(body.codes, bytes, code, position);
        if (kind === 'string') {
          const text = unescapeString(bytes.subarray(valueStart, valueEnd));
          body.listener.change(signal, kind, text, 0, text.length);
        } else body.listener.change(signal, kind, bytes, valueStart, valueEnd);
        this.line += lines;
      }
    }
  }

  /**
   * Nearly every line is a plain time or a two-state change. Reads those in one pass, and stops at any other.
   * Lengths are found by arithmetic on four bytes at once, because a processor cannot predict a loop over them.
   */
  private parseNumbers(bytes: Buffer, view: DataView, start: number, { listener, codes }: Body): number {
    const limit = bytes.length - LONGEST_PLAIN_LINE;
    let line = start;
    while (line < limit) {
      const first = bytes[line];
      let position = line + 1;
      let low = first & 1;
      let high = 0;
      if (first === VECTOR) {
        low = 0;
        while (position <= line + 65) {
          const digits = view.getInt32(position);
          // The product gathers the lowest bit of each byte in its top byte.
          const bits = Math.imul(digits & 0x01010101, 0x01020408) >>> 24;
          const others = (digits & ~0x01010101) ^ 0x30303030;
          if (others === 0) {
            high = (high << 4) | (low >>> 28);
            low = (low << 4) | bits;
            position += 4;
            continue;
          }
          const count = Math.clz32(others) >>> 3;
          high = (high << count) | ((low >>> 1) >>> (31 - count));
          low = (low << count) | (bits >>> (4 - count));
          position += count;
          break;
        }
        if (position === line + 1 || position > line + 65 || bytes[position++] !== SPACE) break;
      } else if (first !== HASH && (first & ~1) !== ZERO) break;

      if (first !== HASH) {
        const characters = view.getInt32(position, true);
        // The top bit of each byte that is not printable ASCII. Only the first is sure to be right.
        const stops = ((characters - 0x21212121) | characters) & 0x80808080;
        const length = (31 - Math.clz32(stops & ~((stops - 1) | 0))) >> 3;
        const signal = stops === 0 ? -1 : codes.findShort(characters & ~(-1 << (8 * length)));
        if (signal >= 0 && bytes[position + length] === NEWLINE) {
          listener.number?.(signal, low, high);
          this.line++;
          line = position + length + 1;
          continue;
        }
      }
      const word = position;
      while (bytes[position] > SPACE && position < line + LONGEST_PLAIN_LINE - 2) position++;
      const end = bytes[position] === RETURN ? position + 1 : position;
      if (position === word || bytes[end] !== NEWLINE) break;
      if (first === HASH) listener.time(this.time(bytes, word, position));
      else listener.number?.(this.signal(codes, bytes, word, position), low, high);
      this.line++;
      line = end + 1;
    }
    return line;
  }

  /** Takes the bytes that the last block left over. */
  finish(rest: Buffer): Problem[] {
    const { file, line } = this;
    const whole = rest.length === 0 || this.parseLast(rest);
    if (!this.body) {
      const cause =
        this.header.definitions.codes.length > 0 ? 'it ends within its declarations' : 'it declares nothing';
      throw this.mistake(`this is not a whole VCD file: ${cause}`);
    }
    return whole && !this.command ? [] : [cutOffWarning(file, line)];
  }

  /** A last statement without a line end counts only if it cannot be the start of another. */
  private parseLast(rest: Buffer): boolean {
    const words = rest.toString().trim().split(/\s+/);
    const code = words.at(1) ?? (IS_DIGIT[rest[0]] ? words[0].slice(1) : undefined);
    const isPrefix = (other: string): boolean => other !== code && other.startsWith(code as string);
    if (this.body && code !== undefined && this.header.definitions.codes.some(isPrefix)) return false;
    try {
      return this.parse(Buffer.concat([rest, Buffer.of(SPACE)])) > rest.length;
    } catch (error) {
      if (this.body && error instanceof InputError) return false;
      throw error;
    }
  }

  private word(word: string): void {
    // Migen has left out $enddefinitions.
    if (word === '$dumpvars' && !this.command && this.header.definitions.codes.length > 0) this.openBody();
    const { command, body } = this;
    if (!command) {
      if (word === '$dumpoff') body?.listener.suspend?.();
      if (word === '$dumpon') body?.listener.resume?.();
      if (body && BRACKETS.has(word)) return;
      if (!word.startsWith('$'))
        throw this.mistake(`expected a VCD keyword such as $scope, not ${quote(Buffer.from(word))}`);
      if (word !== '$end') this.command = { keyword: word, words: [], line: this.line };
    } else if (word !== '$end') {
      command.words.push(word);
    } else {
      this.command = undefined;
      if (body) return;
      const cause = this.header.command(command.keyword, command.words);
      if (cause) throw this.mistake(cause, command.line);
      if (command.keyword === '$enddefinitions') this.openBody();
    }
  }

  private openBody(): void {
    const { definitions } = this.header;
    this.body ??= { codes: new CodeTable(definitions.codes), listener: this.begin(definitions) };
  }

  private time(bytes: Buffer, start: number, end: number): number | bigint {
    let plain = end > start && end - start <= EXACT_DIGITS;
    let sum = 0;
    for (let position = start; position < end; position++) {
      const digit = bytes[position] - ZERO;
      if (digit < 0 || digit > 9) plain = false;
      sum = 10 * sum + digit;
    }
    let time: number | bigint = sum;
    if (!plain) {
      // Migen writes times such as 3.0.
      const digits = /^(\d+)(\.\d*)?$/.exec(bytes.toString('latin1', start, end))?.[1];
      if (!digits) throw this.mistake(`${quote(bytes, start - 1, end)} is not a time`);
      time = Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
    }
    if (time < this.now) throw this.mistake(`time runs backwards, from #${this.now} to #${time}`);
    return (this.now = time);
  }

  private signal(codes: CodeTable, bytes: Buffer, start: number, end: number): number {
    const signal = codes.find(bytes, start, end);
    if (signal < 0) throw this.mistake(`no $var declares the code ${quote(bytes, start, end)}`);
    return signal;
  }

  private mistake(cause: string, line = this.line): InputError {
    return new InputError(cause, { file: this.file, line });
  }
}

function allDigits(bytes: Buffer, start: number, end: number): boolean {
  let all = 1;
  for (let position = start; position < end; position++) all &= IS_DIGIT[bytes[position]];
  return all === 1 && end > start;
}

function quote(bytes: Buffer, start = 0, end = bytes.length): string {
  return JSON.stringify(bytes.toString('utf8', start, Math.min(end, start + QUOTED_CHARACTERS)));
}
