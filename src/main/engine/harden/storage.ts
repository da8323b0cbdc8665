// Recovers flip-flops and latches from a netlist's registers, and names them after their signals.
import { nameOfBit, stateFinder, type NamedBit } from '../fault/bits.ts';
import type { Netlist, NodeId, Register } from '../netlist/netlist.ts';

/** The shape that the front end gives to a register's `level` and `next`, taken apart again. */
export interface Controls {
  /** Bit by bit, and clearing wins. */
  setAndClear?: { set: NodeId; clear: NodeId };
  loads: { active: NodeId; value: NodeId }[];
  /** What the clock stores while none of those acts. */
  data: NodeId;
}

/** Nothing, if its level owes nothing to what it stores: then it is only logic. */
export function controlsOf(
  { nodes }: Netlist,
  { stored, level, edges, next }: Register,
): Controls | undefined {
  const controls: Controls = { loads: [], data: next };
  const operand = (node: NodeId, position: number): NodeId => nodes[node].operands[position];
  let rest = level;
  if (nodes[rest].op === 'and') {
    const [raised, kept] = nodes[rest].operands;
    if (nodes[raised].op !== 'or' || nodes[kept].op !== 'not') return undefined;
    controls.setAndClear = { set: operand(raised, 1), clear: operand(kept, 0) };
    rest = operand(raised, 0);
  }
  for (; nodes[rest].op === 'mux'; rest = operand(rest, 2))
    controls.loads.push({ active: operand(rest, 0), value: operand(rest, 1) });
  if (rest !== stored) return undefined;
  if (edges.length === 0) return controls;

  if (controls.setAndClear) controls.data = operand(operand(next, 0), 0);
  // A load of a changing value is only in `next`, and a load of a constant is in both.
  const { op, operands } = nodes[controls.data];
  const isLoadedOnEdge = edges.length > 1 && nodes[edges[1].node].op !== 'constant';
  if (op === 'mux' && isLoadedOnEdge) controls.loads.push({ active: operands[0], value: operands[1] });
  if (op === 'mux' && controls.loads.length > 0) controls.data = operands[2];
  return controls;
}

/** Neighbouring bits of a register that are neighbours in one signal too, or that have no name. */
export interface Piece {
  name: string;
  path?: string;
  offset: number;
  width: number;
}

function nameOfPiece(first: NamedBit | undefined, width: number): string {
  if (!first) return 'state';
  if (width === first.signal.width) return first.signal.path;
  const last = nameOfBit({ ...first, offset: first.offset + width - 1 });
  return width === 1 ? last : `${last.slice(0, -1)}:${nameOfBit(first).slice(first.signal.path.length + 1)}`;
}

/** Returns what splits a register, given by its index. With `singly`, each bit is a piece. */
export function pieceFinder(netlist: Netlist): (register: number, singly: boolean) => Piece[] {
  const { nodes, registers, signals } = netlist;
  const find = stateFinder(netlist);
  const owners = registers.map(({ stored }) =>
    new Array<NamedBit | undefined>(nodes[stored].width).fill(undefined),
  );
  for (const signal of signals.values()) {
    for (let offset = 0; signal.kind === 'register' && offset < signal.width; offset++) {
      const state = find({ signal, offset });
      if (state && 'register' in state) owners[state.register][state.bit] ??= { signal, offset };
    }
  }
  return (register, singly) => {
    const bits = owners[register];
    const follows = (bit: number): boolean => {
      const [before, now] = [bits[bit - 1], bits[bit]];
      return before && now
        ? before.signal === now.signal && before.offset + 1 === now.offset
        : before === now;
    };
    const starts = [...bits.keys()].filter((bit) => bit === 0 || singly || !follows(bit));
    return starts.map((offset, position) => {
      const width = (starts[position + 1] ?? bits.length) - offset;
      return { name: nameOfPiece(bits[offset], width), path: bits[offset]?.signal.path, offset, width };
    });
  };
}
