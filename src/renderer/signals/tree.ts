// Flattens the opened part of the hierarchy into the items of a list.
import type { Responses } from '../../shared/api.ts';
import type { ScopeInfo, SignalInfo } from '../../shared/design.ts';

export type Item = { depth: number } & (
  | { scope: ScopeInfo; signal?: undefined; more?: undefined }
  | { signal: SignalInfo; scope?: undefined; more?: undefined }
  /** Stands for the words of this memory that are not listed. */
  | { more: SignalInfo; scope?: undefined; signal?: undefined }
);

export const LISTED_WORDS = 256;
/** The expansion key of the top module. */
export const TOP_KEY = 'scope ';

/** Identifies what can be expanded: a scope or a memory. */
export function expansionKey({ scope, signal }: Item): string | undefined {
  if (scope) return `scope ${scope.path}`;
  return signal?.words && `memory ${signal.path}`;
}

function wordItems(memory: SignalInfo, depth: number): Item[] {
  const { words = { first: 0, count: 0 }, ...word } = memory;
  const items = Array.from({ length: Math.min(words.count, LISTED_WORDS) }, (_, offset): Item => {
    const index = `[${words.first + offset}]`;
    return { depth, signal: { ...word, kind: 'register', path: word.path + index, name: word.name + index } };
  });
  return words.count > LISTED_WORDS ? [...items, { depth, more: memory }] : items;
}

/** `contents` holds the scopes that have been fetched, by path. */
export function flatten(
  roots: Item[],
  expanded: Set<string>,
  contents: Map<string, Responses['scope']>,
): Item[] {
  const items: Item[] = [];
  function visit(item: Item): void {
    items.push(item);
    if (!expanded.has(expansionKey(item) ?? '')) return;
    const depth = item.depth + 1;
    if (item.signal) wordItems(item.signal, depth).forEach(visit);
    const inside = item.scope && contents.get(item.scope.path);
    inside?.scopes.forEach((scope) => visit({ depth, scope }));
    inside?.signals.forEach((signal) => visit({ depth, signal }));
  }
  roots.forEach(visit);
  return items;
}
