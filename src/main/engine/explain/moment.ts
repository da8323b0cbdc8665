// The values of a design's logic at one moment, computed as they are asked for.
import { evaluate } from '../netlist/evaluate.ts';
import type { Node, NodeId } from '../netlist/netlist.ts';

/** What the inputs, registers and memories hold. */
export interface State {
  variable(node: NodeId): bigint;
  /** 0 past the end. */
  word(memory: number, address: number): bigint;
}

export class Moment {
  /** The design's, and any that were added to look at it. */
  readonly nodes: readonly Node[];
  readonly state: State;
  /** Absent for one that passes within a tick, between the edges of derived clocks. */
  readonly time?: number;
  private readonly values = new Map<NodeId, bigint>();

  constructor(nodes: readonly Node[], state: State, time?: number) {
    this.nodes = nodes;
    this.state = state;
    this.time = time;
  }

  value(root: NodeId): bigint {
    const { nodes, values, state } = this;
    const known = (node: NodeId): bigint => values.get(node) ?? 0n;
    for (const stack = values.has(root) ? [] : [root]; stack.length > 0;) {
      const id = stack[stack.length - 1];
      const node = nodes[id];
      const { op, operands } = node;
      // Only the taken arm of a mux is worth computing.
      const needed =
        op === 'mux'
          ? [operands[0], operands[values.has(operands[0]) ? 2 - Number(known(operands[0])) : 0]]
          : operands;
      const height = stack.length;
      for (const operand of needed) if (!values.has(operand)) stack.push(operand);
      if (stack.length > height) continue;
      stack.pop();
      if (op === 'variable') values.set(id, state.variable(id));
      else if (op === 'read') values.set(id, state.word(node.index, Number(known(operands[0]))));
      else
        values.set(
          id,
          evaluate(
            node,
            operands.map(known),
            operands.map((operand) => nodes[operand].width),
          ),
        );
    }
    return known(root);
  }
}
