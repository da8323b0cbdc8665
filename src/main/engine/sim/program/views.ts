// A netlist's logic as seen from different points within one moment of a simulation.
import type { Slot } from '../../compile/layout.ts';
import type { Placement, Program } from '../../compile/program.ts';
import type { Netlist, Node, NodeId } from '../../netlist/netlist.ts';
import type { Clock } from '../clocks.ts';

export type View = (node: NodeId) => NodeId;

/** What other modules need to read a compiled design's state. */
export interface DesignPlacement extends Placement {
  /** The variable that holds each clock. */
  clockLevels: Slot[];
}

/** The inputs that hold clocks, with those bits taken from `levels`. */
export function withClocks(
  program: Program,
  netlist: Netlist,
  placement: Placement,
  clocks: Clock[],
  levels: NodeId[],
): Map<NodeId, NodeId> {
  const { graph } = program;
  const replace = new Map<NodeId, NodeId>();
  clocks.forEach(({ pin }, clock) => {
    if (!pin) return;
    const { node } = netlist.inputs[pin.input];
    const whole = replace.get(node) ?? program.variableAt(placement.variables.get(node) as Slot);
    const bits = Array.from({ length: graph.width(whole) }, (_, bit) => graph.slice(whole, bit, 1));
    bits[pin.bit] = levels[clock];
    replace.set(node, graph.concat(bits));
  });
  return replace;
}

/** Once a design has settled, every `level` equals what is stored, and that is cheaper to read. */
export function settledView(
  program: Program,
  netlist: Netlist,
  nodes: Node[],
  placement: DesignPlacement,
  clocks: Clock[],
  given = new Map<NodeId, NodeId>(),
): View {
  const levels = placement.clockLevels.map((slot) => program.variableAt(slot));
  const replace = new Map([...withClocks(program, netlist, placement, clocks, levels), ...given]);
  for (const { stored, level } of netlist.registers) {
    if (nodes[level].operands.length === 0) continue;
    replace.set(level, program.variableAt(placement.variables.get(stored) as Slot));
  }
  return program.view(nodes, placement, replace);
}

/** How many times each node of the logic behind `roots` is used within it. */
export function usesBehind(nodes: Node[], roots: NodeId[]): Map<NodeId, number> {
  const uses = new Map<NodeId, number>();
  const stack = [...roots];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    const count = uses.get(node) ?? 0;
    uses.set(node, count + 1);
    if (count === 0) for (const operand of nodes[node].operands) stack.push(operand);
  }
  return uses;
}
