// Walks over nodes, without recursion because logic can be arbitrarily deep.
import type { Node, NodeId } from '../../netlist/netlist.ts';

/** Visits what `root` needs, operands first. There must be no loop, and `visit` must make a node done. */
export function inDependencyOrder(
  nodes: readonly Node[],
  root: NodeId,
  isDone: (node: NodeId) => boolean,
  visit: (node: NodeId) => void,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const height = stack.length;
    const node = stack[height - 1];
    if (!isDone(node)) {
      const { operands } = nodes[node];
      for (let index = operands.length - 1; index >= 0; index--) {
        if (!isDone(operands[index])) stack.push(operands[index]);
      }
      if (stack.length > height) continue;
      visit(node);
    }
    stack.pop();
  }
}

export interface Loop {
  /** Each of them depends on all the others. */
  members: NodeId[];
  /** Without these there would be no loop. */
  cuts: NodeId[];
}

/** Tarjan's strongly connected components, within `region`. The search starts from its nodes in order. */
export function findLoops(nodes: readonly Node[], region: readonly NodeId[] | 'all'): Loop[] {
  const count = region === 'all' ? nodes.length : region.length;
  const slots = region === 'all' ? undefined : new Map(region.map((node, slot) => [node, slot]));
  const nodeAt = (slot: number): NodeId => (region === 'all' ? slot : region[slot]);
  const [order, lowest, nextOperand] = [0, 1, 2].map(() => new Int32Array(count));
  const [onPath, isOpen, isCut] = [0, 1, 2].map(() => new Uint8Array(count));
  const path: number[] = [];
  const open: number[] = [];
  const loops: Loop[] = [];
  let visited = 0;
  const enter = (slot: number): void => {
    order[slot] = lowest[slot] = ++visited;
    onPath[slot] = isOpen[slot] = 1;
    path.push(slot);
    open.push(slot);
  };

  for (let start = 0; start < count; start++) {
    if (order[start] === 0) enter(start);
    while (path.length > 0) {
      const slot = path[path.length - 1];
      const { operands } = nodes[nodeAt(slot)];
      if (nextOperand[slot] < operands.length) {
        const operand = operands[nextOperand[slot]++];
        const target = slots ? slots.get(operand) : operand;
        if (target === undefined) continue;
        if (order[target] === 0) enter(target);
        else if (isOpen[target]) {
          lowest[slot] = Math.min(lowest[slot], order[target]);
          isCut[target] ||= onPath[target];
        }
        continue;
      }
      path.pop();
      onPath[slot] = 0;
      if (lowest[slot] < order[slot]) {
        const parent = path[path.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[slot]);
        continue;
      }
      const component = open.splice(open.lastIndexOf(slot));
      for (const member of component) isOpen[member] = 0;
      if (!isCut[slot]) continue;
      loops.push({
        members: component.map(nodeAt),
        cuts: component.filter((each) => isCut[each]).map(nodeAt),
      });
    }
  }
  return loops;
}
