// What the router, the decoder and the overlays know of an FPGA. Only a device knows where its bits are.
import type { Bits } from './bits.ts';
import { KIND, type RoutingGraph } from './graph.ts';
import type { DelayGraph } from './paths.ts';

export interface Tile {
  x: number;
  y: number;
}

/** A LUT and the flip-flop after it. All but `cluster` are nodes. A pin that nothing drives reads 0. */
export interface ElementSite {
  cluster: number;
  inputs: number[];
  /** They act at once, whatever the clock does. */
  set: number;
  clear: number;
  output: number;
}

export interface ClusterSite extends Tile {
  inputs: number[];
  /** Indices into `Device.elements`. */
  elements: number[];
}

export interface MemoryShape {
  width: number;
  depth: number;
  /** How many bits of a word share one write enable. */
  laneWidth: number;
}

/** One port writes on a clock edge. The other reads at once. */
export interface MemoryPins {
  data: number[];
  enables: number[];
  writeAddress: number[];
  readAddress: number[];
  outputs: number[];
}

/** As a trace buffer it records `data`. */
export interface MemorySite extends Tile, MemoryPins {
  height: number;
}

/** What tells some buffers when to record. A signal must reach any one node of each list. */
export interface TraceControls {
  trigger: number[][];
  store: number[][];
  armed: number;
}

export interface PadSite extends Tile {
  /** The node that the outside drives, and the one that it reads. */
  fromOutside: number;
  toOutside: number;
}

/** An edge of one of `Device.clocks`. */
export interface Clocking {
  line: number;
  rising: boolean;
}

export interface ElementSetting {
  /** Bit i is the LUT's value when its inputs, the first least significant, spell i. */
  table: bigint;
  /** Present if the output is the flip-flop's. With no clock, that is a latch. */
  storage?: { clock?: Clocking; initial: boolean };
}

export interface TraceSetting {
  clock: Clocking;
  depth: number;
  pre: number;
  segments: number;
  /** Whether the `store` pin chooses the samples. */
  qualified: boolean;
  /** Of the UART, if the device reads its buffers out by one. */
  clocksPerBit?: number;
}

/** In picoseconds. */
export interface BlockDelays {
  lut: number;
  setup: number;
  clockToOutput: number;
  memorySetup: number;
  memoryRead: number;
}

export interface Device {
  /** In tiles, with the ring of pads. */
  width: number;
  height: number;
  channelWidth: number;
  graph: RoutingGraph;
  lutSize: number;
  memoryShape: MemoryShape;
  delays: Pick<BlockDelays, 'lut' | 'memorySetup'>;
  clusters: ClusterSite[];
  elements: ElementSite[];
  memories: MemorySite[];
  pads: PadSite[];
  /** The node of each clock line. A line reaches every flip-flop and memory. */
  clocks: number[];
  bitCount: number;
  connect(bits: Bits, id: number): void;
  /** Without those through a LUT, which read as that LUT's table. */
  switchesOn(bits: Bits): number[];
  switchDelay(id: number): number;
  /** Adds the delays within blocks, and where paths start and end. `isDriven` is by node. */
  timeBlocks(bits: Bits, isDriven: Uint8Array, paths: DelayGraph): void;
  /** Whether the bits put it to any use. */
  hasElement(bits: Bits, element: number): boolean;
  hasMemory(bits: Bits, memory: number): boolean;
  /** Whether a cluster's spare elements can be flip-flops on this clock. */
  canStore(cluster: number, clock: Clocking): boolean;
  writeElement(bits: Bits, element: number, setting: ElementSetting): void;
  traceControls(buffers: number[]): TraceControls;
  /** It is the last that a turn writes. */
  writeTrace(bits: Bits, buffers: number[], setting: TraceSetting): void;
}

export const memoryInputs = ({ data, enables, writeAddress, readAddress }: MemoryPins): number[] => [
  ...data,
  ...enables,
  ...writeAddress,
  ...readAddress,
];

/** Of a step on a path. An output is reached only through its LUT. */
export const delayOf = ({ graph, delays }: Device, node: number): number =>
  graph.kind[node] === KIND.output ? delays.lut : graph.delay[node];

/** The table of a LUT that passes on its one input. */
export const BUFFER = 0b10n;

/** The same function in a LUT of `size` inputs, when input i is on pin `pins[i]`. */
export function spreadTable(table: bigint, pins: number[], size: number): bigint {
  const rows = table.toString(2).padStart(2 ** pins.length, '0');
  let digits = '0b';
  for (let row = 2 ** size - 1; row >= 0; row--) {
    let own = 0;
    for (let input = 0; input < pins.length; input++) own |= ((row >> pins[input]) & 1) << input;
    digits += rows[rows.length - 1 - own];
  }
  return BigInt(digits);
}
