// What there is to draw of a floor plan at any zoom, and what lies under the pointer.
import {
  CHANNEL,
  LAYERS,
  type FloorPlan,
  type Layer,
  type Route,
  type Shapes,
  type TurnPlan,
} from '../../shared/floor-plan.ts';
import { formatQuantity } from '../../shared/format.ts';

export interface Scene {
  plan: FloorPlan;
  bands: Shapes;
  turn?: TurnPlan;
  /** Indices into the turn's paths. */
  lit: number[];
  hidden: Layer[];
}

/** The point (x, y) of the plan is at pixel (left + scale × x, top − scale × y). */
export interface Camera {
  left: number;
  top: number;
  scale: number;
}

const WIRE_LAYERS = {
  wires: 'of the design',
  controller: 'of the capture controller',
  trees: 'of the trace trees',
  cells: 'between trigger cells',
};
const PIXELS_A_TRACK = 1.2;
const TILES_A_WIRE = 4;
const REACH_PIXELS = 3;

/** Where most tracks are empty, as on a real chip, the few wires can be told apart from further away. */
export function showsWires({ tracks, wires, width, height }: FloorPlan, scale: number): boolean {
  const abreast = Math.min(tracks, (TILES_A_WIRE * wires.layers.length) / (width * height));
  return (scale * CHANNEL) / abreast >= PIXELS_A_TRACK;
}

/**
 * From afar, each tile's length of a channel is a band for each layer, as broad as that layer's share of the
 * tracks. A band's label is its number of wires.
 */
export function bandsOf({ width, height, tracks, wires }: FloorPlan): Shapes {
  const counts = new Int32Array(2 * width * height * LAYERS.length);
  const indexOf = (isVertical: boolean, x: number, y: number): number =>
    ((Number(isVertical) * height + y) * width + x) * LAYERS.length;
  wires.layers.forEach((layer, wire) => {
    const [left, bottom, right, top] = wires.boxes.subarray(4 * wire, 4 * wire + 4);
    if (left === right)
      for (let y = Math.ceil(bottom); y <= top; y++) counts[indexOf(true, Math.floor(left), y) + layer]++;
    else
      for (let x = Math.ceil(left); x <= right; x++) counts[indexOf(false, x, Math.floor(bottom)) + layer]++;
  });
  const [boxes, layers, labels]: number[][] = [[], [], []];
  const reach = (1 - CHANNEL) / 2;
  for (const isVertical of [false, true]) {
    for (let tile = 0; tile < width * height; tile++) {
      const [x, y] = [tile % width, Math.floor(tile / width)];
      const own = counts.subarray(indexOf(isVertical, x, y)).subarray(0, LAYERS.length);
      const breadth =
        CHANNEL /
        Math.max(
          tracks,
          own.reduce((sum, count) => sum + count),
        );
      let from = reach;
      own.forEach((count, layer) => {
        if (count === 0) return;
        const to = from + count * breadth;
        boxes.push(
          ...(isVertical
            ? [x + from, y - reach, x + to, y + reach]
            : [x - reach, y + from, x + reach, y + to]),
        );
        layers.push(layer);
        labels.push(count);
        from = to;
      });
    }
  }
  return {
    boxes: Float32Array.from(boxes),
    layers: Uint8Array.from(layers),
    labels: Int32Array.from(labels),
  };
}

/** Names what is at a point of the plan, the topmost first. */
export function labelAt(
  { plan, bands, turn, lit, hidden }: Scene,
  x: number,
  y: number,
  scale: number,
): string | undefined {
  const reach = REACH_PIXELS / scale;
  const gap = (corners: Float32Array, at: number): number =>
    Math.max(
      Math.min(corners[at], corners[at + 2]) - x,
      x - Math.max(corners[at], corners[at + 2]),
      Math.min(corners[at + 1], corners[at + 3]) - y,
      y - Math.max(corners[at + 1], corners[at + 3]),
    );
  const nearest = ({ boxes, layers }: Shapes, within: number): number => {
    let [best, least] = [-1, within];
    for (let index = 0; index < layers.length; index++) {
      const own = gap(boxes, 4 * index);
      if (own <= least && !hidden.includes(LAYERS[layers[index]])) [best, least] = [index, own];
    }
    return best;
  };
  const passes = ({ points }: Route): boolean =>
    points.some((_, at) => at % 2 === 0 && at + 3 < points.length && gap(points, at) <= reach / 2);
  const shown = (layer: Layer, routes: Route[] = []): Route[] => (hidden.includes(layer) ? [] : routes);

  const block = nearest(plan.blocks, 0);
  if (!hidden.includes('trigger') && turn?.trigger.elements.includes(block)) return 'Element of the trigger';
  const routes = [
    ...lit.flatMap((path) => turn?.paths[path] ?? []),
    ...shown('trigger', turn?.trigger.routes),
    ...shown('paths', turn?.paths),
  ];
  if (block >= 0) return plan.labels[plan.blocks.labels[block]];
  const route = routes.find(passes);
  if (route) return route.label;
  if (showsWires(plan, scale)) return plan.labels[plan.wires.labels[nearest(plan.wires, reach)]];
  const band = nearest(bands, reach / 3);
  if (band < 0) return undefined;
  const whose = WIRE_LAYERS[LAYERS[bands.layers[band]] as keyof typeof WIRE_LAYERS];
  return `${formatQuantity(bands.labels[band], 'wire')} ${whose}, in ${plan.tracks} tracks`;
}
