// An overlay for triggers: cells of spare elements, and links between them that are routed once, when it is built.
// Eslami, "Rapid Instrumentation for Debug and Verification of Circuits on FPGAs", has two shapes of them.
import type { CellShape } from '../../../../shared/overlay.ts';
import type { Device } from '../../fabric/device.ts';
import { isWire, NONE, targetsOf } from '../../fabric/graph.ts';
import { place } from '../../fabric/place.ts';
import { route } from '../../fabric/route/router.ts';
import { share, type Steps } from '../../system/steps.ts';

export interface Link {
  cell: number;
  /** From the slot's output to an input of that cell's cluster. */
  switches: number[];
}

/** One spare element. What it computes, or passes on, is seen in its own cell and at the end of each link. */
export interface Slot {
  cell: number;
  element: number;
  links: Link[];
}

export interface Cell {
  cluster: number;
  /** How many of the user's signals it can take, on the inputs that links leave free. */
  room: number;
  /** A cell of the bank is one flip-flop, and has no logic. */
  isBank: boolean;
}

export interface CellOverlay {
  shape: CellShape;
  lutSize: number;
  cells: Cell[];
  slots: Slot[];
  /** The links that it was meant to have. Those that could not be routed are left out. */
  plannedLinks: number;
}

/** The cells that each slot of a cell should reach. A `primary` link is routed before any other. */
export interface CellPlan {
  outputs: { cell: number; primary: boolean }[][];
  isBank?: boolean;
  /** It also takes whatever other elements its site has, which reach no other cell. */
  grows?: boolean;
}

export interface SpareCluster {
  cluster: number;
  /** Those with the most free wires at their outputs come first. `open` of them have any. */
  elements: number[];
  open: number;
  inputs: number[];
  /** The share of the wires at its outputs that are taken. */
  congestion: number;
}

const LINK_ITERATIONS = 15;
/** More would be hard to route to one cluster. */
const MOST_ROOM = 16;

/** The nodes that are kept for the cells. */
export const nodesOf = ({ graph, elements }: Device, overlay?: CellOverlay): number[] =>
  (overlay?.slots ?? []).flatMap(({ element, links }) => [
    elements[element].output,
    ...elements[element].inputs,
    ...links.flatMap(({ switches }) => switches.map((id) => graph.target[id])),
  ]);

/** Clusters with an element to spare. */
export function spareClusters({ graph, clusters, elements }: Device, blocked: Uint8Array): SpareCluster[] {
  const wiresOf = (element: number): number[] =>
    Array.from(targetsOf(graph, elements[element].output).filter((node) => isWire(graph, node)));
  const isFree = (node: number): boolean => !blocked[node];
  return clusters.flatMap((site, cluster) => {
    const spare = site.elements.filter((element) => isFree(elements[element].output));
    if (spare.length === 0) return [];
    const wires = new Map(site.elements.map((element) => [element, wiresOf(element)]));
    const free = new Map(spare.map((element) => [element, wires.get(element)?.filter(isFree).length ?? 0]));
    const all = [...wires.values()].flat();
    return {
      cluster,
      elements: spare.sort((one, other) => (free.get(other) as number) - (free.get(one) as number)),
      open: [...free.values()].filter((count) => count > 0).length,
      inputs: site.inputs.filter(isFree),
      congestion: 1 - all.filter(isFree).length / all.length,
    };
  });
}

/** Anneals the cells onto sites, and routes what it can of their links. Marks what it takes in `blocked`. */
export function* layCells(
  device: Device,
  plans: CellPlan[],
  sites: SpareCluster[],
  blocked: Uint8Array,
  seed: number,
): Steps<Pick<CellOverlay, 'cells' | 'slots' | 'plannedLinks'>> {
  const { graph } = device;
  const nets = plans.flatMap(({ outputs }, cell) =>
    outputs.map((links) => [...new Set([cell, ...links.map((link) => link.cell)])]),
  );
  const problem = {
    sites: [sites.map(({ cluster }) => device.clusters[cluster])],
    kinds: plans.map(() => 0),
    nets,
    seed,
  };
  const placed = (yield* share(place(problem), 0, 0.4)).map((site) => sites[site]);
  const slots = plans.flatMap(({ outputs, grows }, cell) =>
    placed[cell].elements.slice(0, grows ? undefined : outputs.length).map((element, index) => ({
      ...{ cell, element, links: [] as Link[] },
      wishes: outputs.at(index) ?? [],
      feeders: new Map<number, number>(),
    })),
  );
  for (const { element } of slots) blocked[device.elements[element].output] = 1;

  for (const primary of [true, false]) {
    const wishes = slots.map((slot) => slot.wishes.filter((link) => link.primary === primary));
    const requests = slots.map(({ element, feeders }, index) => ({
      carriers: [device.elements[element].output, ...feeders.keys()],
      sinks: wishes[index].map(({ cell }) => ({
        nodes: placed[cell].inputs.filter((node) => !blocked[node]),
      })),
    }));
    const work = route(graph, requests, { blocked, iterations: LINK_ITERATIONS });
    const routes = yield* share(work, primary ? 0.4 : 0.7, primary ? 0.7 : 1);
    routes.forEach(({ switches, reached }, index) => {
      const { feeders, links } = slots[index];
      for (const id of switches) {
        feeders.set(graph.target[id], id);
        blocked[graph.target[id]] = 1;
      }
      reached.forEach((end, sink) => {
        const path: number[] = [];
        for (let id = feeders.get(end); id !== undefined; id = feeders.get(graph.source[id]))
          path.unshift(id);
        if (end !== NONE) links.push({ cell: wishes[index][sink].cell, switches: path });
      });
    });
  }
  return {
    cells: placed.map(({ cluster, inputs }, cell) => ({
      cluster,
      room: Math.min(MOST_ROOM, inputs.filter((node) => !blocked[node]).length),
      isBank: plans[cell].isBank ?? false,
    })),
    slots: slots.map(({ cell, element, links }) => ({ cell, element, links })),
    plannedLinks: slots.reduce((sum, { wishes }) => sum + wishes.length, 0),
  };
}
