// A device's routing resources: nodes that each carry one signal, and one-way switches between them.
import { withRoom } from '../system/arrays.ts';

export const NONE = -1;

/** An `input` leads into a block. A `pin` belongs to one element of a cluster. */
export const KIND = { output: 0, horizontal: 1, vertical: 2, input: 3, pin: 4 } as const;

export interface RoutingGraph {
  kind: Uint8Array;
  /** The tiles that a node touches, ends included. */
  left: Int32Array;
  right: Int32Array;
  bottom: Int32Array;
  top: Int32Array;
  /** A wire's place in its channel, for drawing. */
  track: Int32Array;
  /** In picoseconds, with that of the switch that drives it. */
  delay: Int32Array;
  /** Those from node n are numbered from `firstSwitch[n]` up to `firstSwitch[n + 1]`. */
  firstSwitch: Int32Array;
  /** By switch. One that leaves a pin passes through a spare LUT. */
  source: Int32Array;
  target: Int32Array;
  /** Of a typical wire, in tiles and picoseconds. Searches estimate with them. */
  wireLength: number;
  wireDelay: number;
}

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export const tileBox = (x: number, y: number): Box => ({ left: x, right: x, bottom: y, top: y });

export function boxOf(graph: RoutingGraph, nodes: readonly number[]): Box {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const node of nodes) {
    box.left = Math.min(box.left, graph.left[node]);
    box.right = Math.max(box.right, graph.right[node]);
    box.bottom = Math.min(box.bottom, graph.bottom[node]);
    box.top = Math.max(box.top, graph.top[node]);
  }
  return box;
}

/** In tiles. It is 0 where they touch. */
export function distance({ left, right, bottom, top }: RoutingGraph, node: number, box: Box): number {
  return (
    Math.max(0, left[node] - box.right, box.left - right[node]) +
    Math.max(0, bottom[node] - box.top, box.bottom - top[node])
  );
}

export const targetsOf = ({ target, firstSwitch }: RoutingGraph, node: number): Int32Array =>
  target.subarray(firstSwitch[node], firstSwitch[node + 1]);

export const isWire = ({ kind }: RoutingGraph, node: number): boolean =>
  kind[node] === KIND.horizontal || kind[node] === KIND.vertical;

/** Positions 0 to `keys.length`, sorted by key: those of key k are `members[first[k]]` up to `members[first[k + 1]]`. */
export function groupByKey(keys: Int32Array, keyCount: number): { first: Int32Array; members: Int32Array } {
  const first = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) first[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) first[key + 1] += first[key];
  const [next, members] = [first.slice(), new Int32Array(keys.length)];
  for (let index = 0; index < keys.length; index++) members[next[keys[index]]++] = index;
  return { first, members };
}

export class GraphBuilder {
  private readonly kinds: number[] = [];
  private readonly boxes: Box[] = [];
  private readonly tracks: number[] = [];
  private readonly delays: number[] = [];
  private sources = new Int32Array();
  private targets = new Int32Array();
  private switchCount = 0;

  node(kind: number, box: Box, delay: number, track = 0): number {
    this.boxes.push(box);
    this.tracks.push(track);
    this.delays.push(delay);
    return this.kinds.push(kind) - 1;
  }

  /** Returns how many were added before it. */
  connect(source: number, target: number): number {
    if (this.switchCount === this.sources.length) {
      this.sources = withRoom(this.sources, this.switchCount + 1);
      this.targets = withRoom(this.targets, this.switchCount + 1);
    }
    this.sources[this.switchCount] = source;
    this.targets[this.switchCount] = target;
    return this.switchCount++;
  }

  /** `order` says for each switch of the graph when it was added. */
  finish(wireLength: number, wireDelay: number): RoutingGraph & { order: Int32Array } {
    const { sources, targets, switchCount, kinds, boxes } = this;
    const { first, members } = groupByKey(sources.subarray(0, switchCount), kinds.length);
    const [source, target] = [new Int32Array(switchCount), new Int32Array(switchCount)];
    for (let id = 0; id < switchCount; id++) {
      source[id] = sources[members[id]];
      target[id] = targets[members[id]];
    }
    const side = (name: keyof Box): Int32Array => new Int32Array(boxes.map((box) => box[name]));
    return {
      kind: new Uint8Array(kinds),
      left: side('left'),
      right: side('right'),
      bottom: side('bottom'),
      top: side('top'),
      track: new Int32Array(this.tracks),
      delay: new Int32Array(this.delays),
      firstSwitch: first,
      source,
      target,
      wireLength,
      wireDelay,
      order: members,
    };
  }
}
