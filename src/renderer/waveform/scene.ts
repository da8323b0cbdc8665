// What the painters share: the canvas, its measurements, and the design tokens as colours.
import type { Timebase } from '../../shared/wave.ts';
import type { Viewport } from '../store/viewport.ts';

export const RULER_HEIGHT = 50;
export const MONO_FONT = '11.5px "JetBrains Mono", monospace';
export const LABEL_FONT = '500 11px Inter, sans-serif';

const TOKENS = {
  background: '--surface',
  ruler: '--surface-raised',
  border: '--border',
  grid: '--wave-grid',
  selection: '--wave-selection',
  text: '--text',
  muted: '--text-muted',
  bit: '--wave-bit',
  bus: '--wave-bus',
  unknown: '--error',
  floating: '--warning',
  difference: '--wave-difference',
  marker: '--wave-violet',
  red: '--wave-red',
  orange: '--wave-orange',
  yellow: '--wave-yellow',
  green: '--wave-green',
  cyan: '--wave-cyan',
  blue: '--wave-blue',
  violet: '--wave-violet',
  grey: '--wave-grey',
  hatch: '--wave-hatch',
  cursor: '--accent',
  cursorFill: '--wave-cursor-fill',
  onMarker: '--on-accent',
  trigger: '--trigger',
  failure: '--error',
  finish: '--success',
  capture: '--wave-capture',
} as const;

export type Palette = Record<keyof typeof TOKENS, string>;

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const colours = Object.entries(TOKENS).map(([name, token]) => [name, style.getPropertyValue(token).trim()]);
  return Object.fromEntries(colours) as Palette;
}

/** Lengths are CSS pixels. */
export interface Scene {
  context: CanvasRenderingContext2D;
  palette: Palette;
  timebase: Timebase;
  viewport: Viewport;
  width: number;
  height: number;
  /** Device pixels in a CSS pixel. */
  density: number;
  /** The context is a canvas's own, scaled by nothing but `density`, so pixels can be put into it. */
  takesPixels?: boolean;
}

/** The heights between which a row is drawn. */
export interface Lane {
  high: number;
  low: number;
}

/** A horizontal extent. */
export type Span = [left: number, right: number];

/** A whole number of device pixels, so that lines are sharp at any density. */
export function lineWidth({ density }: Scene): number {
  return Math.max(1, Math.floor(density)) / density;
}

/** The middle of a sharp line that starts at `px`. */
export function sharp(scene: Scene, px: number): number {
  return Math.round(px * scene.density) / scene.density + lineWidth(scene) / 2;
}

export function verticalLine(scene: Scene, x: number, top: number, bottom: number, colour: string): void {
  const width = lineWidth(scene);
  scene.context.fillStyle = colour;
  scene.context.fillRect(sharp(scene, x) - width / 2, top, width, bottom - top);
}

/** Far outside the canvas, its 32-bit coordinates are too coarse to draw with. */
export function clampToCanvas({ width }: Scene, x: number): number {
  return Math.max(-10, Math.min(width + 10, x));
}

export function fillSpan(scene: Scene, span: Span, top: number, bottom: number, colour: string): void {
  const [left, right] = span.map((x) => clampToCanvas(scene, x));
  scene.context.fillStyle = colour;
  scene.context.fillRect(left, top, right - left, bottom - top);
}

/** The colours of lines are opaque, and the same colours fill the space between lines faintly. */
export function tinted({ context }: Scene, colour: string, opacity: number, paint: () => void): void {
  context.fillStyle = colour;
  context.globalAlpha = opacity;
  paint();
  context.globalAlpha = 1;
}

let fonts: { areLoaded: boolean; characterWidth?: number } = { areLoaded: false };

/** Of any character in `MONO_FONT`. */
export function characterWidth({ context }: Scene): number {
  if (fonts.characterWidth === undefined) context.font = MONO_FONT;
  return (fonts.characterWidth ??= context.measureText('0').width);
}

/** Until then, other fonts stand in. */
export function areFontsLoaded(): boolean {
  return fonts.areLoaded;
}

export async function loadFonts(): Promise<void> {
  await Promise.allSettled([MONO_FONT, LABEL_FONT].map((font) => document.fonts.load(font)));
  fonts = { areLoaded: true };
}

/** Gives the canvas as many pixels as its element covers. */
export function fitToElement(canvas: HTMLCanvasElement): Pick<Scene, 'width' | 'height' | 'density'> {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [columns, lines] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== columns || canvas.height !== lines)
    Object.assign(canvas, { width: columns, height: lines });
  canvas.getContext('2d')!.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return { width, height, density: devicePixelRatio };
}

/** Comes before all other painting. */
export function clear(scene: Scene, colour: string): void {
  scene.context.lineWidth = lineWidth(scene);
  scene.context.textBaseline = 'middle';
  fillSpan(scene, [0, scene.width], 0, scene.height, colour);
}

export function clipped(
  { context }: Scene,
  [left, right]: Span,
  top: number,
  bottom: number,
  paint: () => void,
): void {
  context.save();
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  paint();
  context.restore();
}

export const HATCH_SPACING = 9;

/** The mark of time about which nothing is known. */
export function hatch(scene: Scene, span: Span, top: number, bottom: number): void {
  const { context, palette } = scene;
  const [left, right] = span.map((x) => clampToCanvas(scene, x));
  const height = bottom - top;
  if (right <= left) return;
  clipped(scene, [left, right], top, bottom, () => {
    context.beginPath();
    for (let x = left - height; x < right; x += HATCH_SPACING) {
      context.moveTo(x, bottom);
      context.lineTo(x + height, top);
    }
    context.strokeStyle = palette.hatch;
    context.stroke();
  });
}
