// Seeded random numbers that are the same on every machine.

/** Returns a source of numbers from 0 up to, but without, 1. It is Doty-Humphrey's SFC32. */
export function randomSource(seed: number): () => number {
  let [first, second, third, counter] = [0, seed >>> 0, Math.floor(seed / 2 ** 32), 1];
  const next = (): number => {
    const result = (first + second + counter++) | 0;
    [first, second, third] = [
      second ^ (second >>> 9),
      (third + (third << 3)) | 0,
      (((third << 21) | (third >>> 11)) + result) | 0,
    ];
    return result >>> 0;
  };
  for (let round = 0; round < 12; round++) next();
  return () => ((next() >>> 11) * 2 ** 32 + next()) / 2 ** 53;
}

/** `count` of the items, in a random order. */
export function shuffled<Item>(items: readonly Item[], random: () => number, count = items.length): Item[] {
  const pool = [...items];
  for (let index = 0; index < Math.min(count, pool.length - 1); index++) {
    const other = index + Math.floor(random() * (pool.length - index));
    [pool[index], pool[other]] = [pool[other], pool[index]];
  }
  return pool.slice(0, count);
}
