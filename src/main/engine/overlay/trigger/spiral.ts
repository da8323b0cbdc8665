// Incremental insertion: a trigger's elements go into whatever is spare, in a spiral round the middle of its inputs.
import { formatCount, formatQuantity } from '../../../../shared/format.ts';
import type { Tile } from '../../fabric/device.ts';
import type { Element, Net } from '../../fabric/logic.ts';
import type { Frozen } from '../frozen.ts';
import { spareClusters } from './cells.ts';
import { dependenciesOf, Shortage, type Placement } from './instrument.ts';

const MOST_CONGESTION = 0.6;
/** Of a cluster's free inputs. The last few are the hardest to reach. */
const INPUT_SHARE = 0.7;
/** So that inputs far from the critical path still count. */
const LEAST_WEIGHT = 0.1;

/** Inputs with little slack pull harder. */
function middleOf({ device: { graph, width, height }, timing }: Frozen, nodes: number[]): Tile {
  const weights = nodes.map(
    (node) =>
      LEAST_WEIGHT + Math.max(0, timing.arrival[node] + timing.remaining[node]) / (timing.period || 1),
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean = (along: Int32Array): number =>
    nodes.reduce((sum, node, index) => sum + along[node] * weights[index], 0) / total;
  return total > 0 ? { x: mean(graph.left), y: mean(graph.bottom) } : { x: width / 2, y: height / 2 };
}

/** Depth first from the outputs, so that neighbours in the list are mostly neighbours in the logic. */
function relatedOrder(elements: Element[]): Element[] {
  const { drivers } = dependenciesOf(elements);
  const order = new Set<number>();
  for (const stack = [...elements.keys()].reverse(); stack.length > 0;) {
    const index = stack.pop() as number;
    if (!order.has(index)) stack.push(...drivers[index]);
    order.add(index);
  }
  return [...order].map((index) => elements[index]);
}

/** `density`, up to 1, is how much of each cluster to fill. */
export function placeInSpiral(
  frozen: Frozen,
  blocked: Uint8Array,
  elements: Element[],
  taps: Map<Net, number[]>,
  density: number,
): Placement {
  const { device } = frozen;
  const read = new Set(elements.flatMap(({ inputs }) => inputs));
  const middle = middleOf(
    frozen,
    [...taps].flatMap(([net, [source]]) => (read.has(net) ? source : [])),
  );
  const turnOf = ({ x, y }: Tile): number =>
    Math.round(Math.max(Math.abs(x - middle.x), Math.abs(y - middle.y))) +
    (Math.atan2(y - middle.y, x - middle.x) + Math.PI) / 7;
  const spare = spareClusters(device, blocked);
  const sites = spare
    .filter(({ congestion }) => congestion <= MOST_CONGESTION)
    .sort((one, other) => turnOf(device.clusters[one.cluster]) - turnOf(device.clusters[other.cluster]));

  const waiting = relatedOrder(elements);
  const placed: Placement['elements'] = [];
  for (const { cluster, elements: slots, open, inputs } of sites) {
    const [needed, made] = [new Set<Net>(), new Set<Net>()];
    for (const site of slots.slice(0, Math.ceil(density * open))) {
      const next = waiting.at(placed.length);
      if (!next || (next.storage?.clock && !device.canStore(cluster, next.storage.clock))) break;
      next.inputs.forEach((net) => needed.add(net));
      made.add(next.output);
      const outside = [...needed].filter((net) => !made.has(net)).length;
      if (
        outside > Math.max(density * INPUT_SHARE * inputs.length, Math.min(device.lutSize, inputs.length / 2))
      )
        break;
      placed.push({ ...next, site });
    }
  }
  if (placed.length === elements.length) return { elements: placed, links: new Map() };
  const total = spare.reduce((sum, site) => sum + site.elements.length, 0);
  const usable = total < elements.length ? '' : `, but only ${placed.length} of them have enough free wires`;
  throw new Shortage(
    `it needs ${formatQuantity(elements.length, 'element')}, and ${formatCount(total)} are spare${usable}`,
  );
}
