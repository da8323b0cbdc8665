// An overlay and its turns as shapes to draw. An iCE40 also has its regions, and a capture controller.
import {
  CHANNEL,
  LAYERS,
  type FloorPlan,
  type Layer,
  type Region,
  type Route,
  type Shapes,
  type TurnPlan,
} from '../../../shared/floor-plan.ts';
import type { Device, Tile } from '../fabric/device.ts';
import { isWire, KIND, NONE } from '../fabric/graph.ts';
import type { Ice40Device } from '../fabric/ice40/device.ts';
import { coneOf } from '../fabric/synthesis/circuit.ts';
import { readWiring } from '../fabric/wiring.ts';
import { UART_PORTS } from '../link/controller.ts';
import { HIGH, type GateId } from '../netlist/gates.ts';
import { controllerNodes } from './ice40/controller-nodes.ts';
import { bitsOf } from './names.ts';
import type { Overlay } from './overlay.ts';
import { nodesOf } from './trigger/cells.ts';
import type { Turn } from './turn.ts';

type Rectangle = Region['box'];
type Shape = { box: Rectangle; layer: Layer; label: string };

/** Half the side of a tile's block, and the share of its place that one of its parts leaves empty on each side. */
const [HALF, MARGIN] = [(1 - CHANNEL) / 2 - 0.04, 0.08];
const UNNAMED = 'a signal without a name';

/** One of `count` parts of a tile, in rows from the top. */
function partOf({ x, y }: Tile, index: number, count: number): Rectangle {
  const columns = Math.ceil(Math.sqrt(count));
  const [width, height] = [(2 * HALF) / columns, (2 * HALF) / Math.ceil(count / columns)];
  const [left, top] = [x - HALF + (index % columns) * width, y + HALF - Math.floor(index / columns) * height];
  return [
    left + MARGIN * width,
    top - (1 - MARGIN) * height,
    left + (1 - MARGIN) * width,
    top - MARGIN * height,
  ];
}

/** Where everything is. A node that is no wire is a point. */
function geometryOf({ graph, clusters, elements, pads }: Device): {
  tracks: number;
  elementBoxes: Rectangle[];
  padBoxes: Rectangle[];
  boxOf: (node: number) => Rectangle;
} {
  const tracks = graph.track.reduce((most, track) => Math.max(most, track), 0) + 1;
  const elementBoxes = elements.map(({ cluster }, element) => {
    const own = clusters[cluster].elements;
    return partOf(clusters[cluster], own.indexOf(element), own.length);
  });
  const padBoxes = pads.map((pad) => {
    const own = pads.filter(({ x, y }) => x === pad.x && y === pad.y);
    return partOf(pad, own.indexOf(pad), own.length);
  });
  const owners = new Map<number, Rectangle>();
  elements.forEach(({ inputs, output }, element) => {
    for (const node of [...inputs, output]) owners.set(node, elementBoxes[element]);
  });
  pads.forEach(({ fromOutside }, pad) => owners.set(fromOutside, padBoxes[pad]));

  function boxOf(node: number): Rectangle {
    const tiles = [graph.left[node], graph.bottom[node], graph.right[node], graph.top[node]];
    const [left, bottom, right, top] = owners.get(node) ?? tiles;
    const across = 0.5 + CHANNEL * ((graph.track[node] + 0.5) / tracks - 0.5);
    if (graph.kind[node] === KIND.horizontal)
      return [left - 0.48, bottom + across, right + 0.48, bottom + across];
    if (graph.kind[node] === KIND.vertical) return [left + across, bottom - 0.48, left + across, top + 0.48];
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    return [x, y, x, y];
  }
  return { tracks, elementBoxes, padBoxes, boxOf };
}

/** Of a gate's names, the one nearest the top. */
function gateNames({ names }: Overlay): Map<GateId, string> {
  const depthOf = (path: string): number => path.split('.').length;
  const paths = [...names.netlist.signals.values()].flatMap(({ kind, path }) =>
    kind === 'memory' ? [] : path,
  );
  const deepestFirst = paths.sort((one, other) => depthOf(other) - depthOf(one));
  return new Map(
    deepestFirst.flatMap((path) => bitsOf(names, path).map(({ gate = NONE, name }) => [gate, name])),
  );
}

/** By the node of each pin of a trace buffer. */
function pinNames(device: Device, buffers: number[]): Map<number, string> {
  return new Map(
    buffers.flatMap((memory, buffer) =>
      device.memories[memory].data.map((node, pin) => [node, `pin ${pin} of trace buffer ${buffer + 1}`]),
    ),
  );
}

function packShapes(shapes: Shape[], labels: Map<string, number>): Shapes {
  for (const { label } of shapes) if (!labels.has(label)) labels.set(label, labels.size);
  const boxes = new Float32Array(4 * shapes.length);
  shapes.forEach(({ box }, index) => boxes.set(box, 4 * index));
  return {
    boxes,
    layers: Uint8Array.from(shapes, ({ layer }) => LAYERS.indexOf(layer)),
    labels: Int32Array.from(shapes, ({ label }) => labels.get(label) as number),
  };
}

function padNames({ record: { pinout } }: Overlay): Map<number, string> {
  return new Map(
    (['inputs', 'outputs'] as const).flatMap((side) =>
      pinout[side].flatMap(({ name, range: { left, right }, pads }) =>
        pads.map((pad, bit) => {
          const index = pads.length > 1 ? `[${right + Math.sign(left - right) * bit}]` : '';
          return [pad, `${side === 'inputs' ? 'Input' : 'Output'} pad: ${name}${index}`];
        }),
      ),
    ),
  );
}

/** The UltraPlus has hard blocks where the others have the sides of their ring of pads. */
function regionsOf({ width, height, pads, memories }: Device): Region[] {
  const column = (name: string, x: number): Region => ({ name, box: [x - 0.5, 0.5, x + 0.5, height - 1.5] });
  return [
    ...[0, height - 1].map((y): Region => ({ name: 'I/O', box: [0.5, y - 0.5, width - 1.5, y + 0.5] })),
    ...[0, width - 1].map((x) => column(pads.some((pad) => pad.x === x) ? 'I/O' : 'DSP and hard IP', x)),
    ...[...new Set(memories.map(({ x }) => x))].map((x) => column('RAM', x)),
  ];
}

/** `plan` is the overlay's, and `planTurn` gives what a turn adds to it. */
export function drawOverlay(overlay: Overlay): { plan: FloorPlan; planTurn: (turn: Turn) => TurnPlan } {
  const { frozen, record, trees } = overlay;
  const { device, taken, spareMemories } = frozen;
  const { graph } = device;
  const buffers = overlay.domains.flatMap((domain) => domain.buffers);
  const { tracks, elementBoxes, padBoxes, boxOf } = geometryOf(device);
  const [gates, pins, pads] = [gateNames(overlay), pinNames(device, buffers), padNames(overlay)];
  const carried = new Map<number, string | undefined>();
  frozen.carriers.forEach((nodes, signal) =>
    nodes.forEach((node) => carried.set(node, gates.get(record.nets[signal]))),
  );
  const ofCells = new Set(nodesOf(device, record.cells));
  const ofTrees = new Set(
    [...record.network.branches, ...record.network.leaves.flat()].map((id) => graph.target[id]),
  );
  const treeOf = (node: number): string =>
    `Trace tree to ${pins.get(trees.rootOf(node)) ?? 'a trace buffer'}`;

  const circuitDrivers = new Int32Array(taken.length).fill(NONE);
  for (const id of readWiring(device, frozen.bits).switches)
    circuitDrivers[graph.target[id]] = graph.source[id];
  const controller = record.ice40?.controller;
  const ofController = controller ? controllerNodes(frozen, controller, circuitDrivers) : new Set();
  const uart = new Map((['rx', 'tx'] as const).map((end) => [controller?.[end], UART_PORTS[end]]));
  const wireKind = (node: number): string =>
    controller ? `Span-${/\d+/.exec((device as Ice40Device).die.database.wireName(node))?.[0]} wire` : 'Wire';

  const blocks = [
    ...device.elements.map(({ output }, element): Shape => {
      const box = elementBoxes[element];
      if (ofController.has(output) && !carried.has(output))
        return { box, layer: 'controller', label: 'Logic of the capture controller' };
      if (taken[output]) return { box, layer: 'logic', label: `Logic: ${carried.get(output) ?? UNNAMED}` };
      if (ofCells.has(output)) return { box, layer: 'cells', label: 'Element of a trigger cell' };
      return { box, layer: 'spare', label: 'Spare element' };
    }),
    ...device.memories.map(({ x, y, height, outputs }, memory): Shape => {
      const box: Rectangle = [x - HALF, y - HALF, x + HALF, y + height - 1 + HALF];
      const buffer = buffers.indexOf(memory);
      if (buffer >= 0) return { box, layer: 'buffers', label: `Trace buffer ${buffer + 1}` };
      if (outputs.some((node) => ofController.has(node)))
        return { box, layer: 'controller', label: 'Time stamps of the capture controller' };
      return spareMemories.includes(memory)
        ? { box, layer: 'spare', label: 'Spare memory block' }
        : { box, layer: 'memories', label: 'Memory block of the design' };
    }),
    ...padBoxes.map((box, pad): Shape => {
      if (uart.has(pad)) return { box, layer: 'controller', label: `UART pad: ${uart.get(pad)}` };
      return { box, layer: pads.has(pad) ? 'pads' : 'spare', label: pads.get(pad) ?? 'Spare pad' };
    }),
  ];
  const wires = [...taken.keys()].flatMap((node): Shape | [] => {
    if (!isWire(graph, node)) return [];
    const box = boxOf(node);
    if (ofController.has(node))
      return { box, layer: 'controller', label: `${wireKind(node)} of the capture controller` };
    if (taken[node])
      return { box, layer: 'wires', label: `${wireKind(node)}: ${carried.get(node) ?? UNNAMED}` };
    if (ofCells.has(node)) return { box, layer: 'cells', label: 'Link between trigger cells' };
    return ofTrees.has(node) ? { box, layer: 'trees', label: treeOf(node) } : [];
  });
  const labels = new Map<string, number>();
  const shapes = { blocks: packShapes(blocks, labels), wires: packShapes(wires, labels) };

  /** Along each wire only as far as the next one. */
  function pointsOf(nodes: number[]): Float32Array {
    let [x, y] = boxOf(nodes[0]);
    const points = [x, y];
    for (let step = 1; step < nodes.length; step++) {
      const [left, bottom, right, top] = boxOf(nodes[step]);
      const [nextX, nextY] = [Math.min(right, Math.max(left, x)), Math.min(top, Math.max(bottom, y))];
      points.push(...(graph.kind[nodes[step - 1]] === KIND.vertical ? [x, nextY] : [nextX, y]), nextX, nextY);
      [x, y] = [nextX, nextY];
    }
    return Float32Array.from(points);
  }

  function planTurn({ paths, readout, trigger }: Turn): TurnPlan {
    const drivers = circuitDrivers.slice();
    const switches = trigger?.switches ?? [];
    for (const id of [...[...paths.values()].flat(), ...switches])
      drivers[graph.target[id]] = graph.source[id];
    const routeTo = (end: number, label: (start: number) => string): Route => {
      const nodes = new Set([end]);
      for (const node of nodes) if (drivers[node] !== NONE) nodes.add(drivers[node]);
      const forwards = [...nodes].reverse();
      return { label: label(forwards[0]), points: pointsOf(forwards) };
    };
    const passed = new Set(switches.map((id) => graph.source[id]));
    const ends = switches.map((id) => graph.target[id]).filter((node) => !passed.has(node));
    const reading = (start: number): string =>
      carried.has(start) ? `The trigger reads ${carried.get(start) ?? UNNAMED}` : 'Wire of the trigger';
    return {
      paths: [...readout.pins].map(([gate, pin]) =>
        routeTo(pin, () => `Path of ${gates.get(gate) ?? UNNAMED} to ${pins.get(pin)}`),
      ),
      trigger: { elements: trigger?.sites ?? [], routes: ends.map((end) => routeTo(end, reading)) },
    };
  }

  const { width, height } = device;
  const regions = controller ? regionsOf(device) : [];
  return { plan: { width, height, tracks, ...shapes, labels: [...labels.keys()], regions }, planTurn };
}

/** Which of a turn's paths show a signal: those of its bits, or of the bits that they are recomputed from. */
export function pathsShowing({ names }: Overlay, { readout: { pins } }: Turn, signal: string): number[] {
  const isTraced = (gate: GateId): boolean => pins.has(gate);
  const isMissing = (gate: GateId): boolean =>
    gate > HIGH && names.gates.list[gate].op === 'leaf' && !isTraced(gate);
  const needed = new Set(
    bitsOf(names, signal).flatMap(({ gate }) => {
      const cone = gate === undefined ? [] : coneOf(names.gates, [gate], isTraced);
      return cone.some(isMissing) ? [] : cone.filter(isTraced);
    }),
  );
  return [...pins.keys()].flatMap((gate, path) => (needed.has(gate) ? path : []));
}
