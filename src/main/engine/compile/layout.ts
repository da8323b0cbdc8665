// Where values live in WebAssembly memory. Every address is a constant in the generated code.
//
// A value of up to 64 bits takes 1, 2, 4 or 8 bytes, and a wider one takes whole 64-bit limbs. All are
// little-endian, and their unused high bits are 0.
import { InputError } from '../../../shared/problem.ts';

export const LIMB_BITS = 64;
export const LIMB_BYTES = 8;

/** Below 2^31, so that addresses stay positive in JavaScript's 32-bit operators. */
const MOST_BYTES = 2 ** 31 - 2 ** 24;

export interface Slot {
  address: number;
  width: number;
}

export function bytesFor(width: number): number {
  return width <= 8 ? 1 : width <= 16 ? 2 : width <= 32 ? 4 : LIMB_BYTES * Math.ceil(width / LIMB_BITS);
}

export class Allocator {
  end: number;

  constructor(start: number) {
    this.end = start;
  }

  /** The address of `count` values in a row. */
  allocate(width: number, count = 1): number {
    const bytes = bytesFor(width);
    const alignment = Math.min(bytes, LIMB_BYTES);
    const address = Math.ceil(this.end / alignment) * alignment;
    this.end = address + bytes * count;
    if (this.end > MOST_BYTES) throw new InputError('the registers and memories need more than 2 GB');
    return address;
  }
}

export function readSlot(view: DataView, { address, width }: Slot): bigint {
  if (width <= 8) return BigInt(view.getUint8(address));
  if (width <= 16) return BigInt(view.getUint16(address, true));
  if (width <= 32) return BigInt(view.getUint32(address, true));
  let value = 0n;
  for (let offset = bytesFor(width) - LIMB_BYTES; offset >= 0; offset -= LIMB_BYTES) {
    value = (value << 64n) | view.getBigUint64(address + offset, true);
  }
  // A short top limb is stored in fewer bytes, and a probe may have left something in the others.
  return BigInt.asUintN(width, value);
}

/** The value must fit the slot. */
export function writeSlot(view: DataView, { address, width }: Slot, value: bigint): void {
  if (width <= 8) return view.setUint8(address, Number(value));
  if (width <= 16) return view.setUint16(address, Number(value), true);
  if (width <= 32) return view.setUint32(address, Number(value), true);
  for (let offset = 0; offset < bytesFor(width); offset += LIMB_BYTES) {
    view.setBigUint64(address + offset, BigInt.asUintN(64, value >> BigInt(8 * offset)), true);
  }
}

/** A 64-bit count or time, which never passes 2^53, without the cost of a BigInt. */
export function readNumber(view: DataView, address: number): number {
  return view.getUint32(address, true) + view.getUint32(address + 4, true) * 2 ** 32;
}

export function writeNumber(view: DataView, address: number, value: number): void {
  view.setUint32(address, value >>> 0, true);
  view.setUint32(address + 4, Math.floor(value / 2 ** 32), true);
}
