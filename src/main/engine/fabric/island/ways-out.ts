// Keeps a routed design from walling in the signals that never leave their cluster.
//
// An output reaches a fifth of a channel's tracks. In a narrow channel that is a handful of wires, and other nets
// often take them all. So, where the channels have room, those nets are moved aside.
import type { Steps } from '../../system/steps.ts';
import type { Device } from '../device.ts';
import { isWire, targetsOf } from '../graph.ts';
import { isRouted, route, type NetRequest, type Route, type RouteOptions } from '../route/router.ts';
import type { Layout } from './layout.ts';

/** How many free wires to leave each such signal, and its cluster's spare element. Each that can be routed is kept. */
const WAYS_OUT = [
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 2],
];
/** Past this, the detours take more wires than they free. */
const MOST_GROWTH = 1.1;
const ITERATIONS = 25;

function usedBy({ graph }: Device, routes: Route[]): Uint8Array {
  const used = new Uint8Array(graph.kind.length);
  for (const { driver, switches } of routes) {
    used[driver] = 1;
    for (const id of switches) used[graph.target[id]] = 1;
  }
  return used;
}

const wiresOf = ({ graph, elements }: Device, element: number): number[] =>
  Array.from(targetsOf(graph, elements[element].output)).filter((node) => isWire(graph, node));

/** By cluster of the design: the elements for its signals that drive no route, and some spare ones to pass those on.
 * They are the ones with the most free wires. */
export function localElements(
  device: Device,
  { packed, sites }: Layout,
  routes: Route[],
  spares = 0,
): number[][] {
  const used = usedBy(device, routes);
  const freeWires = (element: number): number =>
    wiresOf(device, element).filter((node) => !used[node]).length;
  return packed.clusters.map((members, block) => {
    const { elements } = device.clusters[sites[block]];
    const left = elements.filter((element) => !used[device.elements[element].output]);
    return left
      .sort((one, other) => freeWires(other) - freeWires(one))
      .slice(0, members.length - (elements.length - left.length) + spares);
  });
}

export function* clearWaysOut(
  device: Device,
  layout: Layout,
  requests: NetRequest[],
  given: Route[],
  retime: RouteOptions['retime'],
): Steps<Route[]> {
  const settled = requests.map((request, net) => ({ ...request, drivers: [given[net].driver] }));
  const lengthOf = (own: Route[]): number =>
    own.flatMap(({ switches }) => switches).filter((id) => isWire(device.graph, device.graph.target[id]))
      .length;
  let routes = given;
  for (const [own, spare] of WAYS_OUT) {
    const used = usedBy(device, routes);
    const blocked = new Uint8Array(used.length);
    const urgency = new Float32Array(used.length);
    routes.forEach(({ switches, reached }, net) => {
      const { source, target } = device.graph;
      reached.forEach((node, sink) => (urgency[node] = requests[net].sinks[sink].criticality ?? 0));
      for (const id of [...switches].reverse())
        urgency[source[id]] = Math.max(urgency[source[id]], urgency[target[id]]);
    });
    const dearness = (node: number): number => (blocked[node] ? 0 : 1 + used[node] + urgency[node]);
    const locals = new Set(localElements(device, layout, routes).flat());
    for (const element of localElements(device, layout, routes, 1).flat()) {
      const wires = wiresOf(device, element).sort((one, other) => dearness(one) - dearness(other));
      for (const node of wires.slice(0, locals.has(element) ? own : spare)) blocked[node] = 1;
    }
    const moved = yield* route(device.graph, settled, { blocked, routes, retime, iterations: ITERATIONS });
    if (isRouted(moved) && lengthOf(moved) <= MOST_GROWTH * lengthOf(given)) routes = moved;
  }
  return routes;
}
