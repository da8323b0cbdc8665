// A campaign's globs as ticks in the hierarchy. No globs at all stand for everywhere, with nothing ticked.
import type { SiteEntry } from '../../shared/campaign-view.ts';

export type Tick = boolean | 'mixed';

const globOf = ({ kind, path }: SiteEntry): string => (kind === 'scope' ? `${path}.*` : path);

const covers = (glob: string, path: string): boolean =>
  glob.endsWith('.*') && path.startsWith(glob.slice(0, -1));

const isInside = (glob: string, { kind, path }: SiteEntry): boolean =>
  glob.startsWith(path + (kind === 'scope' ? '.' : '['));

export function tickOf(globs: string[], entry: SiteEntry): Tick {
  if (globs.some((glob) => glob === globOf(entry) || covers(glob, entry.path))) return true;
  return globs.some((glob) => isInside(glob, entry)) && 'mixed';
}

/** `membersOf` must know the scopes around the entry, whose globs give way to those of their other members. */
export function toggled(
  globs: string[],
  entry: SiteEntry,
  membersOf: (scope: string) => SiteEntry[],
): string[] {
  const own = globOf(entry);
  const without = (glob: string): string[] => {
    if (glob === own || isInside(glob, entry)) return [];
    return covers(glob, entry.path) ? membersOf(glob.slice(0, -2)).map(globOf).flatMap(without) : [glob];
  };
  const rest = globs.flatMap(without);
  return tickOf(globs, entry) === true ? rest : [...rest, own];
}
