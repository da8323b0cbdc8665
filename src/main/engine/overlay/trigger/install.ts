// Puts an instrument into a configuration: places it by one of the three methods, routes its inputs and outputs on
// whatever wires are free, and writes its bits.
import { formatQuantity } from '../../../../shared/format.ts';
import type { TriggerMethod } from '../../../../shared/overlay.ts';
import type { Bits } from '../../fabric/bits.ts';
import { spreadTable } from '../../fabric/device.ts';
import { NONE } from '../../fabric/graph.ts';
import { isNet, type Element, type Net } from '../../fabric/logic.ts';
import { route, type NetRequest } from '../../fabric/route/router.ts';
import { randomSource } from '../../system/random.ts';
import { finished } from '../../system/steps.ts';
import type { Overlay } from '../overlay.ts';
import { Embedding } from './embedding.ts';
import { elementsOf, Shortage, type Instrument, type Placement } from './instrument.ts';
import { placeInSpiral } from './spiral.ts';
import { placeByAnnealing } from './torus.ts';
import { placeInLevelOrder } from './triangle.ts';

export interface Installed {
  method: TriggerMethod;
  luts: number;
  flipFlops: number;
  /** Indices into `Device.elements`, with those that only pass a signal on. */
  sites: number[];
  switches: number[];
  /** By net, the element that makes it. */
  siteOf: Map<Net, number>;
}

export interface InstallOptions {
  method: TriggerMethod;
  /** Lets the triangle have a flip-flop in every element, as the coverage overlay does. */
  storesAnywhere?: boolean;
  /** By node: 1 if it is taken. */
  blocked: Uint8Array;
}

const ROUTE_ITERATIONS = 30;
/** A spiral that cannot be routed is tried again more thinly. */
const DENSITIES = [1, 0.5, 0.25];
const EMBEDDING_TRIES = 3;
const MOVES_A_TRY = 1200;

function embed(
  { record: { cells: overlay } }: Overlay,
  elements: Element[],
  firstNet: Net,
  isBanked: boolean,
  seed: number,
): Placement {
  if (!overlay) throw new Error('the overlay has no cells');
  const [bank, stored] = [
    overlay.cells.filter(({ isBank }) => isBank).length,
    elements.filter(({ storage }) => storage).length,
  ];
  if (isBanked && stored > bank)
    throw new Shortage(`it needs ${formatQuantity(stored, 'flip-flop')}, and the bank has ${bank}`);
  const [needed, slots] = [elements.length - (isBanked ? stored : 0), overlay.slots.length - bank];
  if (needed > slots)
    throw new Shortage(`it needs ${formatQuantity(needed, 'LUT')}, and the cells have ${slots}`);

  const random = randomSource(seed);
  const embedding = new Embedding(overlay, elements, isBanked, random);
  if (elements.length > 0)
    (overlay.shape === 'torus' ? placeByAnnealing : placeInLevelOrder)(embedding, random);
  if (embedding.negotiate(MOVES_A_TRY)) return embedding.placement(firstNet);
  throw new Shortage(`the links between the cells ran out, with ${formatQuantity(needed, 'LUT')} to join`);
}

/** Writes nothing unless all is routed. Returns the switches that it turned on. */
function wire(
  { frozen: { device } }: Overlay,
  { taps, deliveries }: Instrument,
  placement: Placement,
  taken: Uint8Array,
  bits: Bits,
): number[] {
  const { graph } = device;
  const blocked = taken.slice();
  const requests = new Map<Net, NetRequest>(
    [...taps].map(([net, carriers]) => [net, { carriers, sinks: [] }]),
  );
  for (const { output, site } of placement.elements) {
    const linked = (placement.links.get(output) ?? []).map((id) => graph.target[id]);
    requests.set(output, { carriers: [device.elements[site].output, ...linked], sinks: [] });
  }
  for (const { carriers = [] } of requests.values()) for (const node of carriers) blocked[node] = 1;
  const want = (net: Net, nodes: number[]): number =>
    (requests.get(net) as NetRequest).sinks.push({ nodes }) - 1;
  const sinks = placement.elements.map(({ inputs, site }) =>
    inputs.map((net) => want(net, device.elements[site].inputs)),
  );
  for (const { net, nodes } of deliveries) if (isNet(net)) for (const choices of nodes) want(net, choices);

  const routed = finished(
    route(graph, [...requests.values()], { blocked, iterations: ROUTE_ITERATIONS, throughLuts: true }),
  );
  const ends = routed.flatMap(({ reached }) => reached);
  const missed = ends.filter((node) => node === NONE).length;
  if (missed > 0)
    throw new Shortage(
      `the spare wires ran out, with ${missed} of its ${formatQuantity(ends.length, 'connection')} left to make`,
    );

  const routes = new Map([...requests.keys()].map((net, index) => [net, routed[index]]));
  const switches = [...placement.links.values(), ...routed.map((own) => own.switches)].flat();
  for (const id of switches) device.connect(bits, id);
  placement.elements.forEach(({ inputs, table, storage, site }, index) => {
    const pins = inputs.map((net, input) =>
      device.elements[site].inputs.indexOf(routes.get(net)?.reached[sinks[index][input]] as number),
    );
    device.writeElement(bits, site, { table: spreadTable(table, pins, device.lutSize), storage });
  });
  return switches;
}

/** Throws a `Shortage` if it does not fit, and then leaves the bits alone. */
export function install(
  overlay: Overlay,
  instrument: Instrument,
  bits: Bits,
  { method, storesAnywhere, blocked }: InstallOptions,
): Installed {
  const {
    frozen,
    record: { cells },
  } = overlay;
  const isBanked = method === 'triangular' && !storesAnywhere;
  const elements = elementsOf(
    instrument,
    (method === 'incremental' ? frozen.device : cells)?.lutSize as number,
    isBanked,
  );
  const attempts =
    method === 'incremental'
      ? DENSITIES.map((density) => () => placeInSpiral(frozen, blocked, elements, instrument.taps, density))
      : Array.from(
          { length: EMBEDDING_TRIES },
          (_, seed) => () => embed(overlay, elements, instrument.circuit.gates.list.length, isBanked, seed),
        );
  let shortage: unknown;
  for (const attempt of attempts) {
    try {
      const placement = attempt();
      return {
        method,
        switches: wire(overlay, instrument, placement, blocked, bits),
        luts: elements.length - (isBanked ? elements.filter(({ storage }) => storage).length : 0),
        flipFlops: elements.filter(({ storage }) => storage).length,
        sites: placement.elements.map(({ site }) => site),
        siteOf: new Map(placement.elements.map(({ output, site }) => [output, site])),
      };
    } catch (error) {
      if (!(error instanceof Shortage)) throw error;
      shortage ??= error;
    }
  }
  throw shortage;
}
