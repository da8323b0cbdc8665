// Packed logic as the placer and the router see it: blocks, the nets between them, and which of those are critical.
import { memoryInputs, type BlockDelays } from './device.ts';
import { NONE } from './graph.ts';
import { isNet, readsOf, type Logic, type Net } from './logic.ts';
import { DelayGraph } from './paths.ts';

export const BLOCK = { cluster: 0, memory: 1, pad: 2 } as const;

export interface Packed {
  logic: Logic;
  /** The elements of each cluster. Blocks are numbered: clusters, memories, input pads, output pads. */
  clusters: number[][];
  kinds: number[];
  first: { memory: number; input: number; output: number };
  /** By net, the block that drives it. */
  driverOf: Int32Array;
  /** The other blocks that read each net. Nets that have none are absent. */
  readersOf: Map<Net, number[]>;
}

export function describePacking(logic: Logic, clusters: number[][]): Packed {
  const { elements, blocks, inputs, outputs } = logic;
  const members = [
    ...clusters.map((own) => ({
      kind: BLOCK.cluster,
      makes: own.map((element) => elements[element].output),
      reads: own.flatMap((element) => readsOf(elements[element])),
    })),
    ...blocks.map((block) => ({ kind: BLOCK.memory, makes: block.outputs, reads: memoryInputs(block) })),
    ...inputs.map((net) => ({ kind: BLOCK.pad, makes: [net], reads: [] })),
    ...outputs.map((net) => ({ kind: BLOCK.pad, makes: [], reads: [net] })),
  ];
  const driverOf = new Int32Array(logic.netCount).fill(NONE);
  members.forEach(({ makes }, block) => makes.filter(isNet).forEach((net) => (driverOf[net] = block)));
  const readersOf = new Map<Net, number[]>();
  members.forEach(({ reads }, block) => {
    for (const net of new Set(reads.filter(isNet))) {
      if (driverOf[net] === block) continue;
      if (!readersOf.has(net)) readersOf.set(net, []);
      readersOf.get(net)?.push(block);
    }
  });
  const input = clusters.length + blocks.length;
  const first = { memory: clusters.length, input, output: input + inputs.length };
  return { logic, clusters, kinds: members.map(({ kind }) => kind), first, driverOf, readersOf };
}

/** In picoseconds, as far as the pin of an element or a block. */
export type ReadDelay = (net: Net, block: number) => number;

/** How near the critical path a block's read of a net is, from 0 to 1. */
export type Criticality = (net: Net, block: number) => number;

/** Returns a timing analysis that can be run for any delays between the blocks. */
export function criticalityAnalyser(
  { logic, clusters, kinds, first }: Packed,
  delays: BlockDelays,
): (delayOf: ReadDelay) => Criticality {
  const end = logic.netCount;
  const graph = new DelayGraph(end + 1 + logic.blocks.length);
  graph.setup[end] = 0;
  const reads: { arc: number; block: number; inside: number }[] = [];
  const read = (nets: Net[], block: number, to: number, inside: number): void => {
    for (const net of nets.filter(isNet)) reads.push({ arc: graph.arc(net, to, 0), block, inside });
  };
  clusters.forEach((members, block) => {
    for (const { inputs, output, storage } of members.map((element) => logic.elements[element])) {
      if (storage) graph.launch[output] = delays.clockToOutput;
      if (storage) read([storage.set, storage.clear], block, end, delays.setup);
      read(inputs, block, storage ? end : output, delays.lut + (storage ? delays.setup : 0));
    }
  });
  logic.blocks.forEach(({ data, enables, writeAddress, readAddress, outputs }, index) => {
    read([...data, ...enables, ...writeAddress], first.memory + index, end, delays.memorySetup);
    read(readAddress, first.memory + index, end + 1 + index, 0);
    for (const output of outputs.filter(isNet)) graph.arc(end + 1 + index, output, delays.memoryRead);
  });
  logic.outputs.forEach((net, index) => read([net], first.output + index, end, 0));

  const { from, to, delay } = graph;
  const connections = new Map(
    reads.map(({ arc, block }, index) => [from[arc] * kinds.length + block, index]),
  );
  const connectionOf = reads.map(
    ({ arc, block }) => connections.get(from[arc] * kinds.length + block) as number,
  );
  return (delayOf) => {
    for (const { arc, block, inside } of reads) delay[arc] = inside + delayOf(from[arc], block);
    const { arrival, remaining, period } = graph.analyse();
    const longest = new Float64Array(reads.length);
    reads.forEach(({ arc }, index) => {
      const own = connectionOf[index];
      longest[own] = Math.max(longest[own], arrival[from[arc]] + delay[arc] + remaining[to[arc]]);
    });
    return (net, block) => longest[connections.get(net * kinds.length + block) as number] / (period || 1);
  };
}
