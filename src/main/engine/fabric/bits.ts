// A device's configuration: its bits, packed from the least significant up. All are 0 in a blank device.

export type Bits = Uint32Array;

export const blankBits = (count: number): Bits => new Uint32Array(Math.ceil(count / 32));

/** A view of the same memory. */
export const bytesOf = (bits: Bits): Buffer => Buffer.from(bits.buffer, bits.byteOffset, bits.byteLength);

export function bitsOfBytes(bytes: Uint8Array): Bits {
  const bits = blankBits(8 * bytes.length);
  bytesOf(bits).set(bytes);
  return bits;
}

export const bitAt = (bits: Bits, index: number): number => (bits[index >>> 5] >>> (index & 31)) & 1;

export function flipBit(bits: Bits, index: number): void {
  bits[index >>> 5] ^= 1 << (index & 31);
}

export function setBit(bits: Bits, index: number, value: number): void {
  if (bitAt(bits, index) !== value) flipBit(bits, index);
}

export function readField(bits: Bits, first: number, width: number): bigint {
  let value = 0n;
  for (let word = (first + width - 1) >>> 5; word >= first >>> 5; word--)
    value = (value << 32n) | BigInt(bits[word]);
  return BigInt.asUintN(width, value >> BigInt(first & 31));
}

export function writeField(bits: Bits, first: number, width: number, value: bigint): void {
  for (let done = 0; done < width; done += 32) {
    const word = Number(BigInt.asUintN(32, value >> BigInt(done)));
    for (let bit = 0; bit < Math.min(32, width - done); bit++)
      setBit(bits, first + done + bit, (word >>> bit) & 1);
  }
}

/** The bits that are 1, in order, from `first` up to but without `end`. */
export function onesIn(bits: Bits, first = 0, end = 32 * bits.length): number[] {
  const ones: number[] = [];
  for (let word = first >>> 5; 32 * word < end; word++) {
    for (let rest = bits[word] | 0; rest !== 0; rest &= rest - 1) {
      const index = 32 * word + 31 - Math.clz32(rest & -rest);
      if (index >= first && index < end) ones.push(index);
    }
  }
  return ones;
}

/** A 1 wherever two configurations differ. */
export function changeOf(one: Bits, other: Bits): Bits {
  const change = new Uint32Array(one.length);
  for (let word = 0; word < one.length; word++) change[word] = one[word] ^ other[word];
  return change;
}
