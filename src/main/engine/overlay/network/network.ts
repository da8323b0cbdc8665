// The trace network: disjoint trees of spare wires, each rooted at a pin of a trace buffer. A signal is a leaf of
// several. None of it is switched on until a signal is selected, and then only that signal's path.
import { NONE, type RoutingGraph } from '../../fabric/graph.ts';
import type { Reach } from './matching.ts';

export interface Network {
  /** The switches of the trees, each towards its root. */
  branches: number[];
  /** By signal: the switches by which it joins a tree, in the order that they were made. */
  leaves: number[][];
}

export interface Trees {
  /** The switches from the user's wires to a pin, by one leaf. */
  pathOf(leaf: number): number[];
  /** The pin that a node of a tree leads to. */
  rootOf(node: number): number;
}

export function openNetwork({ source, target, kind }: RoutingGraph, { branches }: Network): Trees {
  const onward = new Int32Array(kind.length).fill(NONE);
  for (const id of branches) onward[source[id]] = id;
  return {
    pathOf(leaf) {
      const path = [leaf];
      for (let id = onward[target[leaf]]; id !== NONE; id = onward[target[id]]) path.push(id);
      return path;
    },
    rootOf(start) {
      let node = start;
      while (onward[node] !== NONE) node = target[onward[node]];
      return node;
    },
  };
}

/** Which of some pins each signal reaches, and by which leaf. */
export function reachOf(
  graph: RoutingGraph,
  network: Network,
  trees: Trees,
  pinNodes: number[],
): Reach & { leaves: Int32Array } {
  const numbers = new Map(pinNodes.map((node, pin) => [node, pin]));
  const [first, pins, leaves]: number[][] = [[0], [], []];
  for (const own of network.leaves) {
    for (const leaf of own) {
      const pin = numbers.get(trees.rootOf(graph.target[leaf]));
      if (pin === undefined) continue;
      pins.push(pin);
      leaves.push(leaf);
    }
    first.push(pins.length);
  }
  return {
    first: new Int32Array(first),
    pins: new Int32Array(pins),
    leaves: new Int32Array(leaves),
    pinCount: pinNodes.length,
  };
}
