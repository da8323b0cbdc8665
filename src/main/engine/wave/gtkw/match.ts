// Finds a save file's signals in a design or a dump that may sit under another testbench, or under none.
import type { SignalInfo } from '../../../../shared/design.ts';
import { InputError } from '../../../../shared/problem.ts';
import { rangeText } from '../../netlist/names.ts';
import type { WaveSource } from '../source.ts';

export type Names = Pick<WaveSource, 'scope' | 'describe'>;

/** The save file's scope `from` is the open scope `to`. */
interface Mapping {
  from: string[];
  to: string[];
}

interface Scope {
  children: Set<string>;
  /** By their names without indices. */
  signals: Map<string, SignalInfo>;
}

/** How many names vote on the mapping, and how many scopes, nearest the top first, it may lead to. */
const MOST_VOTERS = 200;
const MOST_TARGETS = 256;
const MOST_CANDIDATES = 32;

const stemOf = (name: string): string => name.replace(/^\\|\s*[[(<{].*$/g, '');

/** An escaped name runs to the end, dots and all. */
function stepsOf(name: string): string[] {
  return name.match(/\\.*|[^.]+/g) ?? [name];
}

/** Tools write a memory's word as `\mem[3]`, `mem(3)`, `mem<3>` or `mem{3}`, and GTKWave adds a range that may be stale. */
function spellingsOf(leaf: string): string[] {
  const plain = leaf.replace(/^\\|\s+/g, '');
  const bracketed = plain.replace(/[(<{](\d+)[)>}]/g, '[$1]');
  const ranged = [...new Set([leaf, plain, bracketed])];
  return [...ranged, ...ranged.map((name) => name.replace(/\[-?\d+:-?\d+\]$/, ''))];
}

function scopeReader(source: Names): (path: string[]) => Scope | undefined {
  const known = new Map<string, Scope | undefined>();
  return function scopeAt(path): Scope | undefined {
    const key = path.join('.');
    if (known.has(key)) return known.get(key);
    const exists = path.length === 0 || scopeAt(path.slice(0, -1))?.children.has(path[path.length - 1]);
    const inside = exists ? source.scope(key) : undefined;
    const scope = inside && {
      children: new Set(inside.scopes.map(({ name }) => name)),
      signals: new Map(inside.signals.map((signal) => [stemOf(signal.name), signal])),
    };
    known.set(key, scope);
    return scope;
  };
}

function describe(source: Names, name: string): SignalInfo | undefined {
  try {
    return source.describe(name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** One mapping serves all the `names`, so that a missing signal is not taken for a namesake elsewhere. */
export function signalFinder(source: Names, names: string[]): (name: string) => SignalInfo | undefined {
  const scopeAt = scopeReader(source);
  const signalAt = (steps: string[]): SignalInfo | undefined =>
    scopeAt(steps.slice(0, -1))?.signals.get(stemOf(steps[steps.length - 1]));

  /** What lies outside `from` is looked for as far outside `to`. Outside a design, only its ports are known. */
  function place(steps: string[], { from, to }: Mapping): string[] | undefined {
    let shared = 0;
    while (shared < Math.min(from.length, steps.length - 1) && steps[shared] === from[shared]) shared++;
    const depth = to.length - (from.length - shared);
    const placed = [...to.slice(0, Math.max(0, depth)), ...steps.slice(shared)];
    const signal = signalAt(placed);
    return signal && (depth >= 0 || signal.direction) ? placed : undefined;
  }

  const targets: string[][] = [[]];
  for (const target of targets) {
    const children = [...(scopeAt(target)?.children ?? [])].slice(0, MOST_TARGETS - targets.length);
    targets.push(...children.map((child) => [...target, child]));
  }

  const distinct = [...new Set(names)];
  const stride = Math.ceil(distinct.length / MOST_VOTERS);
  const voters = distinct.filter((_, index) => index % stride === 0).map(stepsOf);
  const candidates = new Map<string, Mapping & { votes: number }>();
  for (const steps of voters) {
    for (let dropped = 0; dropped < steps.length; dropped++) {
      const [from, tail] = [steps.slice(0, dropped), steps.slice(dropped)];
      for (const to of targets.filter((target) => signalAt([...target, ...tail]))) {
        const key = JSON.stringify([from, to]);
        // A longer agreement is less likely to be chance.
        candidates.set(key, { from, to, votes: (candidates.get(key)?.votes ?? 0) + tail.length });
      }
    }
  }
  const size = ({ from, to }: Mapping): number => from.length + to.length;
  // A scope that is there under its own name has not been renamed.
  const isPlausible = ({ from, to }: Mapping): boolean =>
    from.length === 0 || to.length === 0 || !scopeAt([...to.slice(0, -1), ...from.slice(-1)]);
  /** The names in `from`, and those of the testbench around it. */
  const support = (mapping: Mapping): number =>
    voters.filter(
      (steps) =>
        steps.slice(0, -1).every((step, at) => step === (mapping.from[at] ?? step)) && place(steps, mapping),
    ).length;
  const ranked = [...candidates.values()]
    .filter(isPlausible)
    .sort((one, other) => other.votes - one.votes || size(one) - size(other))
    .slice(0, MOST_CANDIDATES)
    .map((mapping) => ({ mapping, found: support(mapping) }))
    .sort((one, other) => other.found - one.found);
  // Names that fit as they stand need no mapping.
  const mapping = candidates.get(JSON.stringify([[], []])) ?? ranked.at(0)?.mapping;

  return (name) => {
    const placed = mapping && place(stepsOf(name), mapping);
    if (!placed) return undefined;
    const scope = placed.slice(0, -1);
    const found = (leaf: string): SignalInfo | undefined => describe(source, [...scope, leaf].join('.'));
    for (const spelling of spellingsOf(placed[placed.length - 1])) {
      const signal = found(spelling);
      if (!signal || signal.kind === 'memory') continue;
      // GTKWave spells out the range even of a whole vector, which as a slice would lose its sign and its labels.
      const range = rangeText(signal.range);
      const isSlice = signal.name.endsWith(range) && signalAt(placed)?.name !== signal.name;
      const whole = isSlice ? found(signal.name.slice(0, -range.length)) : undefined;
      return whole?.width === signal.width && whole.kind !== 'memory' ? whole : signal;
    }
    return undefined;
  };
}
