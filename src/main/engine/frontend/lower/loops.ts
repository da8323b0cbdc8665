// Makes a draft acyclic, in the cheapest way that each of its loops allows.
import type { Node, NodeId, Signal } from '../../netlist/netlist.ts';
import type { Draft } from './draft.ts';
import { findLoops, type Loop } from './graph.ts';
import type { DraftRegister } from './registers.ts';

const isWiring = ({ op }: Node): boolean => op === 'slice' || op === 'concat' || op === 'signExtend';
const isBitwise = ({ op }: Node): boolean => /^(and|or|xor|not|mux)$/.test(op);

/** Rebuilds a loop bit by bit, if that removes it: `carry[7:1] = carry[6:0] & x` only looks like one. */
function splitIntoBits(draft: Draft, { members }: Loop): boolean {
  const { nodes } = draft;
  const firstNew = nodes.length;
  const originals = new Map(members.map((member) => [member, nodes[member]]));
  const split = new Map<NodeId, NodeId[]>();
  for (const [member, node] of originals) {
    if (!isWiring(node) && !isBitwise(node)) continue;
    split.set(
      member,
      Array.from({ length: node.width }, () => draft.placeholder(1)),
    );
  }
  const bitOf = (node: NodeId, offset: number): NodeId =>
    split.get(node)?.[offset] ?? draft.slice(node, offset, 1);

  for (const [member, bits] of split) {
    const { op, operands, index } = nodes[member];
    const [first] = operands;
    const parts =
      op === 'concat'
        ? operands.flatMap((part) =>
            Array.from({ length: draft.width(part) }, (_, each) => bitOf(part, each)),
          )
        : [];
    const meaning = (offset: number): NodeId => {
      if (op === 'concat') return parts[offset];
      if (op === 'slice') return bitOf(first, index + offset);
      if (op === 'signExtend') return bitOf(first, Math.min(offset, draft.width(first) - 1));
      const inputs = operands.map((each, position) =>
        bitOf(each, op === 'mux' && position === 0 ? 0 : offset),
      );
      return draft.make(op, 1, inputs);
    };
    bits.forEach((bit, offset) => draft.define(bit, meaning(offset)));
  }
  for (const [member, bits] of split) draft.define(member, draft.concat(bits));

  const added = Array.from({ length: nodes.length - firstNew }, (_, offset) => firstNew + offset);
  if (findLoops(nodes, members.concat(added)).length === 0) return true;
  for (const [member, node] of originals) nodes[member] = node;
  nodes.length = firstNew;
  return false;
}

/** For each loop, the signals that show a node on it. */
function signalsOn(draft: Draft, loops: Loop[], signals: Signal[]): Signal[][] {
  const loopOf = new Map(loops.flatMap(({ members }, index) => members.map((member) => [member, index])));
  const found = loops.map(() => new Set<Signal>());
  for (const signal of signals) {
    const shown = new Set([signal.node]);
    for (const node of shown) {
      const loop = loopOf.get(node);
      if (loop !== undefined) found[loop].add(signal);
      else if (isWiring(draft.nodes[node]))
        for (const operand of draft.nodes[node].operands) shown.add(operand);
    }
  }
  return found.map((set) => [...set]);
}

/** Readers of `node` see a register, which the simulator updates until nothing changes. */
function cut(draft: Draft, node: NodeId, signals: Signal[]): DraftRegister {
  const { op, width, operands, index, value } = draft.nodes[node];
  const level = draft.make(op, width, operands, index, value);
  const stored = draft.variable(width);
  draft.define(node, stored);
  return {
    output: node,
    stored,
    level,
    edges: [],
    next: stored,
    initial: 0n,
    initialised: 0n,
    loop: signals.map(({ path }) => path),
    source: signals.at(0)?.source,
  };
}

export function breakLoops(draft: Draft, registers: DraftRegister[], signals: Signal[]): void {
  const tangles = findLoops(draft.nodes, 'all');
  if (tangles.length === 0) return;

  const storedAt = new Map(registers.map(({ output, stored }) => [output, stored]));
  const remaining = tangles.flatMap(({ members }) => {
    for (const member of members) {
      const stored = storedAt.get(member);
      if (stored !== undefined) draft.define(member, stored);
    }
    return findLoops(draft.nodes, members).filter((loop) => !splitIntoBits(draft, loop));
  });
  const names = remaining.length > 0 ? signalsOn(draft, remaining, signals) : [];
  remaining.forEach(({ cuts }, index) => {
    for (const node of cuts) registers.push(cut(draft, node, names[index]));
  });
}
