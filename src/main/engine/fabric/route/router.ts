// Routes nets by negotiated congestion, as in McMurchie and Ebeling's PathFinder. Nets may share a node at first,
// and a shared node grows dearer until all but one have left it.
import type { Steps } from '../../system/steps.ts';
import { boxOf, NONE, type Box, type RoutingGraph } from '../graph.ts';
import { PathSearch } from './search.ts';

export interface Sink {
  /** Any one of these will do. */
  nodes: readonly number[];
  criticality?: number;
}

export interface NetRequest {
  /** Nodes that carry the net already, which must be blocked. */
  carriers?: readonly number[];
  /** Or else, nodes of which any one may drive it. */
  drivers?: readonly number[];
  sinks: Sink[];
}

export interface Route {
  /** The one chosen of `drivers`, or `NONE`. */
  driver: number;
  /** Each comes after the one that feeds it. */
  switches: number[];
  /** By sink: the node that was reached, or `NONE`. */
  reached: number[];
}

export interface RouteOptions {
  /** By node: 1 if it is taken. */
  blocked?: Uint8Array;
  /** An earlier routing of the same nets, of which only what is now blocked is done again. */
  routes?: Route[];
  iterations: number;
  /** Called after each iteration, with the delay to each sink of each net. It may change their criticalities. */
  retime?: (delays: number[][]) => void;
  /** Whether spare LUTs may pass signals on. */
  throughLuts?: boolean;
}

const PRESSURE_GROWTH = 1.25;
/** A routing that was legal is disturbed as little as can be. */
const MENDING_PRESSURE = 8;
const HISTORY_GAIN = 0.4;
const MOST_CRITICALITY = 0.9;
/** In tiles: how far a net may stray from the box of its ends. */
const MARGIN = 3;
/** LUTs are slow, and searching through them is too, so they wait until wires alone have failed. */
const FIRST_LUT_ITERATION = 6;
const FIRST_JUDGED_ITERATION = 10;
const NETS_A_PAUSE = 64;

export const isRouted = (routes: Route[]): boolean => routes.every(({ reached }) => !reached.includes(NONE));

/** Whether the number of shared nodes falls too slowly to reach none in time. */
function isHopeless(shared: number[], iterations: number): boolean {
  const [now, before] = [shared.length - 1, Math.floor(shared.length / 2)];
  if (now < FIRST_JUDGED_ITERATION || shared[now] < 20) return false;
  const rate = Math.log(shared[before] / shared[now]) / (now - before);
  return rate * (1.5 * iterations - now) < Math.log(shared[now]);
}

/** No two routes share a node. Sinks that could not be reached without doing so are left out. */
export function* route(graph: RoutingGraph, nets: NetRequest[], options: RouteOptions): Steps<Route[]> {
  const { source, target } = graph;
  const { blocked = new Uint8Array(graph.kind.length), iterations, throughLuts = false } = options;
  const search = new PathSearch(graph, blocked);
  const { users, history } = search;
  const routes = nets.map(
    ({ sinks }, net): Route =>
      structuredClone(options.routes?.[net]) ?? {
        driver: NONE,
        switches: [],
        reached: sinks.map(() => NONE),
      },
  );
  /** By net and sink: its criticality when it was last routed. */
  const routedAs = nets.map(({ sinks }) => sinks.map(({ criticality = 0 }) => criticality));
  const goals = nets.map(({ sinks }) => sinks.map(({ nodes }) => boxOf(graph, nodes)));
  const boxes = nets.map(({ carriers = [], drivers = [], sinks }) =>
    boxOf(graph, [...carriers, ...drivers, ...sinks.flatMap(({ nodes }) => nodes.slice(0, 1))]),
  );
  if (options.routes) search.pressure = MENDING_PRESSURE;
  const nodesOf = ({ driver, switches }: Route): number[] =>
    switches.map((id) => target[id]).concat(driver === NONE ? [] : driver);
  const sharedOn = (own: Route): number[] => nodesOf(own).filter((node) => users[node] > 1);
  for (const node of routes.flatMap(nodesOf)) users[node] = 1 + blocked[node];

  /** Rips up each branch that passes a shared node, or ends at a slow one. */
  const prune = (own: Route, slow: number[] = []): void => {
    const cut = new Set([...sharedOn(own), ...slow]);
    for (const id of own.switches) if (cut.has(source[id])) cut.add(target[id]);
    own.reached = own.reached.map((node) => (cut.has(node) ? NONE : node));
    const needed = new Set(own.reached);
    needed.delete(NONE);
    for (const id of [...own.switches].reverse()) if (needed.has(target[id])) needed.add(source[id]);
    for (const node of nodesOf(own)) if (!needed.has(node)) users[node]--;
    own.switches = own.switches.filter((id) => needed.has(target[id]));
    if (!needed.has(own.driver)) own.driver = NONE;
  };

  /** In picoseconds, from where the net in hand starts. */
  const depth = new Float64Array(graph.kind.length);
  const complete = (net: number, iteration: number): void => {
    const { carriers = [], drivers = [], sinks } = nets[net];
    const own = routes[net];
    const tree = own.driver === NONE ? [...carriers] : [own.driver];
    for (const node of [...tree, ...drivers]) depth[node] = 0;
    const extend = (id: number): void => {
      depth[target[id]] = depth[source[id]] + graph.delay[target[id]];
      tree.push(target[id]);
    };
    own.switches.forEach(extend);
    const [{ left, right, bottom, top }, margin] = [boxes[net], MARGIN + (iteration >> 2)];
    const within: Box = {
      left: left - margin,
      right: right + margin,
      bottom: bottom - margin,
      top: top + margin,
    };

    sinks.forEach(({ nodes: targets, criticality: wish = 0 }, sink) => {
      if (own.reached[sink] !== NONE) return;
      // Delay gives way to congestion as the fight goes on.
      const criticality =
        Math.min(wish, MOST_CRITICALITY) * Math.min(1, 2 * (1 - iteration / iterations)) ** 2;
      routedAs[net][sink] = wish;
      const isNew = tree.length === 0;
      const query = {
        starts: isNew ? [...drivers] : tree,
        startCosts: isNew
          ? drivers.map((node) => search.congestion(node))
          : tree.map((node) => (criticality * depth[node]) / graph.wireDelay),
        targets,
        goal: goals[net][sink],
        criticality,
      };
      const path =
        search.find({ ...query, within, throughLuts: throughLuts && iteration >= FIRST_LUT_ITERATION }) ??
        search.find({ ...query, throughLuts });
      if (!path) return;
      if (isNew) {
        tree.push((own.driver = source[path[0]]));
        users[own.driver]++;
      }
      for (const id of path) {
        own.switches.push(id);
        users[target[id]]++;
        extend(id);
      }
      own.reached[sink] =
        path.length > 0
          ? target[path[path.length - 1]]
          : (targets.find((node) => tree.includes(node)) as number);
    });
  };

  const delaysOf = ({ driver, switches, reached }: Route): number[] => {
    depth[driver] = 0;
    for (const id of switches) depth[target[id]] = depth[source[id]] + graph.delay[target[id]];
    return reached.map((node) => depth[node]);
  };
  /** The ends that have become critical since they were routed. */
  const slowOn = (net: number): number[] =>
    routes[net].reached.filter((_, sink) => {
      const { criticality = 0 } = nets[net].sinks[sink];
      return criticality > MOST_CRITICALITY && routedAs[net][sink] < MOST_CRITICALITY;
    });

  const order = [...nets.keys()].sort((one, other) => nets[other].sinks.length - nets[one].sinks.length);
  const shared: number[] = [];
  for (let iteration = 0; iteration < iterations && !isHopeless(shared, iterations); iteration++) {
    let count = 0;
    for (const net of order) {
      const slow = iteration < iterations / 2 ? slowOn(net) : [];
      if (iteration > 0 && slow.length === 0 && sharedOn(routes[net]).length === 0) continue;
      prune(routes[net], slow);
      complete(net, iteration);
      if (++count % NETS_A_PAUSE === 0) yield iteration / iterations;
    }
    const fought = new Set(routes.flatMap(sharedOn));
    options.retime?.(routes.map(delaysOf));
    if (
      fought.size === 0 &&
      (iteration + 1 >= iterations / 2 || order.every((net) => slowOn(net).length === 0))
    )
      return routes;
    for (const node of fought) history[node] += HISTORY_GAIN * (users[node] - 1);
    search.pressure *= PRESSURE_GROWTH;
    shared.push(fought.size);
  }
  const worstFirst = routes
    .map((own) => ({ own, count: sharedOn(own).length }))
    .sort((one, other) => other.count - one.count);
  for (const { own } of worstFirst) prune(own);
  return routes;
}
