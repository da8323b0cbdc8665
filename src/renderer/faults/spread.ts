// How an error spreads: the scopes that differ from the run without faults, as a tree in the order of time.
import type { SignalDifference } from '../../shared/compare.ts';

export interface Reached {
  /** Empty for the top module. */
  path: string;
  depth: number;
  /** Among its own signals, or else among those below it. */
  first: SignalDifference;
  /** How many of its own signals differ. */
  signals: number;
}

const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('.')));

/** `differences` are earliest first. Each scope comes before those inside it, which are in the order that they are reached. */
export function spreadOf(differences: SignalDifference[]): Reached[] {
  const scopes = new Map<string, Reached & { inner: string[] }>();
  function reach(path: string, first: SignalDifference): Reached & { inner: string[] } {
    const known = scopes.get(path);
    if (known) return known;
    const parent = path === '' ? undefined : reach(parentOf(path), first);
    parent?.inner.push(path);
    const scope = { path, depth: parent ? parent.depth + 1 : 0, first, signals: 0, inner: [] };
    scopes.set(path, scope);
    return scope;
  }
  for (const difference of differences) {
    const scope = reach(difference.signal.scope, difference);
    if (scope.signals++ === 0) scope.first = difference;
  }
  const from = (path: string): Reached[] => {
    const { inner, ...scope } = scopes.get(path)!;
    return [scope, ...inner.flatMap(from)];
  };
  return scopes.size > 0 ? from('') : [];
}
