// Values, times and counts as text, and counts read back from what a user types.
import type { SignalInfo } from './design.ts';
import type { Radix } from './project.ts';
import type { Time } from './wave.ts';

function ascii(value: bigint, width: number): string {
  let text = '';
  for (let byte = Math.ceil(width / 8) - 1; byte >= 0; byte--) {
    const code = Number((value >> BigInt(byte * 8)) & 0xffn);
    // Verilog pads a short string with zeros on the left.
    if (code === 0 && text === '' && byte > 0) continue;
    text += code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
  }
  return text;
}

const FORMATTERS: Record<Radix, (value: bigint, width: number) => string> = {
  hex: (value, width) => value.toString(16).padStart(Math.ceil(width / 4), '0'),
  binary: (value, width) => value.toString(2).padStart(width, '0'),
  unsigned: (value) => value.toString(),
  signed: (value, width) => BigInt.asIntN(width, value).toString(),
  ascii,
};

export function formatValue(value: bigint, width: number, radix: Radix): string {
  return FORMATTERS[radix](value, width);
}

/** The declared indices, such as `[7:0]`, or nothing for a plain bit. */
export function formatRange({ width, range }: Pick<SignalInfo, 'width' | 'range'>): string {
  return width === 1 ? '' : `[${range.left}:${range.right}]`;
}

const TIME_UNITS = ['s', 'ms', 'µs', 'ns', 'ps', 'fs'];

/** Exact, in the largest unit that keeps it at 1 or more. A tick is 10^`exponent` seconds. */
export function formatTime(time: Time, exponent: number): string {
  if (time === 0n) return '0 s';
  const magnitude = time.toString().length - 1 + exponent;
  const unit = Math.min(TIME_UNITS.length - 1, Math.max(0, Math.ceil(-magnitude / 3)));
  const decimals = -(exponent + 3 * unit);
  if (decimals <= 0) return `${time * 10n ** BigInt(-decimals)} ${TIME_UNITS[unit]}`;
  const digits = time.toString().padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).replace(/0+$/, '');
  return `${digits.slice(0, -decimals)}${fraction && '.'}${fraction} ${TIME_UNITS[unit]}`;
}

const grouped = new Intl.NumberFormat('en-US');
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function formatCount(count: number | bigint): string {
  return grouped.format(count);
}

/** A count with its noun, such as `1 signal` or `1,024 signals`. */
export function formatQuantity(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatSpeed(cyclesPerSecond: number): string {
  return `${compact.format(cyclesPerSecond).replace('K', 'k').replace('B', 'G')} cycles/s`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return formatQuantity(bytes, 'byte');
  return compact.format(bytes).replace(/[KMBT]$/, (scale) => ` ${{ K: 'k', B: 'G' }[scale] ?? scale}B`);
}

const SUFFIX_EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };

/** Reads `1435228`, `1,435,228`, `1_000`, `20k` or `1.5M`. Undefined unless it is a whole number. */
export function parseCount(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?)([kmg]?)$/.exec(text.toLowerCase().replace(/[\s,_]/g, ''));
  if (!match) return undefined;
  const count = Number(`${match[1]}e${SUFFIX_EXPONENTS[match[2]]}`);
  return Number.isSafeInteger(count) ? count : undefined;
}

/** The last part of a path, on any system. */
export function fileName(path: string): string {
  return path.slice(folderOf(path).length);
}

/** Everything before the file's name, with the final separator. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
