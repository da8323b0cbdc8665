// Numbers as users write them: `12`, `0x1f`, `0b101`, `8'hff`, `4'sb1x0?` and `'1`.

/** The widest value that a user may spell out or put together. */
export const MAX_WIDTH = 65_536;

const UNSIZED_WIDTH = 32;

export interface Literal {
  width: number;
  sized: boolean;
  signed: boolean;
  value: bigint;
  /** The bits written as x, z or ?. They are 0 in `value`. */
  ignored: bigint;
  /** Whether the top bit fills any wider context, as in `'1` and `'hx`. */
  fills: boolean;
}

const BASES = {
  b: { name: 'binary', prefix: '0b', bits: 1, stranger: /[^01xz?]/ },
  o: { name: 'octal', prefix: '0o', bits: 3, stranger: /[^0-7xz?]/ },
  d: { name: 'decimal', prefix: '', bits: 0, stranger: /[^0-9]/ },
  h: { name: 'hexadecimal', prefix: '0x', bits: 4, stranger: /[^0-9a-fxz?]/ },
};
type Base = (typeof BASES)[keyof typeof BASES];

export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);

function fromDigits(base: Base, digits: string, size: number | undefined, signed: boolean): Literal | string {
  if (digits === '') return `this ${base.name} number has no digits`;
  if (/^[xz?]$/.test(digits)) base = BASES.b;
  const stranger = base.stranger.exec(digits);
  if (stranger) return `${JSON.stringify(stranger[0])} is not a digit of ${base.name} numbers`;
  if (digits.length > MAX_WIDTH) return `a number may have at most ${MAX_WIDTH} bits`;

  const value = BigInt(base.prefix + digits.replace(/[xz?]/g, '0'));
  const fullDigit = ones(base.bits).toString(16);
  let ignored = BigInt(
    base.prefix + digits.replace(/./g, (digit) => (/[xz?]/.test(digit) ? fullDigit : '0')),
  );
  const signBit = signed && base === BASES.d ? 1 : 0;
  const width = size ?? Math.max(UNSIZED_WIDTH, bitLength(value | ignored) + signBit);
  if (width < 1 || width > MAX_WIDTH) return `a number must have from 1 to ${MAX_WIDTH} bits`;
  if (bitLength(value) > width) return `this number needs ${bitLength(value)} bits, but its size is ${width}`;

  const leadingIgnored = /^[xz?]/.test(digits);
  if (leadingIgnored) ignored |= -1n << BigInt(digits.length * base.bits);
  const sized = size !== undefined;
  return { width, sized, signed, value, ignored: ignored & ones(width), fills: leadingIgnored && !sized };
}

/** The literal, or why the text is not one. */
export function parseLiteral(text: string): Literal | string {
  const plain = text.toLowerCase().replaceAll('_', '');
  if (/^'[01xz]$/.test(plain)) {
    const [value, ignored] = [BigInt(plain === "'1"), BigInt(/[xz]/.test(plain))];
    return { width: 1, sized: false, signed: false, value, ignored, fills: true };
  }
  const based = /^(\d*)\s*'(s?)([bodh])\s*(.*)$/s.exec(plain);
  if (based) {
    const [, size, sign, base, digits] = based;
    return fromDigits(BASES[base as keyof typeof BASES], digits, size ? +size : undefined, sign === 's');
  }
  if (plain.includes("'")) return `expected a base after the apostrophe: b, o, d or h, as in 8'hff`;
  const prefixed = Object.values(BASES).find(({ prefix }) => prefix !== '' && plain.startsWith(prefix));
  if (prefixed) return fromDigits(prefixed, plain.slice(2), undefined, false);
  if (/^\d+$/.test(plain)) return fromDigits(BASES.d, plain, undefined, true);
  if (/^[\da-f]+$/.test(plain)) return `"${text}" is not a decimal number; for hexadecimal, write 0x${text}`;
  return `${JSON.stringify(text)} is not a whole number such as 12, 0x1f, 0b101 or 8'hff`;
}
