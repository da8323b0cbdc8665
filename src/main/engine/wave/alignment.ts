// Lines two waveforms up: their names, by the scopes that only one side has, and their ticks, exactly.
import type { Prefixes } from '../../../shared/compare.ts';
import { DERIVED, type Time, type Timebase } from '../../../shared/wave.ts';

/** A signal's name on our side, and in the reference. */
export type Pair = [ours: string, reference: string];

export interface Matching {
  prefixes: Prefixes;
  pairs: Pair[];
  onlyOurs: string[];
  onlyReference: string[];
}

const MOST_VOTERS = 400;
const MOST_NAMESAKES = 400;
const MOST_CANDIDATES = 8;
/** The start of a path in an expression: not a function, a member or the digits of a number. */
const PATH_START = /(?<![\w$.'\\])[A-Za-z_][\w$.]*(?![\w$.]|\s*\()/g;

const leafOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

/** What is left of two paths without the steps that both end with. */
function heads(ours: string, reference: string): Prefixes {
  const steps = [ours.split('.'), reference.split('.')];
  while (steps[0].length > 0 && steps[0].at(-1) === steps[1].at(-1)) steps.forEach((path) => path.pop());
  const [one, other] = steps.map((path) => path.map((step) => `${step}.`).join(''));
  return { ours: one, reference: other };
}

/** Undefined for a signal outside our prefix. */
export function referenceName(name: string, prefixes: Prefixes): string | undefined {
  if (name.startsWith(DERIVED))
    return name.replace(PATH_START, (path) => referenceName(path, prefixes) ?? path);
  return name.startsWith(prefixes.ours) ? prefixes.reference + name.slice(prefixes.ours.length) : undefined;
}

function pairsUnder(prefixes: Prefixes, ours: readonly string[], reference: Set<string>): Pair[] {
  const pairs: Pair[] = [];
  for (const name of ours) {
    const other = referenceName(name, prefixes);
    if (other !== undefined && reference.has(other)) pairs.push([name, other]);
  }
  return pairs;
}

/** Signals with one leaf name vote for the prefixes that would make them a pair. No prefix comes first. */
function likelyPrefixes(ours: readonly string[], reference: readonly string[]): Prefixes[] {
  const namesakes = new Map<string, string[]>();
  for (const name of reference) {
    const known = namesakes.get(leafOf(name));
    if (!known) namesakes.set(leafOf(name), [name]);
    else if (known.length < MOST_NAMESAKES) known.push(name);
  }
  const eligible = ours.filter((name) => namesakes.has(leafOf(name)));
  const stride = Math.ceil(eligible.length / MOST_VOTERS);
  const votes = new Map<string, { prefixes: Prefixes; count: number }>();
  for (const name of eligible.filter((_, position) => position % stride === 0)) {
    for (const other of namesakes.get(leafOf(name)) ?? []) {
      const prefixes = heads(name, other);
      const key = `${prefixes.ours}\n${prefixes.reference}`;
      votes.set(key, { prefixes, count: (votes.get(key)?.count ?? 0) + 1 });
    }
  }
  // A testbench has namesakes of all the ports, so of equals the deeper scope is the design.
  const ranked = [...votes].sort(
    ([key, one], [otherKey, other]) => other.count - one.count || otherKey.length - key.length,
  );
  return [
    { ours: '', reference: '' },
    ...ranked.slice(0, MOST_CANDIDATES).map(([, { prefixes }]) => prefixes),
  ];
}

/** Without `given`, under the prefixes that pair the most signals. */
export function matchNames(
  ours: readonly string[],
  reference: readonly string[],
  given?: Prefixes,
): Matching {
  const theirs = new Set(reference);
  const { prefixes, pairs } = (given ? [given] : likelyPrefixes(ours, reference))
    .map((candidate) => ({ prefixes: candidate, pairs: pairsUnder(candidate, ours, theirs) }))
    .reduce((best, next) => (next.pairs.length > best.pairs.length ? next : best));
  const [onlyOurs, onlyReference] = [ours, reference].map((names, side) => {
    const paired = new Set(pairs.map((pair) => pair[side]));
    return names.filter((name) => !paired.has(name));
  });
  return { prefixes, pairs, onlyOurs, onlyReference };
}

/** One side's ticks in units that divide the ticks of both: tick t starts at unit `t * length + shift`. */
export interface Scale {
  length: bigint;
  shift: bigint;
}

/** A unit is 10^`exponent` seconds. The reference happens `offset` of our ticks later than it says. */
export function commonScales(
  ours: Timebase,
  reference: Timebase,
  offset: Time,
): { exponent: number; scales: [Scale, Scale] } {
  const exponent = Math.min(ours.exponent, reference.exponent);
  const [one, other] = [ours, reference].map(
    (timebase) => BigInt(timebase.factor ?? 1) * 10n ** BigInt(timebase.exponent - exponent),
  );
  return {
    exponent,
    scales: [
      { length: one, shift: 0n },
      { length: other, shift: offset * one },
    ],
  };
}

export const unitAt = ({ length, shift }: Scale, tick: Time): bigint => tick * length + shift;

/** The tick that holds a unit. */
export function tickAt({ length, shift }: Scale, unit: bigint): Time {
  const since = unit - shift;
  return (since < 0n ? since - length + 1n : since) / length;
}

/** The first tick that starts at a unit or later. */
export const tickFrom = (scale: Scale, unit: bigint): Time => tickAt(scale, unit - 1n) + 1n;

export const earlier = (one: bigint, other: bigint): bigint => (one < other ? one : other);
export const later = (one: bigint, other: bigint): bigint => (one > other ? one : other);
