// Reads a value as a user types it to search for: the way its row shows it, or with a base of its own.
import { DIGIT_BITS, fractionOf, radixOf, type ValueFormat } from './format.ts';
import { fixedBits, floatBits } from './numbers.ts';
import type { WaveValue } from './wave.ts';

const BASE_BITS: Record<string, number> = { b: 1, o: 3, h: 4, x: 4 };

function fitted(value: bigint | undefined, width: number): bigint | undefined {
  if (value === undefined || value >= 1n << BigInt(width) || value < -(1n << BigInt(width - 1)))
    return undefined;
  return BigInt.asUintN(width, value);
}

/** An unknown first digit extends to the left, as in Verilog. */
function fromDigits(digits: string, size: number, width: number): WaveValue | undefined {
  let bits = '';
  for (const digit of digits) {
    const value = parseInt(digit, 2 ** size);
    if (Number.isNaN(value) && !/[xzuwlh]/.test(digit)) return undefined;
    bits += Number.isNaN(value) ? digit.repeat(size) : value.toString(2).padStart(size, '0');
  }
  if (/^[01]+$/.test(bits)) return fitted(BigInt(`0b${bits}`), width);
  if (bits.slice(0, -width).includes('1')) return undefined;
  return bits.padStart(width, bits[0] === '1' ? '0' : bits[0]).slice(-width);
}

/** Undefined if the signal cannot hold it. */
export function parseValue(typed: string, format: ValueFormat): WaveValue | undefined {
  const { width, type, labels = {} } = format;
  if (type === 'string') return typed;
  const text = typed.trim().toLowerCase();
  const named = Object.entries(labels).find(([, label]) => label.toLowerCase() === text);
  if (named) return BigInt(named[0]);

  const radix = radixOf(format);
  const bare = text.replaceAll('_', '');
  if (bare === '') return undefined;
  if (radix === 'ascii' && !bare.startsWith('0x'))
    return fitted(
      new TextEncoder().encode(typed).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
      width,
    );
  // In hexadecimal, `0b1` is three digits.
  const prefix = DIGIT_BITS[radix] === 4 ? /^(?:\d*'([bohd])|0(x))(.+)$/ : /^(?:\d*'([bohd])|0([box]))(.+)$/;
  const [, verilog, plain, digits = bare] = prefix.exec(bare) ?? ([] as (string | undefined)[]);
  const base = verilog ?? plain;
  const size = base ? BASE_BITS[base] : DIGIT_BITS[radix];
  if (/^-\d+$/.test(bare) && size) return fitted(BigInt(bare), width);
  if (size || /^[xzu]$/.test(digits)) return fromDigits(digits, size ?? 1, width);
  if (!base && radix === 'float') {
    const value = Number(digits.replace('inf', 'Infinity'));
    return Number.isNaN(value) ? undefined : floatBits(value, width);
  }
  if (!base && (radix === 'fixed' || radix === 'signedFixed'))
    return fitted(fixedBits(digits, fractionOf(format)), width);
  return /^-?\d+$/.test(digits) ? fitted(BigInt(digits), width) : undefined;
}
