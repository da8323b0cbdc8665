// Netlists that are only names, for tests that need no front end. Every wire is an input.
import { Builder } from '../../src/main/engine/netlist/builder.ts';
import { InputError } from '../../src/shared/problem.ts';

/**
 * Takes `{ path: { range, signed, words, contents, aliasOf, scope, direction } }`, or `{ path: width }`.
 * `range` is `[left, right]`, and `words` is `[first, count]`. The top module is `top`.
 */
export function declared(declarations) {
  const builder = new Builder();
  const netlist = {
    ...{ top: 'top', nodes: builder.nodes, registers: [], memories: [], inputs: [], effects: [] },
    scopes: [{ path: '', name: 'top', module: 'top' }],
    signals: new Map(),
  };
  const known = new Set(['']);
  const parentOf = (path) => path.slice(0, Math.max(0, path.lastIndexOf('.')));
  const below = (path, scope) => path.slice(scope ? scope.length + 1 : 0);
  const addScope = (path) => {
    if (known.has(path)) return;
    const parent = parentOf(path);
    addScope(parent);
    known.add(path);
    const module = path.endsWith(']') ? undefined : 'part';
    netlist.scopes.push({ path, name: below(path, parent), parent, module });
  };

  for (const [path, declaration] of Object.entries(declarations)) {
    const details = typeof declaration === 'number' ? { range: [declaration - 1, 0] } : declaration;
    const { signed = false, words, contents = [], aliasOf, scope = parentOf(path), direction } = details;
    const [left, right] = details.range ?? [0, 0];
    const width = Math.abs(left - right) + 1;
    const info = { path, scope, name: below(path, scope), width, range: { left, right }, signed };
    addScope(scope);
    if (words) {
      const [first, count] = words;
      const memory = netlist.memories.length;
      netlist.memories.push({ width, depth: count, initial: new Map(contents.entries()), writes: [] });
      netlist.signals.set(path, { ...info, kind: 'memory', words: { first, count }, memory });
    } else {
      const node = aliasOf ? netlist.signals.get(aliasOf).node : builder.variable(width);
      if (!aliasOf) netlist.inputs.push({ name: path, range: info.range, node });
      netlist.signals.set(path, { ...info, kind: 'wire', node, direction });
    }
  }
  return netlist;
}

/** The first problem of the InputError that `action` must throw. */
export function problemOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.problems[0];
    throw error;
  }
  throw new Error('expected an InputError');
}
