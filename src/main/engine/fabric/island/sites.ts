// An island's blocks: their pins, the crossbar in each cluster, and the connection boxes to the channels.
import type { ClusterSite, Device, ElementSite, MemorySite, PadSite, Tile } from '../device.ts';
import { KIND, tileBox, type GraphBuilder } from '../graph.ts';
import { MEMORY_HEIGHT, MEMORY_SHAPE, ROUTING_DELAYS, type Island } from './architecture.ts';
import { Channels, type Stretch } from './channels.ts';
import { floorOf } from './floor.ts';

export interface IslandMemory extends MemorySite {
  control: { trigger: number; store: number; armed: number };
}

/** A side of a tile. */
interface Face extends Tile {
  stretch: Stretch;
}

const repeat = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Top, right, bottom and left. */
const facesOf = ({ x, y }: Tile): Face[] => [
  { x, y, stretch: { isVertical: false, channel: y, position: x } },
  { x, y, stretch: { isVertical: true, channel: x, position: y } },
  { x, y, stretch: { isVertical: false, channel: y - 1, position: x } },
  { x, y, stretch: { isVertical: true, channel: x - 1, position: y } },
];

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Evenly spaced pairs, one of each direction. Each pin's are offset from those of the pins beside it. */
function spaced(wires: number[], wanted: number, pin: number): number[] {
  const count = Math.max(2, Math.round(wanted));
  if (count >= wires.length) return wires;
  const [pairs, offset] = [Math.ceil(count / 2), (pin * GOLDEN) % 1];
  const chosen = repeat(count, (index) => {
    const pair = Math.floor((((index >> 1) + offset) / pairs) * Math.ceil(wires.length / 2));
    return wires[(2 * pair + (index % 2)) % wires.length];
  });
  return [...new Set(chosen)];
}

export function laySites(
  island: Island,
  graph: GraphBuilder,
): Pick<Device, 'clusters' | 'elements' | 'pads' | 'clocks'> & { memories: IslandMemory[] } {
  const { side, channelWidth, inputShare, outputShare } = island;
  const channels = new Channels(island, graph);
  const floor = floorOf(island, side);

  /** The pins of a block go round its faces in turn. */
  const inputOn = (faces: Face[], pin: number, share = inputShare): number => {
    const { x, y, stretch } = faces[pin % faces.length];
    const node = graph.node(KIND.input, tileBox(x, y), ROUTING_DELAYS.input);
    const turn = Math.floor(pin / faces.length) + x + 2 * y;
    for (const wire of spaced(channels.passing(stretch), share * channelWidth, turn))
      graph.connect(wire, node);
    return node;
  };
  /** Few one-way wires start beside any one face, so a cluster's output drives some on every face. */
  const outputOn = (faces: Face[], pin: number, onEveryFace = false): number => {
    const { x, y, stretch } = faces[pin % faces.length];
    const node = graph.node(KIND.output, tileBox(x, y), 0);
    const wires = onEveryFace
      ? faces.flatMap((face) => channels.drivable(face.stretch))
      : channels.drivable(stretch);
    const turn = (onEveryFace ? pin : Math.floor(pin / faces.length)) + x + 2 * y;
    for (const wire of spaced(wires, outputShare * channelWidth, turn)) graph.connect(node, wire);
    return node;
  };

  const elements: ElementSite[] = [];
  const clusters = floor.clusters.map((tile, cluster): ClusterSite => {
    const [faces, box] = [facesOf(tile), tileBox(tile.x, tile.y)];
    const pin = (): number => graph.node(KIND.pin, box, ROUTING_DELAYS.pin);
    const inputs = repeat(island.clusterInputs, (index) => inputOn(faces, index));
    const own = repeat(island.clusterSize, (index): ElementSite => {
      const output = outputOn(faces, island.clusterInputs + index, island.wires === 'one-way');
      return { cluster, inputs: repeat(island.lutSize, pin), set: pin(), clear: pin(), output };
    });
    const pins = own.flatMap((element) => [...element.inputs, element.set, element.clear]);
    for (const from of [...inputs, ...own.map(({ output }) => output)])
      for (const to of pins) graph.connect(from, to);
    for (const element of own) graph.connect(element.inputs[0], element.output);
    return { ...tile, inputs, elements: own.map((element) => elements.push(element) - 1) };
  });

  const { width, depth, laneWidth } = MEMORY_SHAPE;
  const memories = floor.memories.map(({ x, y }): IslandMemory => {
    const rows = repeat(MEMORY_HEIGHT, (row) => facesOf({ x, y: y + row }));
    const faces = [
      ...rows.flatMap(([, right, , left]) => [right, left]),
      rows[0][2],
      rows[MEMORY_HEIGHT - 1][0],
    ];
    let pin = 0;
    const [data, enables, writeAddress, readAddress] = [
      width,
      width / laneWidth,
      Math.log2(depth),
      Math.log2(depth),
    ].map((count) => repeat(count, () => inputOn(faces, pin++)));
    const outputs = repeat(width, () => outputOn(faces, pin++));
    const control = { trigger: inputOn(faces, pin++, 1), store: inputOn(faces, pin++, 1), armed: outputs[0] };
    return { x, y, height: MEMORY_HEIGHT, data, enables, writeAddress, readAddress, outputs, control };
  });

  const inward = ({ x, y }: Tile): Face[] => [
    facesOf({ x, y })[y === 0 ? 0 : x === 0 ? 1 : y > side ? 2 : 3],
  ];
  const pads = floor.pads.map((tile, index): PadSite => {
    const pin = index >> 1;
    return { ...tile, fromOutside: outputOn(inward(tile), pin), toOutside: inputOn(inward(tile), pin) };
  });
  const clocks = repeat(island.clockLines, (line) =>
    inputOn(inward({ x: 1 + (((side >> 1) + line) % side), y: 0 }), line, 1),
  );
  return { clusters, elements, memories, pads, clocks };
}
