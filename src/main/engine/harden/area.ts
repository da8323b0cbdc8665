// How large a schematic is, in one-bit gates and bits of state.
import { formatCount } from '../../../shared/format.ts';
import type { Area } from '../../../shared/harden.ts';
import { InputError } from '../../../shared/problem.ts';
import { lazily } from '../compile/optimise/walk.ts';
import { blast, Gates, HIGH, type GateId } from '../netlist/gates.ts';
import type { Node } from '../netlist/netlist.ts';
import { rootsOf, type Schematic } from './schematic.ts';

const MOST_GATES = 4_000_000;
/** (a & b) | (c & (a | b)) */
const GATES_A_VOTER = 4;

/** For logic of which there will be several copies. */
export const limitedGates = (copies = 1): Gates =>
  new Gates((count) => {
    if (count * copies > MOST_GATES)
      throw new InputError(
        `hardening is limited to ${formatCount(MOST_GATES)} gates, and this would take more`,
      );
  });

/** How many gates these need. */
function countGates({ list }: Gates, roots: Iterable<GateId>): number {
  const used = new Set(roots);
  let count = 0;
  for (const gate of used) {
    const { op, operands } = list[gate];
    if (op === 'constant' || op === 'leaf') continue;
    count++;
    for (const operand of operands) used.add(operand);
  }
  return count;
}

/** Multipliers and dividers are large and come in equal copies, so each shape is built once, and by itself. */
function operatorCounter(): (node: Node, inputs: GateId[][]) => { count: number; outputs: GateId[] } {
  const known = new Map<string, { count: number; outputs: GateId[] }>();
  return (node, inputs) => {
    const gates = limitedGates();
    const own = inputs.map((word) => word.map((gate) => (gate <= HIGH ? gate : gates.leaf(gate))));
    const shape = `${node.op} ${own.join(' ')}`;
    let counted = known.get(shape);
    if (!counted) {
      const outputs = blast(gates, node, own);
      known.set(shape, (counted = { count: countGates(gates, outputs), outputs }));
    }
    return counted;
  };
}

/** Constants are folded and equal gates shared, but not across a voter, a buffer, a multiplier or a divider. */
export function areaOf(schematic: Schematic): Area {
  const { graph, cells, storage, memories } = schematic;
  const gates = limitedGates();
  const countOperator = operatorCounter();
  const needed: GateId[][] = [];
  let [count, leaves] = [0, 0];
  const gatesOf = lazily<GateId[]>(
    (node) => cells.get(node)?.inputs ?? graph.nodes[node].operands,
    (node, inputs) => {
      const { op, width } = graph.nodes[node];
      const kind = cells.get(node)?.kind;
      const isLarge = /^(multiply|divide|remainder)/.test(op);
      if (op !== 'variable' && op !== 'read' && !isLarge) return blast(gates, graph.nodes[node], inputs);
      if (kind === 'wire' || kind === 'alarm') return inputs[0];
      const operator = isLarge ? countOperator(graph.nodes[node], inputs) : undefined;
      count += operator?.count ?? (kind === 'voter' ? GATES_A_VOTER * width : 0);
      needed.push(...inputs);
      return Array.from({ length: width }, (_, bit) =>
        operator && operator.outputs[bit] <= HIGH ? operator.outputs[bit] : gates.leaf(leaves++),
      );
    },
  );
  for (const root of rootsOf(schematic)) needed.push(gatesOf(root));
  return {
    gates: count + countGates(gates, needed.flat()),
    flipFlops: storage.reduce((sum, { stored }) => sum + graph.width(stored), 0),
    memoryBits: memories.reduce((sum, { width, depth }) => sum + width * depth, 0),
  };
}
