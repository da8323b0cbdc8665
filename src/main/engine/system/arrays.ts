// Typed arrays that grow.

type Numbers = Float64Array | Int32Array | Uint32Array | Uint8Array;

/** A copy that is cut short, or filled out with zeros. */
export function resized<T extends Numbers>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array.length > length ? array.subarray(0, length) : array);
  return copy;
}

/** The array itself if it holds `length`, or else a copy with room to spare. */
export function withRoom<T extends Numbers>(array: T, length: number): T {
  return length <= array.length ? array : resized(array, Math.ceil(1.5 * length) + 16);
}
