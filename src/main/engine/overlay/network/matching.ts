// Gives signals pins of their own, by Hopcroft and Karp's maximum bipartite matching.
//
// An augmenting path never unseats a signal that has a pin, and the sets that can be matched form a matroid. So
// matching the most important signals first, and then the next, gives the greatest total of priorities as well as
// the greatest count.
import { NONE } from '../../fabric/graph.ts';

/** Signal s reaches `pins[first[s]]` up to `pins[first[s + 1]]`. */
export interface Reach {
  first: Int32Array;
  pins: Int32Array;
  pinCount: number;
}

export interface MatchOptions {
  /** By request. They must be positive. */
  priorities?: ArrayLike<number>;
  /** Uses only so many of each signal's pins. */
  connectivity?: number;
}

function byPriority(count: number, priorities?: ArrayLike<number>): number[][] {
  const classes = new Map<number, number[]>();
  for (let request = 0; request < count; request++) {
    const priority = priorities?.[request] ?? 1;
    if (!classes.has(priority)) classes.set(priority, []);
    classes.get(priority)?.push(request);
  }
  return [...classes].sort(([one], [other]) => other - one).map(([, requests]) => requests);
}

/** Returns the pin of each requested signal, or `NONE`. No signal may be requested twice. */
export function matchSignalsToPins(
  { first, pins, pinCount }: Reach,
  signals: ArrayLike<number>,
  { priorities, connectivity = Infinity }: MatchOptions = {},
): Int32Array {
  const pinOf = new Int32Array(signals.length).fill(NONE);
  const holder = new Int32Array(pinCount).fill(NONE);
  const [layer, cursor, phaseOf, queue] = Array.from({ length: 4 }, () => new Int32Array(signals.length));
  const endOf = (request: number): number =>
    Math.min(first[signals[request] + 1], first[signals[request]] + connectivity);
  let [phase, matched] = [0, 0];

  /** Numbers requests by their distance from an unmatched one. Returns whether a free pin can be reached. */
  const layOut = (unmatched: number[]): boolean => {
    let [length, nearest] = [0, Infinity];
    const visit = (request: number, distance: number): void => {
      phaseOf[request] = phase;
      layer[request] = distance;
      cursor[request] = first[signals[request]];
      queue[length++] = request;
    };
    phase++;
    for (const request of unmatched) visit(request, 0);
    for (let index = 0; index < length && layer[queue[index]] <= nearest; index++) {
      const request = queue[index];
      for (let edge = cursor[request], end = endOf(request); edge < end; edge++) {
        const other = holder[pins[edge]];
        if (other === NONE) nearest = layer[request];
        else if (phaseOf[other] !== phase) visit(other, layer[request] + 1);
      }
    }
    return nearest < Infinity;
  };

  /** Follows the layers to a free pin, and moves each request on the way along by one. */
  const augment = (start: number): boolean => {
    for (const path = [start]; path.length > 0;) {
      const request = path[path.length - 1];
      if (cursor[request] === endOf(request)) {
        path.pop();
        continue;
      }
      const other = holder[pins[cursor[request]++]];
      if (other === NONE) {
        for (const each of path) holder[(pinOf[each] = pins[cursor[each] - 1])] = each;
        matched++;
        return true;
      }
      if (phaseOf[other] === phase && layer[other] === layer[request] + 1) path.push(other);
    }
    return false;
  };

  for (let unmatched of byPriority(signals.length, priorities)) {
    while (unmatched.length > 0 && matched < pinCount && layOut(unmatched))
      unmatched = unmatched.filter((request) => matched === pinCount || !augment(request));
  }
  return pinOf;
}
