// What the window is told of an overlay, to draw it and its turns. Lengths are in tiles, whose centres are at whole
// coordinates, and y grows upwards.
import type { AnyTurnReport, GenericSummary } from './generic-overlay.ts';
import type { BLOCKED_REASONS, OverlaySummary } from './overlay.ts';

/** From the bottom of the picture to its top. */
export const LAYERS = [
  'spare',
  'controller',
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

/** A row or a column of tiles that are of one kind, such as the memory blocks. */
export interface Region {
  name: string;
  box: [left: number, bottom: number, right: number, top: number];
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
  /** Of a real chip. */
  regions: Region[];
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

export interface FabricView {
  summary: OverlaySummary;
  plan: FloorPlan;
}

/** It is Verilog in a folder, which the user's own tools place. */
export interface GenericView {
  summary: GenericSummary;
  folder: string;
  plan?: undefined;
}

export type OverlayView = FabricView | GenericView;

/** What became of the bits of one signal that was asked for. */
export interface SignalFate {
  name: string;
  bits: number;
  recomputed: number;
  blocked: number;
  reasons: (keyof typeof BLOCKED_REASONS)[];
}

export interface TurnView {
  report: AnyTurnReport;
  plan?: TurnPlan;
  signals: SignalFate[];
}
