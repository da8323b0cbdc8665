// What an overlay amounts to: its device, how full that is, and how far its network reaches.
import type { OverlaySummary, Usage } from '../../../shared/overlay.ts';
import { isWire, KIND } from '../fabric/graph.ts';
import { treesOf } from './network/quality.ts';
import type { Overlay } from './overlay.ts';

/** The share of signals that the paper leaves out of its connectivity. */
const EXCLUDED = 0.002;

export const toNanoseconds = (picoseconds: number): number => picoseconds / 1000;

/** The critical path if the slowest leaf of the network were selected. */
function slowestPath({ frozen: { device, timing }, record, trees }: Overlay): number {
  const { source, target, kind } = device.graph;
  let slowest = timing.period;
  for (const leaf of record.network.leaves.flat()) {
    const path = trees.pathOf(leaf);
    const own = path.reduce(
      (sum, id) => sum + (kind[target[id]] === KIND.output ? device.delays.lut : device.switchDelay(id)),
      device.delays.memorySetup,
    );
    slowest = Math.max(slowest, timing.arrival[source[path[0]]] + own);
  }
  return slowest;
}

export function summarise(overlay: Overlay): OverlaySummary {
  const { record, frozen, domains } = overlay;
  const { device, taken, sources } = frozen;
  const { island, ice40, pinout, cells, coverage } = record;
  const usage = <Item>(items: Item[], isUsed: (item: Item) => unknown): Usage => ({
    used: items.filter(isUsed).length,
    total: items.length,
  });
  const holds = (element: number): number => taken[device.elements[element].output];
  const trees = Int32Array.from(sources, (_, signal) =>
    Math.max(...domains.map(({ reach }) => treesOf(reach, signal))),
  ).sort();
  return {
    top: pinout.top,
    signals: sources.length,
    connected: trees.filter((count) => count > 0).length,
    pins: domains.reduce((sum, { pinNodes }) => sum + pinNodes.length, 0),
    ...record.built,
    device: island
      ? `an island of ${island.side} by ${island.side} tiles, with ${island.channelWidth} tracks in a channel`
      : `${ice40?.part} in the package ${ice40?.package}`,
    side: island?.side,
    channelWidth: island?.channelWidth,
    usage: {
      elements: usage([...device.elements.keys()], holds),
      clusters: usage(device.clusters, ({ elements }) => elements.some(holds)),
      memories: usage([...device.memories.keys()], (memory) => device.hasMemory(frozen.bits, memory)),
      pads: {
        used: [...pinout.inputs, ...pinout.outputs].flatMap(({ pads }) => pads).length,
        total: device.pads.length,
      },
      wires: usage(
        [...taken.keys()].filter((node) => isWire(device.graph, node)),
        (node) => taken[node],
      ),
    },
    connectivity: {
      least: trees[Math.floor(EXCLUDED * trees.length)] ?? 0,
      mean: trees.reduce((sum, count) => sum + count, 0) / Math.max(1, trees.length),
    },
    domains: domains.map(({ clock, signals, reach }) => ({
      clock,
      signals: signals.length,
      connected: signals.filter((signal) => treesOf(reach, signal) > 0).length,
      pins: reach.pinCount,
    })),
    cells: cells && {
      shape: cells.shape,
      count: cells.cells.filter(({ isBank }) => !isBank).length,
      links: { used: cells.slots.flatMap(({ links }) => links).length, total: cells.plannedLinks },
    },
    conditions: coverage?.conditions.length,
    criticalPath: {
      circuit: toNanoseconds(frozen.timing.period),
      network: toNanoseconds(slowestPath(overlay)),
    },
  };
}
