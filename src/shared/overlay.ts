// What an overlay is built with, and what it and each debug turn report. docs/overlays.md describes them.
import { z } from 'zod';
import type { Problem } from './problem.ts';

export const ICE40_PARTS = ['ice40-hx1k', 'ice40-hx8k', 'ice40-up5k'] as const;
export const DEVICES = ['island', ...ICE40_PARTS] as const;
export const TRIGGER_METHODS = ['incremental', 'torus', 'triangular'] as const;
export const KEPT_NAMES = ['all', 'registers'] as const;

export type Ice40Part = (typeof ICE40_PARTS)[number];
export type TriggerMethod = (typeof TRIGGER_METHODS)[number];
export type CellShape = Exclude<TriggerMethod, 'incremental'>;

export const OVERLAY_DEFAULTS = {
  spareClusters: 80,
  buffers: 4,
  channelWidth: 64,
  connectivity: 16,
  flipFlops: 8,
};
/** The most trace buffers that an iCE40 gets unless more are asked for. Each makes a capture longer to read out. */
export const ICE40_BUFFERS = 16;
export const OVERLAY_LIMITS = {
  spareClusters: 4096,
  buffers: 64,
  channelWidth: 400,
  connectivity: 64,
  flipFlops: 128,
};

const upTo = (limit: keyof typeof OVERLAY_LIMITS, least = 1): z.ZodNumber =>
  z.number().int().min(least).max(OVERLAY_LIMITS[limit]);

export const overlaySettingsSchema = z.strictObject({
  device: z.enum(DEVICES).default('island'),
  /** Which names synthesis must leave a wire for. The others are recomputed. By default all, but on an iCE40 the registers. */
  keep: z.enum(KEPT_NAMES).optional(),
  /** Of an iCE40: its package, and the file that says which pin each port is on. */
  package: z.string().min(1).optional(),
  pcf: z.string().min(1).optional(),
  /** Which cells to lay for triggers. Incremental insertion needs none, and is always at hand. */
  triggers: z.enum(TRIGGER_METHODS).optional(),
  /** Keeps every branch's condition, and lays the triangle. */
  coverage: z.boolean().default(false),
  /** The papers' device: the smallest that fits, with channels of 1.3 times the least width. */
  tight: z.boolean().default(false),
  /** The least to have beyond what the design needs. */
  spareClusters: upTo('spareClusters', 0).optional(),
  buffers: upTo('buffers').optional(),
  channelWidth: upTo('channelWidth', 2).optional(),
  /** How many trees each signal should join. */
  connectivity: upTo('connectivity').default(OVERLAY_DEFAULTS.connectivity),
  /** Of the triangle's bank. */
  flipFlops: upTo('flipFlops').default(OVERLAY_DEFAULTS.flipFlops),
  seed: z.number().int().nonnegative().default(1),
});

export type OverlaySettings = z.infer<typeof overlaySettingsSchema>;

export interface Usage {
  used: number;
  total: number;
}

export const RESOURCE_LABELS = {
  elements: 'Elements',
  clusters: 'Clusters',
  memories: 'Memory blocks',
  pads: 'Pads',
  wires: 'Wires',
};

/** A signal here is one bit that has a wire on the device, whether or not it has a name. */
export interface NetworkSize {
  signals: number;
  connected: number;
  pins: number;
}

/** The design's flip-flops on the device, and those of them that have no name in its source. */
export interface RegisterNames {
  total: number;
  unnamed: { name: string; reason: string }[];
}

export interface OverlaySummary extends NetworkSize {
  top: string;
  settings: OverlaySettings;
  /** In words, such as `ice40-hx8k in the package ct256`. */
  device: string;
  /** Of an island: in tiles, without the pads. */
  side?: number;
  channelWidth?: number;
  /** Absent if it was not searched for. */
  leastChannelWidth?: number;
  /** By the user's circuit. */
  usage: Record<keyof typeof RESOURCE_LABELS, Usage>;
  /** How many trees 99.8% of the signals are in at least, and how many they are in on average. */
  connectivity: { least: number; mean: number };
  /** An implicit clock has an empty name. */
  domains: (NetworkSize & { clock: string })[];
  cells?: { shape: CellShape; count: number; links: Usage };
  /** Of an iCE40. */
  registers?: RegisterNames;
  /** How many branch conditions were kept. */
  conditions?: number;
  /** In nanoseconds: of the circuit alone, and with the slowest path that the network has. */
  criticalPath: { circuit: number; network: number };
  /** `compile` is synthesis, placement and routing at the one width: what a turn would cost without an overlay. */
  milliseconds: { compile: number; widthSearch: number; overlay: number };
}

export const BLOCKED_REASONS = {
  memory: 'it is inside a memory, or is read from one with no wire of its own',
  clock: 'it keeps time with another clock',
  unconnected: 'no spare wire leads from it to a buffer',
  unprobed: 'it is not probed, and does not follow from what is',
  full: 'every pin is taken',
  contested: 'the wires from it to the free pins are taken',
};

export interface TurnReport {
  /** Bits, by name. `recomputed` are those of `matched` that are worked out from other traced bits. */
  matched: string[];
  unmatched: string[];
  recomputed: string[];
  /** Why each of `unmatched` is. */
  reasons: (keyof typeof BLOCKED_REASONS)[];
  clock: string;
  pins: Usage;
  /** `elements` counts those that only pass a signal on, too. */
  trigger?: { method: TriggerMethod; luts: number; flipFlops: number; elements: number };
  /** From the configuration before. */
  bitsChanged: number;
  /** In nanoseconds, with the instruments. */
  criticalPath: number;
  milliseconds: number;
  warnings: Problem[];
}

/** For random selections of each size: how many were matched on average, and the share matched in full. */
export interface MatchCurve {
  connectivity: number;
  points: { requested: number; matched: number; whole: number }[];
}

/** The names that are blocked for each reason. */
export function blockedBy({
  unmatched,
  reasons,
}: Pick<TurnReport, 'unmatched' | 'reasons'>): Map<keyof typeof BLOCKED_REASONS, string[]> {
  const groups = new Map<keyof typeof BLOCKED_REASONS, string[]>();
  reasons.forEach((reason, index) => {
    if (!groups.has(reason)) groups.set(reason, []);
    groups.get(reason)?.push(unmatched[index]);
  });
  return groups;
}

/** Such as `12.40 ns (+3.3%)`. */
export function formatDelay(nanoseconds: number, before?: number): string {
  const growth = before ? ` (+${(100 * (nanoseconds / before - 1)).toFixed(1)}%)` : '';
  return `${nanoseconds.toFixed(2)} ns${growth}`;
}
