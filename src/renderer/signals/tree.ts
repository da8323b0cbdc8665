// Flattens the opened part of the hierarchy into the items of a list. A scope is fetched a page at a time.
import type { Responses } from '../../shared/api.ts';
import type { ScopeInfo, SignalInfo } from '../../shared/design.ts';

/** Has exactly one of the optional parts. */
export interface Item {
  depth: number;
  scope?: ScopeInfo;
  signal?: SignalInfo;
  /** Stands for the words of this memory that are not listed. */
  more?: SignalInfo;
  /** Stands for a member of a scope that has not been fetched. */
  unfetched?: { path: string; page: number };
}

/** The pages that have been fetched, by the scope's path and the page's number. */
export type Contents = Map<string, Map<number, Responses['scope']>>;

export const LISTED_WORDS = 256;
export const PAGE_MEMBERS = 500;

export const scopeKey = (path: string): string => `scope ${path}`;

/** Identifies what can be expanded: a scope or a memory. */
export function expansionKey({ scope, signal }: Item): string | undefined {
  if (scope) return scopeKey(scope.path);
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

export function flatten(roots: Item[], expanded: Set<string>, contents: Contents): Item[] {
  const items: Item[] = [];

  function visitMembers(path: string, depth: number): void {
    const pages = contents.get(path);
    const total = pages?.get(0)?.total ?? 0;
    for (let page = 0; page * PAGE_MEMBERS < total; page++) {
      const inside = pages?.get(page);
      inside?.scopes.forEach((scope) => visit({ depth, scope }));
      inside?.signals.forEach((signal) => visit({ depth, signal }));
      if (inside) continue;
      const standIn = { depth, unfetched: { path, page } };
      for (let left = Math.min(PAGE_MEMBERS, total - page * PAGE_MEMBERS); left > 0; left--)
        items.push(standIn);
    }
  }

  function visit(item: Item): void {
    items.push(item);
    if (!expanded.has(expansionKey(item) ?? '')) return;
    if (item.signal) wordItems(item.signal, item.depth + 1).forEach(visit);
    if (item.scope) visitMembers(item.scope.path, item.depth + 1);
  }

  roots.forEach(visit);
  return items;
}
