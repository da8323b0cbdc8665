// Where an island's blocks lie. It does not depend on the channel width, so one placement serves every width.
import { InputError } from '../../../../shared/problem.ts';
import type { Tile } from '../device.ts';
import { FIRST_MEMORY_COLUMN, MEMORY_HEIGHT, type Architecture } from './architecture.ts';

export interface Floor {
  clusters: Tile[];
  /** Each one's lowest tile. */
  memories: Tile[];
  pads: Tile[];
}

export const LARGEST_SIDE = 120;

export function floorOf({ memorySpacing, padsPerTile }: Architecture, side: number): Floor {
  const floor: Floor = { clusters: [], memories: [], pads: [] };
  for (let x = 1; x <= side; x++) {
    const holdsMemory = memorySpacing > 0 && (x - FIRST_MEMORY_COLUMN) % memorySpacing === 0;
    for (let y = 1; y <= side; y++) {
      if (!holdsMemory) floor.clusters.push({ x, y });
      else if (y % MEMORY_HEIGHT === 0) floor.memories.push({ x, y: y - MEMORY_HEIGHT + 1 });
    }
  }
  for (let along = 1; along <= side; along++) {
    for (const edge of [0, side + 1]) {
      for (let pad = 0; pad < padsPerTile; pad++)
        floor.pads.push({ x: along, y: edge }, { x: edge, y: along });
    }
  }
  return floor;
}

export function smallestSide(architecture: Architecture, needs: Record<keyof Floor, number>): number {
  for (let side = 1; ; side++) {
    const floor = floorOf(architecture, side);
    const lack = (['clusters', 'memories', 'pads'] as const).find((kind) => floor[kind].length < needs[kind]);
    if (!lack) return side;
    if (side === LARGEST_SIDE) {
      throw new InputError(
        `this needs ${needs[lack]} ${lack}, and the largest device, of ${side} by ${side} tiles, has ${floor[lack].length}`,
      );
    }
  }
}
