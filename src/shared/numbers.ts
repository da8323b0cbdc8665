// Bits read as fixed-point and floating-point numbers.

const scratch = new DataView(new ArrayBuffer(8));

export const FLOAT_WIDTHS = [16, 32, 64];

/** IEEE 754, of one of `FLOAT_WIDTHS`. */
export function floatOf(bits: bigint, width: number): number {
  if (width > 16) {
    scratch.setBigUint64(0, bits);
    return width === 64 ? scratch.getFloat64(0) : scratch.getFloat32(4);
  }
  const half = Number(bits);
  const [sign, exponent, mantissa] = [half >> 15 ? -1 : 1, (half >> 10) & 31, half & 1023];
  if (exponent === 31) return mantissa ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + mantissa : 2 * mantissa) * 2 ** (exponent - 25);
}

/** The nearest float of that width. */
export function floatBits(value: number, width: number): bigint {
  if (width > 16) {
    if (width === 64) scratch.setFloat64(0, value);
    else scratch.setFloat32(0, value);
    return scratch.getBigUint64(0) >> BigInt(64 - width);
  }
  const size = Math.abs(value);
  const exponent = Math.max(-14, Math.min(16, Math.floor(Math.log2(size))));
  const magnitude = Math.min(0x7c00, (exponent + 14) * 1024 + Math.round(size * 2 ** (10 - exponent)));
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  return Number.isNaN(value) ? 0x7e00n : BigInt(sign + magnitude);
}

/** With the fewest digits that give the same bits back. */
export function floatText(bits: bigint, width: number): string {
  const value = floatOf(bits, width);
  if (Object.is(value, -0)) return '-0';
  if (!Number.isFinite(value)) return `${value}`.replace('Infinity', 'inf');
  for (let digits = 1; width < 64 && digits < 10; digits++) {
    const short = Number(value.toPrecision(digits));
    if (floatBits(short, width) === bits) return `${short}`;
  }
  return `${value}`;
}

/** Exact: a binary fraction has as many decimal places as bits. */
export function fixedText(value: bigint, fraction: number): string {
  const size = value < 0n ? -value : value;
  const digits = (size * 5n ** BigInt(fraction)).toString().padStart(fraction + 1, '0');
  const point = digits.length - fraction;
  const decimals = digits.slice(point).replace(/0+$/, '');
  return `${value < 0n ? '-' : ''}${digits.slice(0, point)}${decimals && '.'}${decimals}`;
}

/** The nearest fixed-point value to a decimal such as `-1.25`, or undefined for other text. */
export function fixedBits(text: string, fraction: number): bigint | undefined {
  const match = /^(-?)(\d+)(?:\.(\d*))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole, decimals = ''] = match;
  const scale = 10n ** BigInt(decimals.length);
  const size = ((BigInt(whole + decimals) << BigInt(fraction)) + scale / 2n) / scale;
  return sign ? -size : size;
}
