// Routes as many signals as can be to pins, on any free wires: for trunks, and for signals that the trees block.
//
// Any signal may end at any pin, so the paths are a flow through the free wires, and one more is an augmenting path.
// That may move paths which are there, but never drops one. If it finds none, no routing at all could add the signal.
import { KIND, NONE, type RoutingGraph } from '../../fabric/graph.ts';
import { finished, type Steps } from '../../system/steps.ts';

export interface DetourProblem {
  /** By request: the nodes that carry it, and its path if it has one. The most important come first. */
  carriers: number[][];
  paths: (number[] | undefined)[];
  pins: number[];
  /** By node: 1 if no path may use it. */
  blocked: Uint8Array;
}

/** Returns the paths again, with as many more as there is room for. */
export const withDetours = (graph: RoutingGraph, problem: DetourProblem): DetourProblem['paths'] =>
  finished(findDetours(graph, problem));

/** The same in steps, since the trunks of a large device take long. */
export function* findDetours(
  graph: RoutingGraph,
  { carriers, paths, pins, blocked }: DetourProblem,
): Steps<DetourProblem['paths']> {
  const { source, target, firstSwitch, kind } = graph;
  const count = kind.length;
  const requestAt = new Map(carriers.flatMap((nodes, request) => nodes.map((node) => [node, request])));
  const isPin = new Set(pins);
  /** By node, the switch that feeds it. */
  const feeder = new Int32Array(count).fill(NONE);
  for (const path of paths) for (const id of path ?? []) feeder[target[id]] = id;

  // A place in the search is a node's entrance, its exit, or a request.
  const [exitOf, placeOf] = [
    (node: number): number => count + node,
    (request: number): number => 2 * count + request,
  ];
  const [cameFrom, via, seen] = [0, 1, 2].map(() => new Int32Array(placeOf(carriers.length)));
  /** What a search has seen in vain stays closed to later ones. */
  const isClosed = [false];
  const augment = (request: number): boolean => {
    const search = isClosed.push(true) - 1;
    const queue: number[] = [];
    const visit = (place: number, from: number, id = NONE): void => {
      if (isClosed[seen[place]]) return;
      seen[place] = search;
      cameFrom[place] = from;
      via[place] = id;
      queue.push(place);
    };
    const leave = (node: number, from: number): void => {
      for (let id = firstSwitch[node]; id < firstSwitch[node + 1]; id++) {
        const next = target[id];
        const isDeadEnd = kind[next] === KIND.pin && firstSwitch[next] === firstSwitch[next + 1];
        if (!isDeadEnd && !blocked[next] && feeder[next] !== id) visit(next, from, id);
      }
    };
    visit(placeOf(request), NONE);
    for (const place of queue) {
      if (place >= placeOf(0)) for (const node of carriers[place - placeOf(0)]) leave(node, place);
      else if (place >= count) {
        leave(place - count, place);
        if (feeder[place - count] !== NONE) visit(place - count, place);
      } else if (feeder[place] !== NONE) {
        const before = source[feeder[place]];
        visit(requestAt.has(before) ? placeOf(requestAt.get(before) as number) : exitOf(before), place);
      } else if (!isPin.has(place)) visit(exitOf(place), place);
      else {
        for (let step = place; step !== NONE; step = cameFrom[step])
          if (step < count) feeder[step] = via[step];
        isClosed[search] = false;
        return true;
      }
    }
    return false;
  };
  let free = pins.filter((pin) => feeder[pin] === NONE).length;
  for (const request of carriers.keys()) {
    if (!paths[request] && free > 0 && augment(request)) free--;
    yield 1 - free / Math.max(1, pins.length);
  }

  const found: DetourProblem['paths'] = carriers.map(() => undefined);
  for (const pin of pins.filter((node) => feeder[node] !== NONE)) {
    const path: number[] = [];
    for (let id = feeder[pin]; id !== NONE; id = feeder[source[id]]) path.unshift(id);
    found[requestAt.get(source[path[0]]) as number] = path;
  }
  return found;
}
