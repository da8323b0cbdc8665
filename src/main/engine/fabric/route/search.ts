// Finds the cheapest path from a net to one more sink, by A* over the routing graph.
import FlatQueue from 'flatqueue';
import { distance, KIND, NONE, type Box, type RoutingGraph } from '../graph.ts';

export interface Query {
  /** Nodes to start from, and what each has cost already. */
  starts: number[];
  startCosts: number[];
  /** Any one of these will do. `goal` is their box. */
  targets: readonly number[];
  goal: Box;
  /** From 0, to mind only congestion, up to 1, to mind only delay. */
  criticality: number;
  /** The path keeps to nodes that touch this. */
  within?: Box;
  /** Whether it may pass through spare LUTs. */
  throughLuts: boolean;
}

/** Above 1, a search is far quicker, and its path only a little worse. */
const HASTE = 1.3;
/** By kind of node. An output is entered only through a LUT. */
const BASE_COST = [3, 1, 1, 0.6, 0.3];

export class PathSearch {
  /** By node: how many nets are on it, and how much it has been fought over. */
  readonly users: Int32Array;
  readonly history: Float32Array;
  /** What each other net on a node adds to its cost. */
  pressure = 0.5;

  private readonly graph: RoutingGraph;
  private readonly blocked: Uint8Array;
  private readonly cost: Float64Array;
  private readonly via: Int32Array;
  /** By node: the last search that reached it, that finished with it, and that wanted it. */
  private readonly reached: Int32Array;
  private readonly settled: Int32Array;
  private readonly wanted: Int32Array;
  private readonly queue = new FlatQueue<number>();
  private search = 0;

  constructor(graph: RoutingGraph, blocked: Uint8Array) {
    const count = graph.kind.length;
    this.graph = graph;
    this.blocked = blocked;
    this.history = new Float32Array(count);
    this.cost = new Float64Array(count);
    [this.users, this.via, this.reached, this.settled, this.wanted] = Array.from(
      { length: 5 },
      () => new Int32Array(count),
    );
  }

  congestion(node: number): number {
    return (
      BASE_COST[this.graph.kind[node]] * (1 + this.history[node]) * (1 + this.pressure * this.users[node])
    );
  }

  /** The switches of the path, in order. Undefined if there is none. */
  find({ starts, startCosts, targets, goal, criticality, within, throughLuts }: Query): number[] | undefined {
    const { graph, blocked, cost, via, reached, settled, wanted, queue } = this;
    const { kind, delay, firstSwitch, target } = graph;
    const search = ++this.search;
    const perTile = HASTE / graph.wireLength;
    const perPicosecond = criticality / graph.wireDelay;
    for (const node of targets) wanted[node] = search;
    queue.clear();
    starts.forEach((node, index) => {
      reached[node] = search;
      cost[node] = startCosts[index];
      via[node] = NONE;
      queue.push(node, cost[node] + perTile * distance(graph, node, goal));
    });

    for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
      if (settled[node] === search) continue;
      if (wanted[node] === search) return this.pathTo(node);
      settled[node] = search;
      for (let id = firstSwitch[node], end = firstSwitch[node + 1]; id < end; id++) {
        const next = target[id];
        if (kind[next] === KIND.pin && wanted[next] !== search) {
          if (
            !throughLuts ||
            firstSwitch[next] === firstSwitch[next + 1] ||
            blocked[target[firstSwitch[next]]]
          )
            continue;
        }
        if (blocked[next]) continue;
        const left = distance(graph, next, goal);
        if (kind[next] === KIND.input && left > 0 && !throughLuts) continue;
        const total = cost[node] + perPicosecond * delay[next] + (1 - criticality) * this.congestion(next);
        if (reached[next] === search && (total >= cost[next] || via[next] === NONE)) continue;
        if (within && distance(graph, next, within) > 0) continue;
        reached[next] = search;
        cost[next] = total;
        via[next] = id;
        queue.push(next, total + perTile * left);
      }
    }
    return undefined;
  }

  private pathTo(end: number): number[] {
    const path: number[] = [];
    for (let id = this.via[end]; id !== NONE; id = this.via[this.graph.source[id]]) path.push(id);
    return path.reverse();
  }
}
