// Sets the concentrator of overscope_concentrator.v, so that the chosen probes come out side by side and in order.

/** Each word is as the settings of its module. */
export interface Routing {
  /** By block, the controls of its butterfly. */
  swaps: bigint[];
  choices: bigint;
}

/** `chosen` ascend, and are no more than `width`. Stage s gives a probe bit s of its place, and no two collide. */
export function route(chosen: number[], width: number, blocks: number): Routing {
  const pairs = width / 2;
  const routing: Routing = { swaps: new Array<bigint>(blocks).fill(0n), choices: 0n };
  chosen.forEach((probe, place) => {
    const block = Math.floor(probe / width);
    for (let at = probe % width, distance = 1, first = 0; distance < width; distance *= 2, first += pairs) {
      if (((at ^ place) & distance) === 0) continue;
      const lower = at & ~distance;
      routing.swaps[block] |= 1n << BigInt(first + (lower < pairs ? lower : lower - pairs + distance));
      at ^= distance;
    }
    for (let level = 0; block >> level > 0; level++)
      routing.choices |= BigInt((block >> level) & 1) << BigInt(level * width + place);
  });
  return routing;
}
