// Copies what a design needs from its draft, in dependency order, sharing equal constants and wiring.
import type { Place } from '../../../../shared/problem.ts';
import { Builder } from '../../netlist/builder.ts';
import type { Edge, Netlist, NodeId, Op, Register } from '../../netlist/netlist.ts';
import { packPlaces } from '../../netlist/origins.ts';
import { inDependencyOrder } from './graph.ts';

class SharingBuilder extends Builder {
  private readonly known = new Map<string, NodeId>();

  override make(op: Op, width: number, operands: readonly NodeId[], index = 0, value = 0n): NodeId {
    if (op === 'variable') return super.make(op, width, operands, this.nodes.length);
    if (op === 'concat' && operands.length === 1) return operands[0];
    if (op !== 'constant' && op !== 'slice' && op !== 'concat' && op !== 'signExtend') {
      return super.make(op, width, operands, index, value);
    }
    const key = `${op} ${width} ${index} ${op === 'constant' ? value.toString(32) : operands.join()}`;
    let node = this.known.get(key);
    if (node === undefined) this.known.set(key, (node = super.make(op, width, operands, index, value)));
    return node;
  }
}

/** Logic and registers that no signal, memory or effect depends on are left behind. */
export function putInOrder(draft: Netlist, draftPlaces: readonly (Place | undefined)[]): Netlist {
  const builder = new SharingBuilder();
  const copies = new Int32Array(draft.nodes.length).fill(-1);
  const registerAt = new Map(draft.registers.map((register) => [register.stored, register]));
  const needed: Register[] = [];
  const places: (Place | undefined)[] = [];

  const isCopied = (id: NodeId): boolean => copies[id] >= 0;
  const copyOf = (id: NodeId): NodeId => copies[id];
  const copyOne = (id: NodeId): void => {
    const { op, width, operands, index, value } = draft.nodes[id];
    copies[id] = builder.make(op, width, operands.map(copyOf), index, value);
    if (copies[id] === places.length) places.push(draftPlaces[id]);
    const register = op === 'variable' && registerAt.get(id);
    if (register) needed.push(register);
  };
  const copy = (id: NodeId): NodeId => {
    inDependencyOrder(draft.nodes, id, isCopied, copyOne);
    return copies[id];
  };
  const copyEdges = (edges: Edge[]): Edge[] =>
    edges.map(({ node, rising }) => ({ node: copy(node), rising }));

  const inputs = draft.inputs.map((input) => ({ ...input, node: copy(input.node) }));
  for (const signal of draft.signals.values()) if (signal.kind !== 'memory') signal.node = copy(signal.node);
  const memories = draft.memories.map((memory) => ({
    ...memory,
    writes: memory.writes.map(({ edges, address, data, mask, source }) => ({
      edges: copyEdges(edges),
      address: copy(address),
      data: copy(data),
      mask: copy(mask),
      source,
    })),
  }));
  const effects = draft.effects.map((effect) => ({
    ...effect,
    when: typeof effect.when === 'string' ? effect.when : copyEdges(effect.when),
    enable: copy(effect.enable),
    values: effect.values.map(copy),
  }));
  const registers: Register[] = [];
  for (const { stored, level, edges, next, initial, initialised, loop, source } of needed) {
    registers.push({
      stored: copy(stored),
      level: copy(level),
      edges: copyEdges(edges),
      next: copy(next),
      initial,
      initialised,
      ...(loop && { loop }),
      source,
    });
  }
  return { ...draft, nodes: builder.nodes, inputs, memories, effects, registers, places: packPlaces(places) };
}
