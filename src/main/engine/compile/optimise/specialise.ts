// One copy of an update for each value of a state register. Logic that several states share is otherwise worked
// out in every cycle, even in the states that do not use it.
import type { NodeId } from '../../netlist/netlist.ts';
import type { Assignment } from '../program.ts';
import type { Simplifier } from './simplifier.ts';

/** In nodes. A smaller update has nothing to gain, and the copies of a larger one outgrow the processor's caches. */
const [SMALLEST, LARGEST] = [200, 3000];
const WIDEST_STATE = 16;
const [FEWEST_STATES, MOST_STATES] = [3, 12];
const MOST_TRIED = 4;
/** Of the whole update: how large the copies may be on average. */
const LARGEST_SHARE = 0.85;

export interface Specialised {
  state: NodeId;
  copies: { value: number; assignments: Assignment[] }[];
}

/** Operands first. Nothing if there are more than `LARGEST`. */
function nodesOf({ nodes }: Simplifier, assignments: Assignment[]): NodeId[] | undefined {
  const found = new Set(assignments.map(({ value }) => value));
  for (const node of found) {
    if (found.size > LARGEST) return undefined;
    for (const operand of nodes[node].operands) found.add(operand);
  }
  return [...found].sort((one, other) => one - other);
}

/** The narrow variables that are compared with a few constants, and those constants. Most constants first. */
function findStates({ nodes }: Simplifier, used: NodeId[]): [NodeId, bigint[]][] {
  const compared = new Map<NodeId, bigint[]>();
  for (const { op, operands } of used.map((id) => nodes[id])) {
    const [left, right] = op === 'equal' ? operands.map((operand) => nodes[operand]) : [];
    if (left?.op !== 'variable' || right.op !== 'constant' || left.width > WIDEST_STATE) continue;
    compared.set(operands[0], [...(compared.get(operands[0]) ?? []), right.value]);
  }
  return [...compared]
    .filter(([, values]) => values.length >= FEWEST_STATES && values.length <= MOST_STATES)
    .sort(([, one], [, other]) => other.length - one.length);
}

function withValue(
  graph: Simplifier,
  used: NodeId[],
  assignments: Assignment[],
  state: NodeId,
  value: bigint,
): Assignment[] {
  const folded = new Map([[state, graph.constant(graph.width(state), value)]]);
  const fold = (node: NodeId): NodeId => folded.get(node) ?? node;
  for (const id of used) {
    const { op, width, operands, index } = graph.nodes[id];
    if (operands.some((operand) => folded.has(operand)))
      folded.set(id, graph.make(op, width, operands.map(fold), index));
  }
  return assignments
    .map((each) => ({ ...each, value: fold(each.value) }))
    .filter((each) => each.value !== each.target);
}

/** Nothing if it would not pay. For any other value of the state, the assignments serve as they are. */
export function specialise(graph: Simplifier, assignments: Assignment[]): Specialised | undefined {
  const used = nodesOf(graph, assignments);
  if (!used || used.length < SMALLEST) return undefined;
  let best: Specialised | undefined;
  let leastSize = LARGEST_SHARE * used.length;
  for (const [state, values] of findStates(graph, used).slice(0, MOST_TRIED)) {
    const copies = values.map((value) => ({
      value: Number(value),
      assignments: withValue(graph, used, assignments, state, value),
    }));
    const size =
      copies.reduce((sum, copy) => sum + (nodesOf(graph, copy.assignments)?.length ?? Infinity), 0) /
      copies.length;
    if (size < leastSize) [best, leastSize] = [{ state, copies }, size];
  }
  return best;
}
