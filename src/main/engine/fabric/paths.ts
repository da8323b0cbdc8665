// The longest paths through a graph of delays: the heart of any timing analysis.
import { groupByKey } from './graph.ts';

export interface Paths {
  /** By node: when its value is ready, and how long the slowest path from it to an end takes. */
  arrival: Float64Array;
  remaining: Float64Array;
  /** The critical path. */
  period: number;
}

export class DelayGraph {
  /** By node: when a path may start there, and the setup time of one that ends there. */
  readonly launch: Float64Array;
  readonly setup: Float64Array;
  /** By arc. */
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly delay: number[] = [];

  constructor(nodeCount: number) {
    this.launch = new Float64Array(nodeCount);
    this.setup = new Float64Array(nodeCount).fill(-Infinity);
  }

  arc(from: number, to: number, delay: number): number {
    this.from.push(from);
    this.to.push(to);
    return this.delay.push(delay) - 1;
  }

  /** Arcs on a loop, and after one, are left out. */
  analyse(): Paths {
    const { from, to, delay } = this;
    const [arrival, remaining] = [this.launch.slice(), this.setup.slice()];
    const { first, members } = groupByKey(new Int32Array(from), arrival.length);
    const waiting = new Int32Array(arrival.length);
    for (const node of to) waiting[node]++;
    const ordered = [...from.keys()].filter((arc) => waiting[from[arc]] === 0);
    for (const arc of ordered) {
      const node = to[arc];
      arrival[node] = Math.max(arrival[node], arrival[from[arc]] + delay[arc]);
      if (--waiting[node] === 0)
        for (let index = first[node]; index < first[node + 1]; index++) ordered.push(members[index]);
    }
    let period = 0;
    for (const arc of ordered.reverse()) {
      remaining[from[arc]] = Math.max(remaining[from[arc]], remaining[to[arc]] + delay[arc]);
      period = Math.max(period, arrival[from[arc]] + remaining[from[arc]]);
    }
    return { arrival, remaining, period };
  }
}
