// What an overlay for any FPGA is built with, and what it reports. docs/generic-fpga.md describes them.
import type { NetworkSize, TurnReport, Usage } from './overlay.ts';

export const GENERIC_DEFAULTS = { width: 128, samples: 1024, triggerScale: 2 };
/** The least and the most. */
export const GENERIC_LIMITS = { width: [32, 1024], samples: [32, 32_768], triggerScale: [1, 8] } as const;

export interface GenericSettings {
  /** Names or globs of the probes. By default every register and port, and in a small design every wire. */
  signals?: readonly string[];
  /** Powers of two: the bits that are carried at once, and the rows of the trace RAM. */
  width?: number;
  samples?: number;
  /** Multiplies every part of the trigger engine. */
  triggerScale?: number;
  /** Of the first clock, in MHz. By default it follows from that clock's period. */
  frequency?: number;
  baud?: number;
}

/** What one of each is called. */
export const ENGINE_PARTS = {
  taps: 'tap',
  patterns: 'pattern',
  fields: 'field',
  comparators: 'comparator',
  registers: 'register',
  flags: 'flag',
  terms: 'product term',
};

export type EnginePart = keyof typeof ENGINE_PARTS;
export type EngineSize = Record<EnginePart, number>;
export type EngineUsage = Record<EnginePart, Usage>;

/** Its `signals` are the probed bits, and all of them are connected. */
export interface GenericSummary extends NetworkSize {
  device: 'generic';
  top: string;
  /** Empty if the design has none. */
  clock: string;
  frequency: number;
  baud: number;
  samples: number;
  engine: EngineSize;
  /** The ports that were added. */
  ports: string[];
  /** The Verilog, within the folder. The first is the top module's. */
  sources: string[];
}

/** A turn on any overlay. A generic one has an `engine` in place of `trigger`, and its timing is not known. */
export type AnyTurnReport = Omit<TurnReport, 'criticalPath'> & {
  criticalPath?: number;
  engine?: EngineUsage;
};
