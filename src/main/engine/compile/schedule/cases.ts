// Which choices on one subject can share a single branch, and whether a branch would pay.
import type { Term } from './terms.ts';

/** Stands for every value of the subject that no choice lists. */
const OTHER = -1;
/** In simple operations. */
const [CHEAPEST_BRANCH, DEAREST_BRANCH, STORE_COST, DIVISION_COST] = [8, 32, 3, 20];
const TERMS_WELL_PREDICTED = 6000;

export interface Case {
  /** Empty for the last case, which takes every other value. */
  keys: number[];
  /** What each member of the group yields. */
  arms: Term[];
}

/** An arm that only its choice needs is worked out inside the branch, so it must fall in a single case. */
function isExclusive(arm: Term): boolean {
  return !arm.free && arm.uses === 1;
}

function armsByKey({ operands, keys }: Term): (key: number) => Term {
  if (operands[0].width === 1) return (key) => operands[key === OTHER ? 1 : 2];
  const arms = new Map(keys.flatMap((list, arm) => list.map((key) => [key, operands[2 + arm]] as const)));
  return (key) => arms.get(key) ?? operands[1];
}

/** Takes the first candidate and every other that fits beside it. */
export function shareBranch<T extends { term: Term }>(candidates: T[]): { members: T[]; cases: Case[] } {
  const keys = new Set(candidates.flatMap(({ term }) => term.keys.flat()));
  if (keys.size < 2 ** candidates[0].term.operands[0].width) keys.add(OTHER);
  let classes = [{ keys: [...keys], whole: false }];
  const members: T[] = [];
  const lookups: ((key: number) => Term)[] = [];
  for (const candidate of candidates) {
    const armAt = armsByKey(candidate.term);
    const refined = refine(classes, armAt);
    if (!refined) continue;
    classes = refined;
    members.push(candidate);
    lookups.push(armAt);
  }
  const last = classes.find((each) => each.keys.includes(OTHER)) ?? classes[classes.length - 1];
  const cases = [...classes.filter((each) => each !== last), last].map((each) => ({
    keys: each === last ? [] : each.keys,
    arms: lookups.map((armAt) => armAt(each.keys[0])),
  }));
  return { members, cases };
}

interface KeyClass {
  keys: number[];
  /** It holds an exclusive arm, so it may not be split. */
  whole: boolean;
}

function refine(classes: KeyClass[], armAt: (key: number) => Term): KeyClass[] | undefined {
  const refined: KeyClass[] = [];
  const placed = new Set<Term>();
  for (const { keys, whole } of classes) {
    const parts = new Map<Term, number[]>();
    for (const key of keys) {
      const arm = armAt(key);
      const part = parts.get(arm);
      if (part) part.push(key);
      else parts.set(arm, [key]);
    }
    if (whole && parts.size > 1) return undefined;
    for (const [arm, part] of parts) {
      if (isExclusive(arm) && placed.has(arm)) return undefined;
      placed.add(arm);
      refined.push({ keys: part, whole: whole || isExclusive(arm) });
    }
  }
  return refined;
}

/** The work that a branch must skip to pay. A large design has more branches than a processor can predict. */
export function branchCost(terms: number): number {
  return Math.min(DEAREST_BRANCH, CHEAPEST_BRANCH * Math.sqrt(Math.max(1, terms / TERMS_WELL_PREDICTED)));
}

function costOf({ op, operands }: Term): number {
  if (op === 'constant') return 0;
  if (op === 'divide' || op === 'remainder') return DIVISION_COST;
  return op === 'concat' || op === 'choice'
    ? operands.length - 1
    : op === 'multiply' || op === 'read'
      ? 2
      : 1;
}

/** Whether the choices, with the logic that only their arms need, are more work than a branch. */
export function worthBranching(threshold: number, choices: Term[], storesSaved = 0): boolean {
  let cost = storesSaved * STORE_COST;
  for (const { keys } of choices) for (const list of keys) cost += list.length;
  const seen = new Map<Term, number>();
  const stack = cost >= threshold ? [] : choices.flatMap(({ operands }) => operands.slice(1));
  for (let term = stack.pop(); term && cost < threshold; term = stack.pop()) {
    const count = (seen.get(term) ?? 0) + 1;
    seen.set(term, count);
    if (!term.free && count < term.uses) continue;
    cost += costOf(term);
    for (const operand of term.operands) stack.push(operand);
  }
  return cost >= threshold;
}
