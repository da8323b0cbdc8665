// The unit of a dump's times, in the forms that VCD, FST and people need.
import { TIME_UNITS, type Definitions } from './vcd/definitions.ts';

export type Timescale = Definitions['timescale'];

/** `factor` times 10^exponent seconds, as a count of one of VCD's units. */
export function timescaleOf(exponent: number, factor = 1): Timescale {
  const unit = Math.max(-3 * (TIME_UNITS.length - 1), Math.min(0, 3 * Math.floor(exponent / 3)));
  return { count: Number(`${factor}e${exponent - unit}`), exponent: unit };
}

/** The same length as `factor` times 10^exponent seconds, with the least whole factor. */
export function wholeTimescale({ count, exponent }: Timescale): { factor: bigint; exponent: number } {
  const [mantissa, power] = count.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  return { factor: BigInt(digits), exponent: exponent + Number(power) - (digits.length - 1) };
}

/** The same length as a whole number of the largest possible unit, no larger than the file's own. */
export function inWholeUnits(timescale: Timescale): { count: bigint; unit: string } {
  const { factor, exponent } = wholeTimescale(timescale);
  const unit = timescaleOf(Math.min(exponent, timescale.exponent)).exponent;
  return {
    count: factor * 10n ** BigInt(Math.max(0, exponent - unit)),
    unit: TIME_UNITS[Math.abs(unit / 3)],
  };
}

/** Such as `10ns`. */
export function timescaleText(timescale: Timescale): string {
  const { count, unit } = inWholeUnits(timescale);
  return `${count}${unit}`;
}

/** A time in a unit that is `factor` times shorter. Beyond 2^53 it is a BigInt. */
export function scaleTime(time: number | bigint, factor: bigint): number | bigint {
  if (factor === 1n) return time;
  const scaled = Number(time) * Number(factor);
  return scaled <= Number.MAX_SAFE_INTEGER ? scaled : BigInt(time) * factor;
}

/** As a listener takes it: a number, unless it is beyond 2^53. */
export function narrow(time: number | bigint): number | bigint {
  return time <= Number.MAX_SAFE_INTEGER ? Number(time) : time;
}

const TIME = /^(\d+)(?:\.(\d+))? ?([munpfaz]?s)?$/;

/** Reads `120`, which counts the file's own units, or `1.5us`, which is rounded down to them. */
export function parseTime(text: string, timescale: Timescale): bigint | undefined {
  const [, whole, fraction = '', unit]: (string | undefined)[] =
    TIME.exec(text.replace(/[_,]/g, '').replace('µ', 'u')) ?? [];
  if (whole === undefined || (unit === undefined && fraction !== '')) return undefined;
  if (unit === undefined) return BigInt(whole);
  const { factor, exponent } = wholeTimescale(timescale);
  const shift = -3 * TIME_UNITS.indexOf(unit) - fraction.length - exponent;
  return (
    (BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, shift))) /
    (factor * 10n ** BigInt(Math.max(0, -shift)))
  );
}
