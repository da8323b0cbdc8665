// What coverage has to say about the lines of one file.
import {
  branchMisses,
  groupCoverage,
  lineCounts,
  toggleVerdicts,
  type Coverage,
  type Span,
} from '../../shared/coverage.ts';

export interface LineCoverage {
  /** By line. */
  counts: Map<number, number>;
  notes: Map<number, { kind: 'branches' | 'toggles'; text: string }[]>;
  /** The arms that were never taken. */
  missed: Span[];
}

/** The innermost instance that holds a scope, which may be a generate block, with the counts of that one alone. */
function instanceAround(coverage: Coverage, scope: string): Coverage | undefined {
  const holds = (instance: string): boolean => instance === '' || `${scope}.`.startsWith(`${instance}.`);
  return [...groupCoverage(coverage, 'instance')].findLast(([instance]) => holds(instance))?.[1];
}

/** Summed over the instances, unless a scope is given. */
export function lineCoverage(coverage: Coverage, file: string, scope?: string): LineCoverage | undefined {
  const inFile = groupCoverage(coverage, 'file').get(file);
  const shown = inFile && scope !== undefined ? instanceAround(inFile, scope) : inFile;
  if (!shown) return undefined;
  const { branches, toggles } = shown;
  const notes: LineCoverage['notes'] = new Map();
  const note = (line: number, kind: 'branches' | 'toggles', text: string): void => {
    const known = notes.get(line) ?? [];
    if (!known.some((each) => each.text === text)) notes.set(line, [...known, { kind, text }]);
  };

  for (const branch of branches) {
    const isShared = branches.some((other) => other !== branch && other.source.line === branch.source.line);
    for (const { source, subject, verdict } of branchMisses(branch))
      note(source?.line ?? 0, 'branches', isShared ? `${subject} ${verdict}` : verdict);
  }
  const instances = new Map<string, number>();
  const declaration = ({ source, name }: Coverage['toggles'][number]): string => `${source?.line} ${name}`;
  for (const toggle of toggles)
    instances.set(declaration(toggle), (instances.get(declaration(toggle)) ?? 0) + 1);
  for (const toggle of toggles) {
    const name = instances.get(declaration(toggle)) === 1 ? toggle.name : toggle.signal;
    for (const { bits, verdict } of toggleVerdicts(toggle))
      note(toggle.source?.line ?? 0, 'toggles', `${name}${bits} ${verdict}`);
  }
  const missed = branches.flatMap(({ arms, hits }) =>
    arms.flatMap(({ span }, arm) => (span && hits[arm] === 0 ? span : [])),
  );
  return { counts: lineCounts(branches), notes, missed };
}
