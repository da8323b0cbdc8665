// Packs and places logic on the smallest island that holds it.
import type { Steps } from '../../system/steps.ts';
import type { Logic } from '../logic.ts';
import { pack } from '../pack.ts';
import { criticalityAnalyser, describePacking, type Criticality, type Packed } from '../packed.ts';
import { place, type Positions } from '../place.ts';
import { BLOCK_DELAYS, ROUTING_DELAYS, type Architecture } from './architecture.ts';
import { floorOf, smallestSide } from './floor.ts';

export interface LayoutOptions {
  architecture: Architecture;
  /** Clusters and memory blocks to have beyond the design's own. */
  spareClusters?: number;
  spareMemories?: number;
  /** In each cluster. */
  spareElements?: number;
  fillsClusters?: boolean;
  seed: number;
}

export interface Layout {
  architecture: Architecture;
  side: number;
  packed: Packed;
  /** By block: its site among the device's clusters, memories or pads. */
  sites: number[];
  /** As the distances suggest it, and for any delays. */
  criticality: Criticality;
  analyse: ReturnType<typeof criticalityAnalyser>;
  /** In tiles: half the perimeter of each net's box, summed. */
  length: number;
}

/** A net on the critical path weighs this much more than one far from it. */
const TIMING_WEIGHT = 2;
const TIMING_SHARPNESS = 8;

export function* layOut(logic: Logic, options: LayoutOptions): Steps<Layout> {
  const {
    architecture,
    spareClusters = 0,
    spareMemories = 0,
    spareElements = 0,
    fillsClusters,
    seed,
  } = options;
  const packed = describePacking(
    logic,
    pack(logic, { ...architecture, clusterSize: architecture.clusterSize - spareElements, fillsClusters }),
  );
  const { kinds, driverOf, readersOf } = packed;
  const side = smallestSide(architecture, {
    clusters: packed.clusters.length + spareClusters,
    memories: logic.blocks.length + spareMemories,
    pads: logic.inputs.length + logic.outputs.length,
  });
  const { clusters, memories, pads } = floorOf(architecture, side);
  const tiles = [clusters, memories, pads];

  const { wire, input, pin } = ROUTING_DELAYS;
  const analyse = criticalityAnalyser(packed, BLOCK_DELAYS);
  const estimate = ({ x, y }: Positions): Criticality =>
    analyse((net, block) => {
      const driver = driverOf[net];
      const span = Math.abs(x[driver] - x[block]) + Math.abs(y[driver] - y[block]);
      return driver === block ? pin : pin + input + wire * (1.5 + span / architecture.wireLength);
    });
  const nets = [...readersOf].map(([net, readers]) => [driverOf[net], ...readers]);
  const weigh = (positions: Positions): number[] => {
    const criticality = estimate(positions);
    return [...readersOf].map(
      ([net, readers]) =>
        1 +
        TIMING_WEIGHT *
          readers.reduce((most, block) => Math.max(most, criticality(net, block)), 0) ** TIMING_SHARPNESS,
    );
  };
  const sites = yield* place({ sites: tiles, kinds, nets, weigh, seed });

  const [x, y] = (['x', 'y'] as const).map((axis) =>
    Int32Array.from(sites, (site, block) => tiles[kinds[block]][site][axis]),
  );
  const extent = (blocks: number[], along: Int32Array): number => {
    const places = Int32Array.from(blocks, (block) => along[block]).sort();
    return places[places.length - 1] - places[0];
  };
  const length = nets.reduce((sum, blocks) => sum + extent(blocks, x) + extent(blocks, y), 0);
  return { architecture, side, packed, sites, criticality: estimate({ x, y }), analyse, length };
}
