// What lies directly in each scope of a netlist.
import type { ScopeInfo, SignalInfo } from '../../../shared/design.ts';
import { signalInfo } from './names.ts';
import type { Netlist } from './netlist.ts';

export type Hierarchy = (scope: string) => {
  scopes: (ScopeInfo & { hasChildren: boolean })[];
  signals: SignalInfo[];
};

function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function hierarchyOf({ scopes, signals }: Netlist): Hierarchy {
  const children = groupBy(scopes, ({ parent }) => parent);
  const members = groupBy(signals.values(), ({ scope }) => scope);
  return (path) => ({
    scopes: (children.get(path) ?? []).map((scope) => ({ ...scope, hasChildren: children.has(scope.path) })),
    signals: (members.get(path) ?? []).map(signalInfo),
  });
}
