// Finds what a misspelt name was meant to be.
import { distance } from 'fastest-levenshtein';

const MOST_EDITS = 4;

/** The edits between two texts, or Infinity when they are too many for a slip of the hand. */
function slips(typed: string, meant: string): number {
  const allowed = Math.min(Math.ceil(typed.length / 3), MOST_EDITS);
  if (Math.abs(typed.length - meant.length) > allowed) return Infinity;
  const edits = distance(typed, meant);
  // Swapping two neighbours counts as two edits, but is one slip.
  if (edits === 2 && [...typed].sort().join() === [...meant].sort().join()) return 1;
  return edits <= allowed && edits < typed.length ? edits : Infinity;
}

const leafOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);

/** The nearest candidate, if any is near: a typo, another letter case, or the same leaf in another scope. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  const typedLeaf = leafOf(typed);
  let best: string | undefined;
  let bestCost = Infinity;
  for (const candidate of candidates) {
    const meant = candidate.toLowerCase();
    let cost = slips(typed, meant);
    // A scope left out is a smaller mistake than a wrong one. Among equal leaves, the nearer path wins.
    const scopeCost = typed === typedLeaf ? 0.5 : 1.25;
    const leafCost = slips(typedLeaf, leafOf(meant)) + scopeCost;
    if (leafCost < Math.min(cost, bestCost)) {
      const edits = distance(typed, meant);
      cost = leafCost + (0.5 * edits) / (edits + 1);
    }
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** The end of an error message: `; did you mean "x"?`, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = suggest(name, candidates);
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}
