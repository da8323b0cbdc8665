// The parameters of an island-style FPGA, and the two sets of them that the papers use.
import { z } from 'zod';
import type { BlockDelays, MemoryShape } from '../device.ts';

const count = z.number().int().positive();
const share = z.number().positive().max(1);

export const architectureSchema = z.strictObject({
  /** K, N and I in the papers. */
  lutSize: count.min(3).max(6),
  clusterSize: count.max(32),
  clusterInputs: count.max(128),
  /** L, in tiles. */
  wireLength: count.max(16),
  /** One-way wires have one multiplexer at their start, and turns change tracks. Two-way wires keep their track. */
  wires: z.enum(['one-way', 'two-way']),
  /** Fc: the share of a channel that a pin connects to. */
  inputShare: share,
  outputShare: share,
  padsPerTile: count.max(32),
  /** Every so many columns is one of memory blocks. With 0 there are none. */
  memorySpacing: z.number().int().nonnegative(),
});

export type Architecture = z.infer<typeof architectureSchema>;

/** One device of an architecture. `side` leaves out the ring of pads. */
export const islandSchema = architectureSchema.extend({
  side: count,
  channelWidth: count,
  clockLines: count,
});

export type Island = z.infer<typeof islandSchema>;

/** Hung and Wilton, "Towards Simulator-like Observability for FPGAs", Table 2. */
export const SIX_INPUT: Architecture = {
  lutSize: 6,
  clusterSize: 10,
  clusterInputs: 33,
  wireLength: 4,
  wires: 'one-way',
  inputShare: 0.15,
  outputShare: 0.2,
  padsPerTile: 8,
  memorySpacing: 8,
};

/** Rubin and DeHon, "Choose-Your-Own-Adventure Routing", section 4.3. */
export const FOUR_INPUT: Architecture = {
  lutSize: 4,
  clusterSize: 4,
  clusterInputs: 10,
  wireLength: 4,
  wires: 'two-way',
  inputShare: 1,
  outputShare: 1,
  padsPerTile: 4,
  memorySpacing: 0,
};

export const MEMORY_SHAPE: MemoryShape = { width: 72, depth: 2048, laneWidth: 8 };
export const MEMORY_HEIGHT = 6;
export const FIRST_MEMORY_COLUMN = 2;

/** A model, of about the speed of a 40 nm part. */
export const BLOCK_DELAYS: BlockDelays = {
  lut: 260,
  setup: 70,
  clockToOutput: 120,
  memorySetup: 500,
  memoryRead: 1200,
};
export const ROUTING_DELAYS = { wire: 150, input: 70, pin: 90 };
