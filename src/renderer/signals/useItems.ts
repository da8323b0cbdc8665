// What the signals panel lists: the hierarchy, fetched as it is opened, or the matches of a search.
import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Responses } from '../../shared/api.ts';
import { DERIVED } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { latestOnly } from '../connection/latest.ts';
import { isReady, useSession } from '../store/session.ts';
import { reportQueryError, useQuery } from '../store/useQuery.ts';
import { flatten, PAGE_MEMBERS, scopeKey, type Contents, type Item } from './tree.ts';

const MOST_MATCHES = 1000;

/** A file's top scopes often hold nothing but the next, so they start open. */
async function onlyChildren(path = ''): Promise<string[]> {
  const { scopes, total } = await call('scope', { path, limit: 1 });
  return total === 1 && scopes.length === 1 ? [scopes[0].path, ...(await onlyChildren(scopes[0].path))] : [];
}

/** The keys of what is expanded. */
export function useExpansion(): [Set<string>, (next: Set<string>) => void] {
  const [expanded, setExpanded] = useState(new Set([scopeKey('')]));
  const isFile = useSession(({ design }) => design?.waveform !== undefined);
  useEffect(() => {
    if (!isFile) return;
    const open = (paths: string[]): void =>
      setExpanded((before) => new Set([...before, ...paths.map(scopeKey)]));
    onlyChildren().then(open, reportQueryError);
  }, [isFile]);
  return [expanded, setExpanded];
}

/** From the top down, since an edit may have removed a scope that is still marked as open. */
async function fetchOpenScopes(
  path: string,
  expanded: Set<string>,
  inSight: Item['unfetched'][],
  contents: Contents,
): Promise<void> {
  const pages = contents.get(path) ?? new Map<number, Responses['scope']>();
  contents.set(path, pages);
  for (const page of [0, ...inSight.flatMap((wanted) => (wanted?.path === path ? wanted.page : []))]) {
    if (!pages.has(page))
      pages.set(page, await call('scope', { path, from: page * PAGE_MEMBERS, limit: PAGE_MEMBERS }));
  }
  const open = [...pages.values()].flatMap(({ scopes }) =>
    scopes.filter((scope) => expanded.has(scopeKey(scope.path))),
  );
  await Promise.all(open.map((scope) => fetchOpenScopes(scope.path, expanded, inSight, contents)));
}

/** `sight` is the first and the last item that the list shows, if it is showing the hierarchy. */
export function useHierarchy(expanded: Set<string>, sight: [number, number] | undefined): Item[] {
  const design = useSession((session) => session.design);
  const ready = useSession(isReady);
  const cache = useMemo((): Contents | undefined => design && new Map(), [design]);
  const [contents, setContents] = useState<Contents>(new Map());
  const [submit] = useState(latestOnly);
  const items = useMemo(
    () => (design ? flatten([{ depth: 0, scope: { path: '', name: design.top } }], expanded, contents) : []),
    [design, expanded, contents],
  );

  const inSight = [
    ...new Set(sight && items.slice(sight[0], sight[1] + 1).map(({ unfetched }) => unfetched)),
  ].filter(Boolean);
  const fetchPages = useEffectEvent(() => {
    if (!ready || !cache) return;
    submit(() =>
      fetchOpenScopes('', expanded, inSight, cache).then(() => setContents(new Map(cache)), reportQueryError),
    );
  });
  const lacking = JSON.stringify(inSight);
  useEffect(() => fetchPages(), [ready, cache, expanded, lacking]);
  return items;
}

export interface Matches {
  items: Item[];
  /** How many signals are listed, and how many match. */
  listed: number;
  total: number;
  /** Whether these are the matches of the text as it is now. */
  isCurrent: boolean;
}

/** An exact name comes first. It may have an index or a slice, or be an expression. */
export function useMatches(text: string, expanded: Set<string>): Matches {
  const found = useQuery('searchSignals', text ? { text, limit: MOST_MATCHES } : undefined);
  // Missing a name is slow in a large design, and the search finds a whole one anyway.
  const isComposed = text.startsWith(DERIVED) || /[[\\]/.test(text);
  const exact = useQuery('describeSignals', isComposed ? { signals: [text] } : undefined);
  return useMemo(() => {
    // The search ignores letter case, which may be all that tells two signals apart.
    const whole = found?.result.signals.filter(({ path }) => path === text) ?? [];
    const named = isComposed && exact?.result[0] ? [exact.result[0]] : whole;
    const others = found?.result.signals.filter(({ path }) => path !== named.at(0)?.path) ?? [];
    const roots = [...named, ...others].map((signal) => ({ depth: 0, signal }));
    return {
      items: flatten(roots, expanded, new Map()),
      listed: roots.length,
      total: Math.max(roots.length, found?.result.total ?? 0),
      isCurrent: found?.request.text === text && (!isComposed || exact?.request.signals[0] === text),
    };
  }, [text, isComposed, found, exact, expanded]);
}
