// Grows the trace network, after Hung and Wilton, "Towards Simulator-like Observability for FPGAs".
//
// Each pin first gets a trunk from a random signal. The paper negotiates these; a flow is quicker, and in narrow
// channels it reaches pins that negotiation loses. Then every signal in turn makes one more connection, aimed at a
// random buffer, and ends it in whichever tree is cheapest to join.
import FlatQueue from 'flatqueue';
import { delayOf } from '../../fabric/device.ts';
import { distance, KIND, NONE, tileBox, type Box } from '../../fabric/graph.ts';
import { randomSource, shuffled } from '../../system/random.ts';
import { share, type Steps } from '../../system/steps.ts';
import type { Frozen } from '../frozen.ts';
import { findDetours } from './detours.ts';
import type { Network } from './network.ts';

export interface DomainPlan {
  signals: number[];
  /** Indices into `Device.memories`. */
  buffers: number[];
}

export interface GrowthOptions {
  domains: DomainPlan[];
  /** By node: 1 if it is taken. What the network takes is marked too. */
  blocked: Uint8Array;
  /** How many trees each signal should join. */
  connectivity: number;
  seed: number;
}

/** In wires: what a tree of twice the mean load costs more, and a path that is one wire too slow. */
const LOAD_COST = 6;
const LATENESS_COST = 0.5;
/** How hard a connection is drawn towards its buffer. */
const AIM = 0.5;
/** A signal that has a tree already gives up on another after so many wires. */
const MOST_VISITS = 60;
const FEW_TREES = 2;

class Forest {
  readonly network: Network;
  /** By node: its tree, the connections through it, and its delay to the root. Trees are known by their roots. */
  private readonly treeOf: Int32Array;
  private readonly occupancy: Int32Array;
  private readonly delayToRoot: Int32Array;
  private readonly onward: Int32Array;
  private readonly domainOf: Int32Array;
  private readonly arrival: Float64Array;
  /** Of the search in hand. */
  private readonly visited: Int32Array;
  private readonly joined: Int32Array;
  private readonly via: Int32Array;
  private readonly cost: Float64Array;
  private readonly queue = new FlatQueue<number>();
  private search = 0;

  private readonly frozen: Frozen;
  private readonly options: GrowthOptions;

  constructor(frozen: Frozen, options: GrowthOptions) {
    const { graph, memories } = frozen.device;
    const count = graph.kind.length;
    [this.frozen, this.options] = [frozen, options];
    this.network = { branches: [], leaves: frozen.sources.map(() => []) };
    [this.treeOf, this.onward] = [0, 1].map(() => new Int32Array(count).fill(NONE));
    [this.occupancy, this.delayToRoot, this.domainOf, this.visited, this.joined, this.via] = Array.from(
      { length: 6 },
      () => new Int32Array(count),
    );
    this.cost = new Float64Array(count);
    this.arrival = frozen.timing.arrival.slice();
    options.domains.forEach(({ buffers }, domain) => {
      for (const pin of buffers.flatMap((buffer) => memories[buffer].data))
        [this.treeOf[pin], this.domainOf[pin]] = [pin, domain];
    });
  }

  /** The path runs from the signal's own wires to a node of a tree, and becomes part of that tree. */
  join(signal: number, path: number[]): void {
    const { device } = this.frozen;
    const { source, target } = device.graph;
    for (const id of path.slice(1).reverse()) {
      this.treeOf[source[id]] = this.treeOf[target[id]];
      this.delayToRoot[source[id]] = this.delayToRoot[target[id]] + delayOf(device, target[id]);
      this.onward[source[id]] = id;
      this.options.blocked[source[id]] = 1;
      this.network.branches.push(id);
    }
    this.network.leaves[signal].push(path[0]);
    for (let id = path[0]; id !== NONE; id = this.onward[target[id]]) this.occupancy[target[id]]++;
  }

  /** The cheapest path to a tree of the domain that the signal is not in yet. */
  pathFor(signal: number, domain: number, aim: Box, meanLoad: number): number[] | undefined {
    const { treeOf, occupancy, visited, joined, via, cost, arrival, queue } = this;
    const { device, timing, carriers } = this.frozen;
    const { graph } = device;
    const { blocked } = this.options;
    const search = ++this.search;
    const leaves = this.network.leaves[signal].filter(
      (leaf) => this.domainOf[treeOf[graph.target[leaf]]] === domain,
    );
    for (const leaf of leaves) joined[treeOf[graph.target[leaf]]] = search;
    let [best, bestCost] = [NONE, Infinity];

    const expand = (node: number): void => {
      for (let id = graph.firstSwitch[node]; id < graph.firstSwitch[node + 1]; id++) {
        const next = graph.target[id];
        const tree = treeOf[next];
        if (tree === NONE) {
          // A spare element is a way out too: of the signal's own cluster or, if it is short of trees, of another.
          const isUseful =
            graph.firstSwitch[next] < graph.firstSwitch[next + 1] &&
            (graph.kind[next] !== KIND.input || leaves.length < FEW_TREES);
          if (!isUseful || blocked[next] || visited[next] === search) continue;
          visited[next] = search;
          via[next] = id;
          arrival[next] = arrival[node] + delayOf(device, next);
          cost[next] =
            cost[node] +
            1 +
            (AIM * (distance(graph, next, aim) - distance(graph, node, aim))) / graph.wireLength;
          queue.push(next, cost[next]);
        } else if (joined[tree] !== search && this.domainOf[tree] === domain) {
          const ready =
            arrival[node] + graph.delay[next] + this.delayToRoot[next] + device.delays.memorySetup;
          // The paper's Eq. 2 makes a busy branch cheap. The other terms keep the trees even, and quick.
          const total =
            cost[node] +
            1 / (1 + occupancy[next]) +
            (LOAD_COST * occupancy[tree]) / meanLoad +
            (LATENESS_COST * Math.max(0, ready - timing.period)) / graph.wireDelay;
          if (total < bestCost) [best, bestCost] = [id, total];
        }
      }
    };
    queue.clear();
    for (const node of carriers[signal]) {
      [via[node], cost[node]] = [NONE, 0];
      expand(node);
    }
    for (let visits = 0; (queue.peekValue() ?? Infinity) < bestCost; visits++) {
      if (visits >= MOST_VISITS && (best !== NONE || leaves.length > 0)) break;
      expand(queue.pop() as number);
    }
    if (best === NONE) return undefined;
    const path: number[] = [];
    for (let id = best; id !== NONE; id = via[graph.source[id]]) path.unshift(id);
    return path;
  }
}

export function* growNetwork(frozen: Frozen, options: GrowthOptions): Steps<Network> {
  const { device, sources, carriers } = frozen;
  const { domains, blocked, connectivity } = options;
  const random = randomSource(options.seed);
  const forest = new Forest(frozen, options);
  for (const [domain, { signals, buffers }] of domains.entries()) {
    const pool = shuffled(signals, random);
    const pins = buffers.flatMap((buffer) => device.memories[buffer].data);
    const search = findDetours(device.graph, {
      carriers: pool.map((signal) => carriers[signal]),
      paths: [],
      pins,
      blocked,
    });
    const trunks = yield* share(search, domain / domains.length / 2, (domain + 1) / domains.length / 2);
    trunks.forEach((path, index) => path && forest.join(pool[index], path));
  }

  const counts = domains.map(() => new Int32Array(sources.length));
  for (let round = 0; round < connectivity; round++) {
    for (const [domain, { signals, buffers }] of domains.entries()) {
      const meanLoad = 1 + ((round + 1) * signals.length) / (buffers.length * device.memoryShape.width);
      for (const signal of shuffled(signals, random)) {
        if (
          counts[domain][signal] < round ||
          forest.network.leaves[signal].length >= connectivity * domains.length
        )
          continue;
        const { x, y, height } = device.memories[buffers[Math.floor(random() * buffers.length)]];
        const path = forest.pathFor(signal, domain, { ...tileBox(x, y), top: y + height - 1 }, meanLoad);
        if (!path) continue;
        forest.join(signal, path);
        counts[domain][signal]++;
      }
      yield (1 + round / connectivity) / 2;
    }
  }
  return forest.network;
}
