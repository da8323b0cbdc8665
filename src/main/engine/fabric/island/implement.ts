// Routes placed logic on an island of some channel width, and writes its configuration.
import type { Steps } from '../../system/steps.ts';
import { blankBits, type Bits } from '../bits.ts';
import { spreadTable, type Device, type MemoryPins } from '../device.ts';
import { NONE } from '../graph.ts';
import { isNet, readsOf, type Net } from '../logic.ts';
import { isRouted, route, type NetRequest, type Route, type Sink } from '../route/router.ts';
import { ROUTING_DELAYS, type Island } from './architecture.ts';
import { islandDevice, type IslandDevice } from './device.ts';
import type { Layout } from './layout.ts';
import { clearWaysOut, localElements } from './ways-out.ts';

export interface Implementation {
  island: Island;
  device: IslandDevice;
  bits: Bits;
  /** The node that drives each net, for those that can be read at all. */
  sources: Map<Net, number>;
  /** The pad of each input and output. */
  inputs: number[];
  outputs: number[];
}

interface Request extends NetRequest {
  /** A clock line is no block. */
  sinks: (Sink & { block?: number })[];
}

const ITERATIONS = 60;
/** Only what is quite near the critical path is routed for speed. */
const SHARPNESS = 3;
const WIDEST_CHANNEL = 400;
/** The least width is about this share of the demand. */
const DEMAND_SHARE = 0.8;
const MEMORY_PORTS: (keyof MemoryPins)[] = ['data', 'enables', 'writeAddress', 'readAddress'];

/** The crossbar makes a cluster's inputs alike, and its elements too, so the router chooses among them. */
function requestsOf(device: Device, { packed, sites, criticality }: Layout): Map<Net, Request> {
  const { logic, clusters, first, driverOf } = packed;
  const requests = new Map<Net, Request>();
  const driversOf = (net: Net): number[] => {
    const [block, site] = [driverOf[net], sites[driverOf[net]]];
    if (block < first.memory)
      return device.clusters[site].elements.map((element) => device.elements[element].output);
    if (block >= first.input) return [device.pads[site].fromOutside];
    return [device.memories[site].outputs[logic.blocks[block - first.memory].outputs.indexOf(net)]];
  };
  const want = (net: Net, nodes: number[], block?: number): void => {
    if (!isNet(net)) return;
    if (!requests.has(net)) requests.set(net, { drivers: driversOf(net), sinks: [] });
    requests.get(net)?.sinks.push({
      nodes,
      block,
      criticality: block === undefined ? 0 : criticality(net, block) ** SHARPNESS,
    });
  };
  clusters.forEach((members, block) => {
    for (const net of new Set(members.flatMap((element) => readsOf(logic.elements[element]))))
      if (driverOf[net] !== block) want(net, device.clusters[sites[block]].inputs, block);
  });
  logic.blocks.forEach((own, index) => {
    const block = first.memory + index;
    for (const port of MEMORY_PORTS)
      own[port].forEach((net, pin) => want(net, [device.memories[sites[block]][port][pin]], block));
  });
  logic.outputs.forEach((net, index) =>
    want(net, [device.pads[sites[first.output + index]].toOutside], first.output + index),
  );
  logic.clocks.forEach((net, line) => want(net, [device.clocks[line]]));
  for (const { sinks } of requests.values())
    sinks.sort((one, other) => (other.criticality ?? 0) - (one.criticality ?? 0));
  return requests;
}

/** Gives each sink its criticality under the delays of a routing. */
function retimer({ packed, analyse }: Layout, requests: Map<Net, Request>): (delays: number[][]) => void {
  const { length } = packed.kinds;
  const places = new Map(
    [...requests].flatMap(([net, { sinks }], index) =>
      sinks.flatMap(({ block }, sink) =>
        block === undefined ? [] : [[net * length + block, [index, sink]] as const],
      ),
    ),
  );
  return (delays) => {
    const criticality = analyse((net, block) => {
      const place = places.get(net * length + block);
      return ROUTING_DELAYS.pin + (place ? delays[place[0]][place[1]] || 0 : 0);
    });
    for (const [net, { sinks }] of requests)
      for (const sink of sinks)
        if (sink.block !== undefined) sink.criticality = criticality(net, sink.block) ** SHARPNESS;
  };
}

function configure(
  device: IslandDevice,
  layout: Layout,
  routes: Map<Net, Route>,
): Omit<Implementation, 'island' | 'device'> {
  const { packed, sites } = layout;
  const locals = localElements(device, layout, [...routes.values()]);
  const { logic, clusters, first } = packed;
  const { graph } = device;
  const bits = blankBits(device.bitCount);
  const sources = new Map<Net, number>();
  const netAt = new Map<number, Net>();
  for (const [net, { driver, switches }] of routes) {
    for (const id of switches) device.connect(bits, id);
    for (const node of [driver, ...switches.map((id) => graph.target[id])]) netAt.set(node, net);
  }

  clusters.forEach((members, block) => {
    const cluster = device.clusters[sites[block]];
    const outputOf = (slot: number): number => device.elements[slot].output;
    const unclaimed = locals[block];
    const slots = members.map((member) => {
      const net = logic.elements[member].output;
      const slot =
        cluster.elements.find((each) => netAt.get(outputOf(each)) === net) ?? (unclaimed.shift() as number);
      netAt.set(outputOf(slot), net);
      sources.set(net, outputOf(slot));
      return slot;
    });
    const local = new Map([...cluster.inputs, ...slots.map(outputOf)].map((node) => [netAt.get(node), node]));
    const feed = (net: Net, pin: number): void => {
      if (isNet(net))
        device.connect(bits, graph.target.indexOf(pin, graph.firstSwitch[local.get(net) as number]));
    };
    members.forEach((member, index) => {
      const [{ inputs, table, storage }, site] = [logic.elements[member], device.elements[slots[index]]];
      inputs.forEach((net, pin) => feed(net, site.inputs[pin]));
      feed(storage?.set ?? NONE, site.set);
      feed(storage?.clear ?? NONE, site.clear);
      device.writeElement(bits, slots[index], {
        table: spreadTable(table, [...inputs.keys()], device.lutSize),
        storage,
      });
    });
  });
  logic.blocks.forEach(({ clock, contents, outputs }, index) => {
    const site = sites[first.memory + index];
    device.writeMemory(bits, site, { mode: 'ram', clock, contents });
    outputs.forEach((net, pin) => isNet(net) && sources.set(net, device.memories[site].outputs[pin]));
  });
  const inputs = sites.slice(first.input, first.output);
  logic.inputs.forEach((net, index) => sources.set(net, device.pads[inputs[index]].fromOutside));
  return { bits, sources, inputs, outputs: sites.slice(first.output) };
}

interface Routed extends Pick<Implementation, 'island' | 'device'> {
  requests: Map<Net, Request>;
  routes: Route[];
}

/** Undefined if the channels are too narrow. */
export function* routeOn(layout: Layout, channelWidth: number): Steps<Routed | undefined> {
  const { architecture, side, packed } = layout;
  const island = { ...architecture, side, channelWidth, clockLines: Math.max(1, packed.logic.clocks.length) };
  const device = islandDevice(island);
  const requests = requestsOf(device, layout);
  const routes = yield* route(device.graph, [...requests.values()], {
    iterations: ITERATIONS,
    retime: retimer(layout, requests),
  });
  return isRouted(routes) ? { island, device, requests, routes } : undefined;
}

/** Undefined if the channels are too narrow. */
export function* implement(layout: Layout, channelWidth: number): Steps<Implementation | undefined> {
  const routed = yield* routeOn(layout, channelWidth);
  if (!routed) return undefined;
  const { island, device, requests } = routed;
  const routes = yield* clearWaysOut(
    device,
    layout,
    [...requests.values()],
    routed.routes,
    retimer(layout, requests),
  );
  return {
    island,
    device,
    ...configure(device, layout, new Map([...requests.keys()].map((net, index) => [net, routes[index]]))),
  };
}

/** One-way wires come in pairs. */
export const widthStep = ({ architecture }: Pick<Layout, 'architecture'>): number =>
  architecture.wires === 'one-way' ? 2 : 1;

/** The least width above `tooNarrow` that routes, where the next narrower does not. Undefined if none does. */
export function* leastChannelWidth(
  layout: Layout,
  tooNarrow = 0,
  onTry?: (width: number) => void,
): Steps<number | undefined> {
  const step = widthStep(layout);
  const rounded = (width: number): number => step * Math.max(1, Math.round(width / step));
  const { length, packed, architecture } = layout;
  // Demand is about the wire needed, with a wire's length wasted at each end, over the tiles in use.
  const demand =
    (length + architecture.wireLength * packed.readersOf.size) /
    Math.max(layout.side ** 2 / 2, packed.clusters.length);
  let [fails, routes] = [tooNarrow, Infinity];
  for (let width = rounded(Math.max(16, 1.1 * tooNarrow, DEMAND_SHARE * demand)); routes - fails > step;) {
    onTry?.(width);
    if (yield* routeOn(layout, width)) routes = width;
    else if ((fails = width) >= WIDEST_CHANNEL) return undefined;
    const guess = routes === Infinity ? 1.25 * fails : fails === 0 ? 0.8 * routes : (fails + routes) / 2;
    width = Math.max(fails + step, Math.min(routes - step, rounded(guess)));
  }
  return routes;
}
