// What the signals panel lists: the hierarchy, fetched as it is opened, or the matches of a search.
import { useEffect, useMemo, useState } from 'react';
import type { Responses } from '../../shared/api.ts';
import { call } from '../connection/backend.ts';
import { isReady, useSession } from '../store/session.ts';
import { reportQueryError, useQuery } from '../store/useQuery.ts';
import { expansionKey, flatten, type Item } from './tree.ts';

const MOST_MATCHES = 2000;

type Contents = Map<string, Responses['scope']>;

/** From the top down, since an edit may have removed a scope that is still marked as open. */
async function fetchOpenScopes(path: string, expanded: Set<string>, contents: Contents): Promise<void> {
  const inside = contents.get(path) ?? (await call('scope', { path }));
  contents.set(path, inside);
  const open = inside.scopes.filter((scope) => expanded.has(expansionKey({ depth: 0, scope }) ?? ''));
  await Promise.all(open.map((scope) => fetchOpenScopes(scope.path, expanded, contents)));
}

export function useHierarchy(expanded: Set<string>): Item[] {
  const design = useSession((session) => session.design);
  const ready = useSession(isReady);
  const cache = useMemo((): Contents | undefined => design && new Map(), [design]);
  const [contents, setContents] = useState<Contents>(new Map());

  useEffect(() => {
    if (!ready || !cache) return;
    let isLatest = true;
    fetchOpenScopes('', expanded, cache).then(
      () => isLatest && setContents(new Map(cache)),
      reportQueryError,
    );
    return () => void (isLatest = false);
  }, [ready, cache, expanded]);

  return useMemo(
    () => (design ? flatten([{ depth: 0, scope: { path: '', name: design.top } }], expanded, contents) : []),
    [design, expanded, contents],
  );
}

export interface Matches {
  items: Item[];
  /** How many signals are listed, and how many match. */
  listed: number;
  total: number;
  /** Whether these are the matches of the text as it is now. */
  isCurrent: boolean;
}

/** An exact name comes first, and may have an index or a slice. */
export function useMatches(text: string, expanded: Set<string>): Matches {
  const found = useQuery('searchSignals', text ? { text, limit: MOST_MATCHES } : undefined);
  const exact = useQuery('describeSignals', text ? { signals: [text] } : undefined);
  return useMemo(() => {
    const named = exact?.result[0] ? [exact.result[0]] : [];
    const others = found?.result.signals.filter(({ path }) => path !== named.at(0)?.path) ?? [];
    const roots = [...named, ...others].map((signal) => ({ depth: 0, signal }));
    return {
      items: flatten(roots, expanded, new Map()),
      listed: roots.length,
      total: Math.max(roots.length, found?.result.total ?? 0),
      isCurrent: found?.request.text === text && exact?.request.signals[0] === text,
    };
  }, [text, found, exact, expanded]);
}
