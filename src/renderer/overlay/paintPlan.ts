// Paints a floor plan: its blocks and wires, and over them a turn's paths and trigger.
import { LAYERS, type Layer, type Route, type Shapes } from '../../shared/floor-plan.ts';
import { showsWires, type Camera, type Scene } from './scene.ts';
import type { Size } from './useSize.ts';

/** `token` names its colour. */
export const LAYER_STYLES: Record<Layer, { name: string; token: string }> = {
  logic: { name: 'Your logic', token: '--wave-blue' },
  wires: { name: 'Your wires', token: '--wave-grey' },
  memories: { name: 'Memories', token: '--wave-violet' },
  pads: { name: 'Pads', token: '--text-muted' },
  controller: { name: 'Capture controller', token: '--wave-yellow' },
  spare: { name: 'Spare', token: '--border' },
  buffers: { name: 'Trace buffers', token: '--wave-bit' },
  trees: { name: 'Trace trees', token: '--wave-cyan' },
  paths: { name: 'Traced paths', token: '--wave-green' },
  cells: { name: 'Trigger cells', token: '--latent' },
  trigger: { name: 'Trigger', token: '--trigger' },
};

/** Of the names of a chip's regions. */
export const NAME_PIXELS = 10;
const LIT_TOKEN = '--wave-red';
/** How strong the blocks and wires are: alone, under a turn, and under paths that are lit. */
const STRENGTHS = { alone: 1, underTurn: 0.7, underLit: 0.35 };
/** From afar, channels and routes are faint, so that only those that run together stand out. */
const FROM_AFAR = { bands: 0.45, routes: 0.28, pixelsATile: 90 };

export function paintPlan(
  canvas: HTMLCanvasElement,
  size: Size,
  scene: Scene,
  { left, top, scale }: Camera,
): void {
  const { plan, bands, turn, hidden } = scene;
  const [width, height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d')!;
  const style = getComputedStyle(canvas);
  const take = (token: string, strength: number): void => {
    context.fillStyle = context.strokeStyle = style.getPropertyValue(token);
    context.globalAlpha = strength;
  };
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, size.width, size.height);
  context.lineJoin = 'round';

  function fillBox(boxes: Float32Array, index: number, grown: number): void {
    const [x, y] = [left + scale * boxes[4 * index], top - scale * boxes[4 * index + 3]];
    const [right, bottom] = [left + scale * boxes[4 * index + 2], top - scale * boxes[4 * index + 1]];
    if (right < 0 || bottom < 0 || x > size.width || y > size.height) return;
    context.fillRect(x - grown, y - grown, right - x + 2 * grown, bottom - y + 2 * grown);
  }

  function fill({ boxes, layers }: Shapes, strength: number, grown = 0): void {
    LAYERS.forEach((layer, number) => {
      if (hidden.includes(layer)) return;
      take(LAYER_STYLES[layer].token, layer === 'buffers' ? Math.sqrt(strength) : strength);
      for (let index = 0; index < layers.length; index++)
        if (layers[index] === number) fillBox(boxes, index, grown);
    });
  }

  function stroke(routes: Route[], breadth: number): void {
    context.lineWidth = breadth;
    for (const { points } of routes) {
      context.beginPath();
      for (let at = 0; at < points.length; at += 2)
        context.lineTo(left + scale * points[at], top - scale * points[at + 1]);
      context.stroke();
    }
  }

  /** A dot where each bit is made. */
  function markStarts(routes: Route[], radius: number): void {
    for (const { points } of routes) {
      context.beginPath();
      context.arc(left + scale * points[0], top - scale * points[1], radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  /** Tints each region, and names it in the margin of the chip. */
  function markRegions(): void {
    context.font = `${NAME_PIXELS}px ${style.fontFamily}`;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    for (const { name, box } of plan.regions) {
      take('--hover', 1);
      fillBox(Float32Array.from(box), 0, 0);
      const [isRow, isSide] = [box[3] - box[1] === 1, box[0] < 0 || box[2] > plan.width - 1];
      const beyond = (from: number, to: number, isOutside: boolean): number =>
        !isOutside
          ? (scale * (from + to)) / 2
          : from < 0
            ? scale * from - NAME_PIXELS * 0.7
            : scale * to + NAME_PIXELS * 0.7;
      const rows = isRow || isSide ? box : [0, 0, 0, plan.height - 0.5];
      context.save();
      context.translate(left + beyond(box[0], box[2], isSide), top - beyond(rows[1], rows[3], !isSide));
      if (isSide) context.rotate((Math.sign(box[0]) * Math.PI) / 2);
      take('--text-muted', 1);
      context.fillText(name, 0, 0);
      context.restore();
    }
  }

  markRegions();
  const lit = scene.lit.flatMap((path) => turn?.paths[path] ?? []);
  const strength = lit.length > 0 ? STRENGTHS.underLit : turn ? STRENGTHS.underTurn : STRENGTHS.alone;
  const isNear = showsWires(plan, scale);
  fill(plan.blocks, strength);
  if (isNear) fill(plan.wires, Math.sqrt(strength), 0.4);
  else fill(bands, strength ** 2 * FROM_AFAR.bands);
  if (!turn) return;

  const [turnStrength, breadth] = [lit.length > 0 ? STRENGTHS.underLit : 1, isNear ? 2 : 1];
  const nearness = Math.min(1, Math.max(FROM_AFAR.routes, scale / FROM_AFAR.pixelsATile));
  if (!hidden.includes('paths')) {
    take(LAYER_STYLES.paths.token, turnStrength * nearness);
    stroke(turn.paths, breadth);
    take(LAYER_STYLES.paths.token, turnStrength);
    markStarts(turn.paths, breadth + 0.6);
  }
  if (!hidden.includes('trigger')) {
    take(LAYER_STYLES.trigger.token, turnStrength * nearness);
    stroke(turn.trigger.routes, breadth);
    take(LAYER_STYLES.trigger.token, turnStrength);
    for (const element of turn.trigger.elements) fillBox(plan.blocks.boxes, element, 0.5);
  }
  take(LIT_TOKEN, 1);
  stroke(lit, breadth + 0.5);
  markStarts(lit, breadth + 1.5);
}
