// Translating a graph on demand, so that only what is needed gets built.
import type { NodeId } from '../../netlist/netlist.ts';

/**
 * Memoises `build`, calling it on a node's dependencies before the node itself. It keeps its own stack,
 * because logic can be deeper than JavaScript's.
 */
export function lazily<T>(
  dependencies: (node: NodeId) => readonly NodeId[],
  build: (node: NodeId, built: T[]) => T,
): (node: NodeId) => T {
  const results = new Map<NodeId, T>();
  return (root) => {
    const stack = [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (results.has(node)) {
        stack.pop();
        continue;
      }
      const depth = stack.length;
      const built: T[] = [];
      for (const dependency of dependencies(node)) {
        const result = results.get(dependency);
        if (result === undefined) stack.push(dependency);
        else built.push(result);
      }
      if (stack.length === depth) results.set(node, build(node, built));
    }
    return results.get(root) as T;
  };
}
