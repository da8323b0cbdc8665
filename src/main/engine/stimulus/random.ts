// Seeded random inputs, as logic. A value depends only on the seed and the cycle, so nothing is logged.
//
// The inputs lie side by side in the order of their ports, the first in the lowest bits. Of the n 64-bit
// words that cover them, word w in cycle c is output number c * n + w of SplitMix64, counting from 0.
import type { Builder } from '../netlist/builder.ts';
import type { NodeId } from '../netlist/netlist.ts';

const INCREMENT = 0x9e3779b97f4a7c15n;
const MULTIPLIERS = [0xbf58476d1ce4e5b9n, 0x94d049bb133111ebn];

export function randomValues(graph: Builder, seed: number, cycle: NodeId, widths: number[]): NodeId[] {
  const constant = (value: bigint | number): NodeId => graph.constant(64, value);
  const times = (word: NodeId, factor: bigint): NodeId => graph.binary('multiply', word, constant(factor));
  const folded = (word: NodeId, places: number): NodeId =>
    graph.xor(word, graph.shift('shiftRight', word, constant(places)));

  const count = Math.ceil(widths.reduce((sum, width) => sum + width, 0) / 64);
  if (count === 0) return [];
  const base = times(cycle, BigInt(count) * INCREMENT);
  const words = Array.from({ length: count }, (_, word) => {
    const state = graph.add(base, constant(BigInt(seed) + BigInt(word + 1) * INCREMENT));
    return folded(times(folded(times(folded(state, 30), MULTIPLIERS[0]), 27), MULTIPLIERS[1]), 31);
  });
  const bits = graph.concat(words);
  let offset = 0;
  return widths.map((width) => graph.slice(bits, (offset += width) - width, width));
}
