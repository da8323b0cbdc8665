// The text of a `$display`.
import type { Field } from '../netlist/netlist.ts';

const RADIX = { binary: 2, octal: 8, decimal: 10, hex: 16, upperHex: 16, time: 10 };

export interface SizedValue {
  value: bigint;
  width: number;
}

/** `nanoseconds` is what `$time` reads. */
export function formatText(format: (string | Field)[], values: SizedValue[], nanoseconds: number): string {
  let next = 0;
  const time = { value: BigInt(Math.round(nanoseconds)), width: 64 };
  return format
    .map((part) =>
      typeof part === 'string' ? part : field(part, part.style === 'time' ? time : values[next++]),
    )
    .join('');
}

function field({ style, signed, width, padding, justify }: Field, sized: SizedValue): string {
  const value = signed && style === 'decimal' ? BigInt.asIntN(sized.width, sized.value) : sized.value;
  let text = style === 'string' ? characters(value) : value.toString(RADIX[style]);
  if (style === 'upperHex') text = text.toUpperCase();
  if (justify === 'left') return text.padEnd(width, ' ');
  if (value < 0n && padding === '0') return `-${text.slice(1).padStart(width - 1, '0')}`;
  return text.padStart(width, padding);
}

function characters(value: bigint): string {
  let text = '';
  for (let rest = value; rest > 0n; rest >>= 8n) {
    const code = Number(rest & 0xffn);
    if (code !== 0) text = String.fromCharCode(code) + text;
  }
  return text;
}
