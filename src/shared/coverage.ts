// What a run covered, and the totals, misses and counts by line that every host derives from it.
import type { Place, Problem } from './problem.ts';

export type SourcePlace = Required<Place>;

/** The end is just after the last character. */
export interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Arm {
  /** `true`, `false`, `default`, or the labels of a case's item. */
  label: string;
  /** Absent for an `else` or a `default` that is not written. */
  span?: Span;
  /** Where it and its own statements start, without those of the branches within it. */
  lines: number[];
}

/** An `if`, a `case` or a `?:` in the source. */
export interface Branch {
  kind: 'if' | 'case' | '?:';
  /** Its head, such as `if (a && b)`, cut short if it is long. */
  text: string;
  module: string;
  source: SourcePlace;
  arms: Arm[];
}

export interface BranchCounts {
  /** By arm. */
  hits: number[];
  /** Their sum, with those of any arms that are excluded. */
  reached: number;
}

/** Its own counts are summed over the instances. */
export interface BranchCoverage extends Branch, BranchCounts {
  instances: (BranchCounts & { instance: string })[];
}

export interface ToggleCoverage {
  signal: string;
  name: string;
  width: number;
  module: string;
  instance: string;
  source?: Place;
  /** The declared indices of the bits that count under this name: not constants, nor those counted under an alias. */
  bits: number[];
  neverRose: number[];
  neverFell: number[];
}

export interface Tally {
  covered: number;
  total: number;
}

/** An arm is covered once it is taken, and a bit once it has both risen and fallen. */
export interface Totals {
  arms: Tally;
  bits: Tally;
}

export interface Coverage {
  branches: BranchCoverage[];
  toggles: ToggleCoverage[];
}

export interface CoverageReport extends Coverage {
  top: string;
  /** It covers cycles 0 to this one. */
  cycles: number;
  totals: Totals;
  /** What could not be counted. */
  warnings: Problem[];
}

export const COVERAGE_KINDS = ['branches', 'toggles'] as const;
export type CoverageKind = (typeof COVERAGE_KINDS)[number];

export const GROUPINGS = ['module', 'instance', 'file'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);

export function totalsOf({ branches, toggles }: Coverage): Totals {
  const hits = branches.flatMap((branch) => branch.hits);
  const bits = sum(toggles.map((toggle) => toggle.bits.length));
  const missed = sum(toggles.map(({ neverRose, neverFell }) => new Set([...neverRose, ...neverFell]).size));
  return {
    arms: { covered: hits.filter((count) => count > 0).length, total: hits.length },
    bits: { covered: bits - missed, total: bits },
  };
}

/** Rounded down, so that only everything is 100%. */
export const formatShare = ({ covered, total }: Tally): string =>
  total === 0 ? '–' : `${(Math.floor((1000 * covered) / total) / 10).toFixed(covered === total ? 0 : 1)}%`;

/** In the order of their names. The top instance's is empty. By instance, each has its own hits. */
export function groupCoverage({ branches, toggles }: Coverage, by: Grouping): Map<string, Coverage> {
  const groups = new Map<string, Coverage>();
  const group = (name: string): Coverage =>
    groups.get(name) ?? (groups.set(name, { branches: [], toggles: [] }).get(name) as Coverage);
  for (const branch of branches) {
    if (by !== 'instance') group(by === 'file' ? branch.source.file : branch.module).branches.push(branch);
    else {
      for (const one of branch.instances)
        group(one.instance).branches.push({
          ...branch,
          hits: one.hits,
          reached: one.reached,
          instances: [one],
        });
    }
  }
  for (const toggle of toggles)
    group(by === 'file' ? (toggle.source?.file ?? '') : toggle[by]).toggles.push(toggle);
  return new Map([...groups].sort(([one], [other]) => one.localeCompare(other, 'en', { numeric: true })));
}

/** All the groups together. By instance, an arm counts once for each. */
export function wholeOf(coverage: Coverage, by: Grouping): Coverage {
  if (by !== 'instance') return coverage;
  return {
    ...coverage,
    branches: [...groupCoverage(coverage, by).values()].flatMap(({ branches }) => branches),
  };
}

/** For one file: how often each line's arm was taken, or its branch was reached. Of several, the most. */
export function lineCounts(branches: BranchCoverage[]): Map<number, number> {
  const counts = new Map<number, number>();
  const claim = (line: number, count: number): void =>
    void counts.set(line, Math.max(count, counts.get(line) ?? 0));
  for (const { source, arms, hits, reached } of branches) {
    claim(source.line, reached);
    arms.forEach(({ lines }, arm) => lines.forEach((line) => claim(line, hits[arm])));
  }
  return new Map([...counts].sort(([one], [other]) => one - other));
}

/** `subject` is code, and `verdict` says what it never did. */
export interface Miss {
  kind: CoverageKind;
  subject: string;
  verdict: string;
  source?: Place;
  /** For bits, their signal. */
  signal?: string;
  /** Set if it is about one instance. */
  instance?: string;
}

function armVerdict({ kind }: Branch, { label, span }: Arm): string {
  if (kind !== 'case') return `never ${label}`;
  if (label !== 'default') return `never matched ${label}`;
  return span ? 'never took its default' : 'never took its implicit default';
}

/** Such as `[7:4, 1]`. */
function formatBits(bits: number[]): string {
  const runs: number[][] = [];
  bits.forEach((bit, index) => {
    if (index > 0 && Math.abs(bit - bits[index - 1]) === 1) runs[runs.length - 1][1] = bit;
    else runs.push([bit]);
  });
  return `[${runs.map((run) => run.join(':')).join(', ')}]`;
}

/** `bits` is a select to put after its name, or empty for the whole signal. */
export function toggleVerdicts(toggle: ToggleCoverage): { bits: string; verdict: string }[] {
  const [unrisen, unfallen] = [new Set(toggle.neverRose), new Set(toggle.neverFell)];
  const kinds: [string, number[]][] = [
    ['never changed', toggle.neverRose.filter((bit) => unfallen.has(bit))],
    ['never rose', toggle.neverRose.filter((bit) => !unfallen.has(bit))],
    ['never fell', toggle.neverFell.filter((bit) => !unrisen.has(bit))],
  ];
  return kinds
    .filter(([, bits]) => bits.length > 0)
    .map(([verdict, bits]) => ({ bits: bits.length === toggle.width ? '' : formatBits(bits), verdict }));
}

/** One that was never reached is one miss, however many arms it has. */
export function branchMisses(branch: BranchCoverage): Miss[] {
  const { text: subject, source, arms, hits, reached, instances } = branch;
  const instance = instances.length === 1 ? instances[0].instance : undefined;
  const miss = { kind: 'branches', subject, instance, source } as const;
  if (reached === 0) return [{ ...miss, verdict: 'never reached' }];
  return arms.flatMap((arm, index) => {
    if (hits[index] > 0) return [];
    const { line, column } = (branch.kind === 'case' && arm.span) || source;
    return { ...miss, verdict: armVerdict(branch, arm), source: { file: source.file, line, column } };
  });
}

export function missesOf({ branches, toggles }: Coverage): Miss[] {
  const bitMisses = toggles.flatMap((toggle) => {
    const { signal, source, instance } = toggle;
    return toggleVerdicts(toggle).map(({ bits, verdict }): Miss => ({
      kind: 'toggles',
      subject: signal + bits,
      verdict,
      source,
      signal,
      instance,
    }));
  });
  return [...branches.flatMap(branchMisses), ...bitMisses];
}
