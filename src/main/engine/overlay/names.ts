// The design's own names and gates, as an overlay keeps them. With them it needs no sources to choose signals.
import type { ScopeInfo, SignalInfo } from '../../../shared/design.ts';
import type { GateDesign } from '../fabric/synthesis/design.ts';
import type { Word } from '../fabric/synthesis/operators.ts';
import { Builder } from '../netlist/builder.ts';
import type { Gate, GateId } from '../netlist/gates.ts';
import { bitOffset, rangeWidth, selectSignal, signalInfo } from '../netlist/names.ts';
import type { MemorySignal, Netlist, NodeId, Signal } from '../netlist/netlist.ts';

export interface NameTable {
  scopes: Omit<ScopeInfo, 'source'>[];
  /** A memory's words lie end to end, and one in blocks has no gates. */
  signals: (Omit<SignalInfo, 'source'> & { gates: Word })[];
}

/** `gate` is absent within a memory block. */
export interface NamedBit {
  name: string;
  gate?: GateId;
}

export interface Names {
  /** It has no logic: each signal is a variable. Globs and triggers are resolved in it. */
  netlist: Netlist;
  gates: { list: Gate[] };
  /** By variable, and by memory. */
  words: Map<NodeId, Word>;
  memories: Word[];
}

export function nameTable({ scopes, signals }: Netlist, { names }: Pick<GateDesign, 'names'>): NameTable {
  return {
    scopes: scopes.map(({ source, ...scope }) => scope),
    signals: [...signals.values()].map((signal) => {
      const { source, ...info } = signalInfo(signal);
      return { ...info, gates: names.get(signal.path) as Word };
    }),
  };
}

export function openNames(top: string, { scopes, signals }: NameTable, list: Gate[]): Names {
  const builder = new Builder();
  const netlist: Netlist = {
    top,
    nodes: builder.nodes,
    registers: [],
    memories: [],
    inputs: [],
    effects: [],
    scopes,
    signals: new Map(),
  };
  const names: Names = { netlist, gates: { list }, words: new Map(), memories: [] };
  for (const { gates, ...info } of signals) {
    const { path, width, words } = info;
    if (words) {
      netlist.memories.push({ width, depth: words.count, initial: new Map(), writes: [] });
      netlist.signals.set(path, { ...info, memory: names.memories.push(gates) - 1 } as MemorySignal);
    } else {
      const node = builder.variable(width);
      names.words.set(node, gates);
      netlist.signals.set(path, { ...info, node } as Signal);
    }
  }
  return names;
}

/** Of a signal, a slice or a word, from the least significant. A one-bit signal's has no index. */
export function bitsOf({ netlist, words, memories }: Names, name: string): NamedBit[] {
  const { signal, word = 0, bits = signal.range } = selectSignal(netlist, name);
  const { path, width, range } = signal;
  const isMemory = signal.kind === 'memory';
  const stem = isMemory ? `${path}[${word}]` : path;
  const [gates, first] = isMemory
    ? [memories[signal.memory], (word - signal.words.first) * width]
    : [words.get(signal.node) as Word, 0];
  return Array.from({ length: rangeWidth(bits) }, (_, offset) => {
    const index = bits.right + Math.sign(bits.left - bits.right) * offset;
    return {
      name: width === 1 ? stem : `${stem}[${index}]`,
      gate: gates.at(first + bitOffset(range, index)),
    };
  });
}
