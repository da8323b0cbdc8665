// Packs elements into clusters, greedily: each cluster takes whichever element shares the most with it.
import { NONE } from './graph.ts';
import { readsOf, type Logic, type Net } from './logic.ts';

export interface PackOptions {
  clusterSize: number;
  clusterInputs: number;
  /** Tops clusters up with logic that shares nothing with them, which leaves no element spare. */
  fillsClusters?: boolean;
}

/** A net with more readers says nothing about which of them belong together. */
const MOST_RELATED = 64;

/** Returns the elements of each cluster. */
export function pack(
  { elements, netCount }: Logic,
  { clusterSize, clusterInputs, fillsClusters }: PackOptions,
): number[][] {
  const reads = elements.map((element) => [...new Set(readsOf(element))]);
  const ends = Array.from({ length: netCount }, (): number[] => []);
  elements.forEach(({ output }, index) =>
    new Set([...reads[index], output]).forEach((net) => ends[net].push(index)),
  );
  const seeds = [...elements.keys()].sort((one, other) => reads[other].length - reads[one].length);
  const isPacked = new Uint8Array(elements.length);

  const grow = (seed: number): number[] => {
    const members: number[] = [];
    const [touched, made] = [new Set<Net>(), new Set<Net>()];
    const attraction = new Map<number, number>();
    const newInputs = (index: number): number => {
      const { output } = elements[index];
      return (
        reads[index].filter((net) => !touched.has(net) && net !== output).length - Number(touched.has(output))
      );
    };
    const fits = (index: number): boolean =>
      !isPacked[index] && touched.size - made.size + newInputs(index) <= clusterInputs;
    for (let next = seed; next !== NONE;) {
      members.push(next);
      isPacked[next] = 1;
      if (members.length === clusterSize) break;
      made.add(elements[next].output);
      for (const net of [...reads[next], elements[next].output]) {
        touched.add(net);
        if (ends[net].length > MOST_RELATED) continue;
        // A net with few ends may vanish into the cluster altogether.
        for (const end of ends[net]) attraction.set(end, (attraction.get(end) ?? 0) + 1 / ends[net].length);
      }
      let best = -Infinity;
      next = NONE;
      for (const [candidate, pull] of attraction) {
        if (!fits(candidate)) continue;
        const score = pull / (2 + newInputs(candidate) + 1);
        if (score > best) [best, next] = [score, candidate];
      }
      if (next === NONE && fillsClusters) next = seeds.find(fits) ?? NONE;
    }
    return members;
  };
  return seeds.flatMap((seed) => (isPacked[seed] ? [] : [grow(seed)]));
}
