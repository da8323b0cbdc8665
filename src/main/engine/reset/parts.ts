// The registers and memories of a design that can power up with any value, and where each is kept.
import type { MissingReset } from '../../../shared/api.ts';
import { ones } from '../../../shared/literal.ts';
import { bytesFor, type Slot } from '../compile/layout.ts';
import type { MemorySignal, Netlist, NodeId, Signal } from '../netlist/netlist.ts';
import type { CompiledDesign } from '../sim/program/design.ts';

export interface Part extends Pick<MissingReset, 'signal' | 'kind' | 'source'> {
  /** Its bytes in the design's state. */
  start: number;
  end: number;
  /** Whether some bit of it has no initial value. */
  unknown: boolean;
}

/** A memory that nothing writes is a ROM, which keeps its contents in an ASIC too. */
export function withoutInitialValues(netlist: Netlist): Netlist {
  return {
    ...netlist,
    registers: netlist.registers.map((register) => ({ ...register, initial: 0n, initialised: 0n })),
    memories: netlist.memories.map((memory) =>
      memory.writes.length > 0 ? { ...memory, initial: new Map() } : memory,
    ),
  };
}

/** The signal for each node: where several share it, the declared register rather than a wire on it. */
function namesByNode({ signals, nodes }: Netlist): Map<NodeId, Signal> {
  const names = new Map<NodeId, Signal>();
  const named = [...signals.values()].filter((signal) => signal.kind !== 'memory');
  const claim = (node: NodeId, signal: Signal): void => {
    if (!names.has(node)) names.set(node, signal);
  };
  for (const kind of ['register', 'wire']) {
    const group = named.filter((signal) => signal.kind === kind);
    for (const signal of group) claim(signal.node, signal);
    // One declaration may be stored in pieces.
    for (const signal of group) {
      const pieces = [signal.node];
      for (const piece of pieces) {
        claim(piece, signal);
        if (['concat', 'slice'].includes(nodes[piece].op)) pieces.push(...nodes[piece].operands);
      }
    }
  }
  return names;
}

export function partsOf({ netlist, placement }: CompiledDesign): Part[] {
  const names = namesByNode(netlist);
  const registers = netlist.registers.map(({ stored, level, loop, initialised, source }): Part => {
    const { address, width } = placement.variables.get(stored) as Slot;
    const named = names.get(level) ?? names.get(stored);
    return {
      signal: named?.path ?? loop?.[0] ?? '(unnamed)',
      kind: 'register',
      source: named?.source ?? source,
      start: address,
      end: address + bytesFor(width),
      unknown: initialised !== ones(width),
    };
  });
  const arrays = [...netlist.signals.values()].filter(
    (signal): signal is MemorySignal => signal.kind === 'memory',
  );
  const memories = netlist.memories.map(({ width, depth, initial }, memory): Part => {
    const named = arrays.find((signal) => signal.memory === memory);
    const { address } = placement.memories[memory];
    return {
      signal: named?.path ?? '(unnamed)',
      kind: 'memory',
      source: named?.source,
      start: address,
      end: address + depth * bytesFor(width),
      unknown: initial.size < depth,
    };
  });
  return [...registers, ...memories];
}
