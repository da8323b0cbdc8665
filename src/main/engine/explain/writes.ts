// Finds the last write to some bits of a register or of a memory's word, passing over the edges at which it held.
import { ones } from '../../../shared/literal.ts';
import type { Place } from '../../../shared/problem.ts';
import type { Edge, NodeId, Register } from '../netlist/netlist.ts';
import type { Observer } from '../netlist/observer.ts';
import type { Bits } from './influence.ts';
import type { Moment } from './moment.ts';

/** One way in which a store gets a value. */
export interface Writer {
  /** Empty if it writes whenever the design settles, as a latch or an asynchronous reset does. */
  edges: Edge[];
  /** The bits that it writes rather than holds. */
  written: NodeId;
  data: NodeId;
  /** For a memory. */
  port?: { address: NodeId; mask: NodeId };
  source?: Place;
}

/** Of writers that act together, the first wins. */
export interface Store {
  value: NodeId;
  writers: Writer[];
}

export interface Write {
  writer: Writer;
  mask: bigint;
  /** Whose values were written. */
  moment: Moment;
}

/** Builds the mask of the bits in which muxes and wiring do not just pass the register's own value to `root`. */
function writtenBits(graph: Observer, root: NodeId, own: NodeId[]): NodeId {
  const { nodes } = graph;
  /** Bit 0 of the node is to be compared with bit `offset` of the register. */
  type Part = [node: NodeId, offset: number];
  const partsOf = ([node, offset]: Part): Part[] => {
    const { op, operands, index } = nodes[node];
    // What comes before the register's own node cannot hold it.
    if (own.includes(node) || node < own[0]) return [];
    if (op === 'mux') return operands.slice(1).map((arm) => [arm, offset]);
    if (op === 'slice') return [[operands[0], offset - index]];
    let end = offset;
    return op === 'concat'
      ? operands.map((part) => [part, (end += nodes[part].width) - nodes[part].width])
      : [];
  };
  /** Undefined where every bit is always written. */
  const masks = new Map<string, NodeId | undefined>();
  const maskOf = (part: Part): NodeId =>
    masks.get(`${part.join()}`) ?? graph.constant(nodes[part[0]].width, -1);

  for (const stack: Part[] = [[root, 0]]; stack.length > 0;) {
    const part = stack[stack.length - 1];
    const parts = partsOf(part);
    const missing = parts.filter((each) => !masks.has(each.join()));
    stack.push(...missing);
    if (missing.length > 0) continue;
    stack.pop();
    const { op, width, operands, index } = nodes[part[0]];
    let mask = own.includes(part[0]) && part[1] === 0 ? graph.constant(width, 0) : undefined;
    if (parts.some((each) => masks.get(each.join()) !== undefined)) {
      mask = graph.make(op, width, [...(op === 'mux' ? [operands[0]] : []), ...parts.map(maskOf)], index);
    }
    masks.set(part.join(), mask);
  }
  return maskOf([root, 0]);
}

export function registerStore(graph: Observer, { stored, level, next, edges, source }: Register): Store {
  const writers: Writer[] = [];
  if (level !== stored)
    writers.push({ edges: [], written: writtenBits(graph, level, [stored]), data: level, source });
  if (edges.length > 0)
    writers.push({ edges, written: writtenBits(graph, next, [stored, level]), data: next, source });
  return { value: stored, writers };
}

export function wordStore(graph: Observer, memory: number, word: number): Store {
  const { width, writes } = graph.netlist.memories[memory];
  const writers = writes.map(({ edges, address, data, mask, source }): Writer => {
    const hits = graph.equals(graph.resize(address, Math.max(32, graph.width(address))), word);
    return {
      edges,
      written: graph.mux(hits, mask, graph.constant(width, 0)),
      data,
      port: { address, mask },
      source,
    };
  });
  return { value: graph.read(memory, width, graph.constant(32, word)), writers: writers.reverse() };
}

/** One bit of an observer that samples every instant: since the last sample, the bits may have been written. */
export function watchWrites(observer: Observer, { value, writers }: Store, mask: bigint): NodeId {
  const before = (node: NodeId): NodeId =>
    Object.assign(observer.register(observer.width(node)), { next: node }).stored;
  const touches = (bits: NodeId): NodeId =>
    observer.any(observer.and(bits, observer.constant(observer.width(bits), mask)));
  const fired = ({ node, rising }: Edge): NodeId => {
    const level = rising ? node : observer.not(node);
    return observer.and(level, observer.not(before(level)));
  };
  const anyOf = (bits: NodeId[]): NodeId => bits.reduce((sum, bit) => observer.or(sum, bit));
  const writes = writers.map(({ edges, written }) => {
    const wasEnabled = before(touches(written));
    return edges.length > 0 ? observer.and(wasEnabled, anyOf(edges.map(fired))) : wasEnabled;
  });
  // A derived clock can write what no sample saw coming.
  return anyOf([touches(observer.xor(value, before(value))), ...writes]);
}

/** What decided a write: whether it happened, where, and what was written. */
export function inputsOf(graph: Observer, { writer: { data, port }, mask }: Write): Bits[] {
  const where = port
    ? [
        { node: port.mask, mask },
        { node: port.address, mask: ones(graph.width(port.address)) },
      ]
    : [];
  return [...where, { node: data, mask }];
}
