// What the window is told of an overlay, to draw it and its turns. Lengths are in tiles, whose centres are at whole
// coordinates, and y grows upwards.
import type { BLOCKED_REASONS, OverlaySummary, TurnReport } from './overlay.ts';

/** From the bottom of the picture to its top. */
export const LAYERS = [
  'spare',
  'logic',
  'memories',
  'buffers',
  'pads',
  'wires',
  'trees',
  'cells',
  'paths',
  'trigger',
] as const;

export type Layer = (typeof LAYERS)[number];

/** How wide a channel is drawn. It lies midway between two tiles. */
export const CHANNEL = 0.3;

/** Rectangles, or wires, which are rectangles without breadth. */
export interface Shapes {
  /** Left, bottom, right and top of each. */
  boxes: Float32Array;
  /** Indices into `LAYERS`, and into `FloorPlan.labels`. */
  layers: Uint8Array;
  labels: Int32Array;
}

export interface FloorPlan {
  width: number;
  height: number;
  /** The most wires that lie side by side. */
  tracks: number;
  /** The elements come first, in the device's order. */
  blocks: Shapes;
  /** Those that are in use, or are kept for the instruments. */
  wires: Shapes;
  labels: string[];
}

/** The x and y of each corner, from where a signal is made to where it is wanted. */
export interface Route {
  label: string;
  points: Float32Array;
}

export interface TurnPlan {
  /** One for each pin in use. */
  paths: Route[];
  trigger: { elements: number[]; routes: Route[] };
}

export interface OverlayView {
  summary: OverlaySummary;
  plan: FloorPlan;
}

/** What became of the bits of one signal that was asked for. */
export interface SignalFate {
  name: string;
  bits: number;
  recomputed: number;
  blocked: number;
  reasons: (keyof typeof BLOCKED_REASONS)[];
}

export interface TurnView {
  report: TurnReport;
  plan: TurnPlan;
  signals: SignalFate[];
}
