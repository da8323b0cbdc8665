// Values, times and counts as text, and counts read back from what a user types.
import type { SignalInfo } from './design.ts';
import { fixedText, FLOAT_WIDTHS, floatOf, floatText } from './numbers.ts';
import type { Radix } from './project.ts';
import { disassemble } from './riscv.ts';
import type { Time, Timebase, WaveValue } from './wave.ts';

/** What a row and its signal add to the radix. */
export interface ValueStyle extends Pick<SignalInfo, 'type' | 'labels'> {
  /** Bits after the point. Half of them, unless given. */
  fraction?: number;
}

export interface ValueFormat extends ValueStyle {
  width: number;
  radix: Radix;
}

export function fractionOf({ width, fraction }: Pick<ValueFormat, 'width' | 'fraction'>): number {
  return fraction ?? Math.floor(width / 2);
}

/** A real is always a float, and only some widths can be one. */
export function radixOf({ width, radix, type }: ValueFormat): Radix {
  if (type === 'real') return 'float';
  return radix === 'float' && !FLOAT_WIDTHS.includes(width) ? 'hex' : radix;
}

export const DIGIT_BITS: Partial<Record<Radix, number>> = { binary: 1, octal: 3, hex: 4, name: 4, riscv: 4 };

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

function digits(value: bigint, width: number, bits: number): string {
  return value.toString(2 ** bits).padStart(Math.ceil(width / bits), '0');
}

const FORMATTERS: Record<Radix, (value: bigint, width: number, style: ValueStyle) => string> = {
  hex: (value, width) => digits(value, width, 4),
  octal: (value, width) => digits(value, width, 3),
  binary: (value, width) => digits(value, width, 1),
  unsigned: (value) => value.toString(),
  signed: (value, width) => BigInt.asIntN(width, value).toString(),
  fixed: (value, width, { fraction }) => fixedText(value, fractionOf({ width, fraction })),
  signedFixed: (value, width, { fraction }) =>
    fixedText(BigInt.asIntN(width, value), fractionOf({ width, fraction })),
  float: floatText,
  ascii,
  name: (value, width, { labels }) => labels?.[`${value}`] ?? digits(value, width, 4),
  riscv: (value, width) => disassemble(Number(value & 0xffff_ffffn)) ?? digits(value, width, 4),
};

/** VHDL's weak levels count as the strong ones. */
function numberIn(bits: string): bigint | undefined {
  return /^[01lh]+$/.test(bits) ? BigInt(`0b${bits.replaceAll('l', '0').replaceAll('h', '1')}`) : undefined;
}

/** As in Verilog: the letter if all the bits share it, and a capital if only some are unknown. */
function unknownDigit(bits: string): string {
  if (/^(.)\1*$/.test(bits)) return bits[0];
  return /[xuw-]/.test(bits) ? 'X' : 'Z';
}

function formatLevels(bits: string, format: ValueFormat): string {
  const radix = radixOf(format);
  if (radix === 'binary' || bits.length === 1) return bits;
  const known = numberIn(bits);
  if (known !== undefined) return FORMATTERS[radix](known, format.width, format);
  const size = DIGIT_BITS[radix] ?? bits.length;
  let text = '';
  for (let end = bits.length; end > 0; end -= size) {
    const digit = bits.slice(Math.max(0, end - size), end);
    text = (numberIn(digit)?.toString(16) ?? unknownDigit(digit)) + text;
  }
  return text;
}

export function formatValue(value: WaveValue, width: number, radix: Radix, style: ValueStyle = {}): string {
  const format = { width, radix, type: style.type, labels: style.labels, fraction: style.fraction };
  if (typeof value === 'bigint') return FORMATTERS[radixOf(format)](value, width, style);
  return style.type === 'string' || style.type === 'real' ? value : formatLevels(value, format);
}

/** Where a value lies in a plot. */
export function magnitudeOf(value: bigint, format: ValueFormat): number {
  const radix = radixOf(format);
  if (radix === 'float') return floatOf(value, format.width);
  const whole = Number(radix.startsWith('signed') ? BigInt.asIntN(format.width, value) : value);
  return radix === 'fixed' || radix === 'signedFixed' ? whole / 2 ** fractionOf(format) : whole;
}

/** The declared indices, such as `[7:0]`, or nothing for a plain bit. */
export function formatRange({ width, range }: Pick<SignalInfo, 'width' | 'range'>): string {
  return width === 1 ? '' : `[${range.left}:${range.right}]`;
}

const TIME_UNITS = ['s', 'ms', 'µs', 'ns', 'ps', 'fs'];

/** Exact, in the largest unit that keeps it at 1 or more. A tick is 10^`exponent` seconds. */
export function formatTime(time: Time, exponent: number): string {
  if (time === 0n) return '0 s';
  if (time < 0n) return `-${formatTime(-time, exponent)}`;
  const magnitude = time.toString().length - 1 + exponent;
  const unit = Math.min(TIME_UNITS.length - 1, Math.max(0, Math.ceil(-magnitude / 3)));
  const decimals = -(exponent + 3 * unit);
  if (decimals <= 0) return `${time * 10n ** BigInt(-decimals)} ${TIME_UNITS[unit]}`;
  const digits = time.toString().padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).replace(/0+$/, '');
  return `${digits.slice(0, -decimals)}${fraction && '.'}${fraction} ${TIME_UNITS[unit]}`;
}

/** Of a length of time. */
export function formatTicks(time: Time, { exponent, factor = 1 }: Timebase): string {
  return formatTime(time * BigInt(factor), exponent);
}

export function formatMoment(time: Time, timebase: Timebase): string {
  return formatTicks(time + (timebase.zero ?? 0n), timebase);
}

const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz', 'THz'];

/** Of something that repeats every `period` ticks, to five digits. */
export function formatFrequency(period: Time, { exponent, factor = 1 }: Timebase): string {
  const hertz = Number((10 ** -exponent / (Number(period) * factor)).toPrecision(5));
  const unit = Math.max(0, Math.min(FREQUENCY_UNITS.length - 1, Math.floor(Math.log10(hertz) / 3)));
  return `${Number((hertz / 1000 ** unit).toPrecision(5))} ${FREQUENCY_UNITS[unit]}`;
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
