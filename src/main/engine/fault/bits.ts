// The bits that a name stands for: their own names, and where those of registers and memories are kept.
import { bytesFor, type Slot } from '../compile/layout.ts';
import { untapped, type Net } from '../frontend/lower/taps.ts';
import { bitOffset, rangeWidth, selectSignal, wholeMemory } from '../netlist/names.ts';
import type { MemorySignal, Netlist, NodeId, Signal } from '../netlist/netlist.ts';
import type { DesignPlacement } from '../sim/program/views.ts';

export interface NamedBit {
  signal: Signal | MemorySignal;
  /** For a memory, counting from 0. */
  word?: number;
  /** From the least significant. */
  offset: number;
}

/** Whatever a fault can be on. */
export type Target = NamedBit | { branch: string };

export interface MemoryBit {
  memory: number;
  word: number;
  bit: number;
}

/** Registers and memories are by index. */
export type StateBit = { register: number; bit: number } | MemoryBit;

/** Least significant first. */
export function bitsNamed(netlist: Netlist, name: string): NamedBit[] {
  const { signal, word, bits = signal.range } = selectSignal(netlist, name);
  if (signal.kind === 'memory' && word === undefined) throw wholeMemory(signal);
  const lowest = bitOffset(signal.range, bits.right);
  const position = word === undefined ? undefined : word - (signal.words?.first ?? 0);
  return Array.from({ length: rangeWidth(bits) }, (_, bit) => ({
    signal,
    word: position,
    offset: lowest + bit,
  }));
}

export function nameOfBit({ signal: { path, width, range, words }, word, offset }: NamedBit): string {
  const index = range.left >= range.right ? range.right + offset : range.right - offset;
  return (
    path + (word === undefined ? '' : `[${word + (words?.first ?? 0)}]`) + (width > 1 ? `[${index}]` : '')
  );
}

export function tapOf(target: Target): Net | MemoryBit {
  if ('branch' in target) return target;
  const { signal, word = 0, offset } = target;
  return signal.kind === 'memory'
    ? { memory: signal.memory, word, bit: offset }
    : { path: signal.path, offset };
}

/** Finds the state behind a bit, unless it is a wire's. The netlist may have taps. */
export function stateFinder({ nodes, registers, signals }: Netlist): (bit: NamedBit) => StateBit | undefined {
  const registerAt = new Map<NodeId, number>();
  registers.forEach(({ stored, level, loop }, register) => {
    if (loop) return;
    registerAt.set(stored, register);
    if (nodes[level].operands.length > 0) registerAt.set(level, register);
  });
  return ({ signal: { path, kind }, word = 0, offset }) => {
    const signal = signals.get(path);
    if (signal?.kind === 'memory') return { memory: signal.memory, word, bit: offset };
    if (!signal || kind !== 'register') return undefined;
    const before = signals.get(untapped(path, offset)) as Signal | undefined;
    for (let [node, bit] = before ? [before.node, 0] : [signal.node, offset]; ;) {
      const register = registerAt.get(node);
      if (register !== undefined) return { register, bit };
      const { op, operands, index } = nodes[node];
      if (op !== 'slice' && op !== 'concat') return undefined;
      bit += index;
      let part = 0;
      while (op === 'concat' && bit >= nodes[operands[part]].width) bit -= nodes[operands[part++]].width;
      node = operands[part];
    }
  };
}

/** In bits from the start of a compiled design's memory. */
export function addressOfBit({ registers }: Netlist, placement: DesignPlacement, state: StateBit): number {
  if ('register' in state)
    return 8 * (placement.variables.get(registers[state.register].stored) as Slot).address + state.bit;
  const { address, width } = placement.memories[state.memory];
  return 8 * (address + state.word * bytesFor(width)) + state.bit;
}
