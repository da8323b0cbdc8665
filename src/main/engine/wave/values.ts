// How a dump spells its values: digits of nine states, reals and escaped strings.

/** `bits` are digits of up to nine states, most significant first, and may be fewer than the width. */
export type ValueKind = 'bits' | 'real' | 'string';

const REAL_TYPES = new Set(['real', 'realtime', 'real_parameter', 'shortreal']);
const [ZERO, ONE] = Buffer.from('01');
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** The lower-case digit for each byte that is one, and otherwise 0. */
export const DIGITS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const digit = String.fromCharCode(byte).toLowerCase();
  return '01xzuwhl-'.includes(digit) ? digit.charCodeAt(0) : 0;
});

/** The four binary digits of each nibble, as one little-endian word. */
export const NIBBLES = Int32Array.from({ length: 16 }, (_, nibble) =>
  Buffer.from(nibble.toString(2).padStart(4, '0')).readInt32LE(),
);

export function declaredKind(type: string): ValueKind {
  if (REAL_TYPES.has(type)) return 'real';
  return type === 'string' ? 'string' : 'bits';
}

/** Writes exactly `width` lower-case digits at `offset`, extending a short value as VCD does. */
export function extendDigits(
  bytes: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
  width: number,
): void {
  const filler = bytes[start] === ONE ? ZERO : DIGITS[bytes[start]];
  for (let place = 0, source = end - width; place < width; place++, source++)
    target[offset + place] = source < start ? filler : DIGITS[bytes[source]];
}

/** As C's `printf` spells it, with every digit that it needs. */
export function realText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'inf');
}

export function parseReal(text: string): number {
  return Number(text.replace(/inf(inity)?/i, 'Infinity'));
}

/** A VCD string is one word, so it has C's escapes for anything else. */
export function escapeString(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[^!-[\]-~]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`);
}

export function unescapeString(bytes: Buffer): Buffer {
  const text = bytes
    .toString('latin1')
    .replace(
      /\\(?:([0-3][0-7]{2})|x([\da-fA-F]{2})|([abfnrtv\\'"?]))/g,
      (_, ...groups: (string | undefined)[]) => {
        const [octal, hex, letter] = groups;
        if (letter) return ESCAPES[letter] ?? letter;
        return String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex ?? '', 16));
      },
    );
  return Buffer.from(text, 'latin1');
}
