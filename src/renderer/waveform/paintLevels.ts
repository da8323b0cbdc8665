// Draws steady values: a bit as a line, and a bus as a chain of labelled cells.
import { DIGIT_BITS, formatValue, radixOf, type ValueFormat } from '../../shared/format.ts';
import { Stretch, type Track } from '../../shared/wave.ts';
import {
  characterWidth,
  fillSpan,
  lineWidth,
  MONO_FONT,
  sharp,
  tinted,
  type Lane,
  type Scene,
  type Span,
} from './scene.ts';
import { valueOf, type Segment } from './segments.ts';

const SLANT = 2.5;
const TEXT_PADDING = 5;
export const OPACITY = { bit: 0.14, bus: 0.075, unknown: 0.22, busy: 0.4 };

/** Some segments of a track, and how its row shows them. */
export interface Drawing {
  track: Track;
  segments: Segment[];
  lane: Lane;
  format: ValueFormat;
  colour: string;
}

export function slantOf(cellWidth: number): number {
  return Math.min(SLANT, cellWidth / 4);
}

/** `mixed` has some bits that are unknown, and `leaky` some that are not driven. */
export type Level = 'known' | 'weak' | 'unknown' | 'mixed' | 'floating' | 'leaky';

export function levelOf(bits: string | undefined): Level {
  if (bits === undefined) return 'known';
  if (/[xuw-]/.test(bits)) return /[01lh]/.test(bits) ? 'mixed' : 'unknown';
  if (bits.includes('z')) return /[^z]/.test(bits) ? 'leaky' : 'floating';
  return 'weak';
}

export function byLevel({ texts }: Track, segments: Segment[], { type }: ValueFormat): Map<Level, Segment[]> {
  if (!texts || type === 'string') return new Map([['known', segments]]);
  const groups = new Map<Level, Segment[]>();
  for (const segment of segments) {
    const level = levelOf(texts.get(segment.entry));
    if (!groups.get(level)?.push(segment)) groups.set(level, [segment]);
  }
  return groups;
}

function colourOf({ palette }: Scene, level: Level, own: string): string {
  if (level === 'unknown' || level === 'mixed') return palette.unknown;
  return level === 'floating' || level === 'leaky' ? palette.floating : own;
}

/** Rectangles, one by one, cost a software renderer far less than one path of them. */
function fillBetween(
  scene: Scene,
  segments: Segment[],
  { high, low }: Lane,
  colour: string,
  opacity: number,
): void {
  const { context, density } = scene;
  const snap = (px: number): number => Math.floor(px * density) / density;
  tinted(scene, colour, opacity, () => {
    for (const { left, right } of segments) {
      const start = snap(sharp(scene, left));
      context.fillRect(start, snap(high), snap(sharp(scene, right)) - start, snap(low) - snap(high));
    }
  });
}

/** Blocks with an outline, which is what keeps one that is narrower than a pixel in sight. */
export function paintBlocks(
  scene: Scene,
  segments: Segment[],
  lane: Lane,
  colour: string,
  opacity: number,
): void {
  const { context } = scene;
  if (segments.length === 0) return;
  fillBetween(scene, segments, lane, colour, opacity);
  context.beginPath();
  for (const segment of segments) {
    const [left, right] = [sharp(scene, segment.left), sharp(scene, segment.right)];
    context.moveTo(left, lane.high);
    context.lineTo(left, lane.low);
    if (right === left) continue;
    context.lineTo(right, lane.low);
    context.lineTo(right, lane.high);
    context.lineTo(left, lane.high);
  }
  context.strokeStyle = colour;
  context.stroke();
}

function middleOf(scene: Scene, { high, low }: Lane): number {
  return sharp(scene, (high + low) / 2 - 0.5);
}

/** What has no level to show: unknown as a red block, and not driven as a line half way up. */
export function paintLevelless(scene: Scene, level: Level, segments: Segment[], lane: Lane): void {
  const colour = colourOf(scene, level, scene.palette.muted);
  const middle = middleOf(scene, lane);
  if (level === 'floating') paintBlocks(scene, segments, { high: middle, low: middle }, colour, 0);
  else paintBlocks(scene, segments, lane, colour, OPACITY.unknown);
}

/** Marks each x or z that is too narrow for a shape of its own. An x goes over a z. */
export function paintPulses(scene: Scene, { track, segments, lane, format }: Drawing): void {
  const groups = byLevel(track, segments, format);
  const thickness = lineWidth(scene);
  for (const level of ['leaky', 'floating', 'mixed', 'unknown'] as const) {
    const spans: Span[] = [];
    for (const segment of groups.get(level) ?? []) {
      const [left, right] = [
        sharp(scene, segment.left) - thickness / 2,
        sharp(scene, segment.right) + thickness / 2,
      ];
      const last = spans.at(-1);
      if (last && left <= last[1]) last[1] = right;
      else spans.push([left, right]);
    }
    for (const span of spans)
      fillSpan(scene, span, lane.high - thickness / 2, lane.low + thickness / 2, colourOf(scene, level, ''));
  }
}

export function paintBit(scene: Scene, { track, segments, lane, format, colour }: Drawing): void {
  const { context } = scene;
  const heightOf = (entry: number): number => {
    const text = track.texts?.get(entry);
    if (text === 'z') return middleOf(scene, lane);
    return (text === undefined ? track.values[entry] : text === 'h') ? lane.high : lane.low;
  };
  const steady = new Set(track.texts && segments.map(({ entry }) => entry));
  for (const [level, group] of byLevel(track, segments, format)) {
    if (level !== 'known' && level !== 'weak') {
      paintLevelless(scene, level, group, lane);
      continue;
    }
    const highs = group.filter(({ entry }) => heightOf(entry) === lane.high);
    fillBetween(scene, highs, lane, colour, OPACITY.bit);
    context.beginPath();
    let before: Segment | undefined;
    for (const segment of group) {
      const { entry } = segment;
      const [left, right, y] = [sharp(scene, segment.left), sharp(scene, segment.right), heightOf(entry)];
      // Beside a value of another level, the edge goes to that one's height.
      if (before?.right !== segment.left)
        context.moveTo(left, steady.has(entry - 1) ? heightOf(entry - 1) : y);
      context.lineTo(left, y);
      context.lineTo(right, y);
      if (steady.has(entry + 1)) context.lineTo(right, heightOf(entry + 1));
      before = segment;
    }
    context.strokeStyle = colour;
    if (level === 'weak') context.setLineDash([3, 2]);
    context.stroke();
    if (level === 'weak') context.setLineDash([]);
  }
}

/** Digits keep their end, which is what changes. All else keeps its start. */
export function shortened(text: string, room: number, format: ValueFormat): string {
  if (text.length <= room) return text;
  const radix = format.type === 'string' ? 'ascii' : radixOf(format);
  const isPadded = DIGIT_BITS[radix] !== undefined && /^[\da-fxzXZ]+$/.test(text);
  const bare = isPadded ? text.replace(/^(?:0+(?=.)|([xz])\1*(?=\1$))/, '') : text;
  if (bare.length <= room) return bare;
  if (room < 3) return '';
  if (radix === 'float' && Number.isFinite(Number(text))) {
    for (let digits = Math.min(room, 17); digits > 0; digits--) {
      const rounded = `${Number(Number(text).toPrecision(digits))}`;
      if (rounded.length <= room) return rounded;
    }
    return '';
  }
  return isPadded || radix === 'unsigned' ? `…${text.slice(1 - room)}` : `${text.slice(0, room - 1)}…`;
}

export function eachLabel(
  scene: Scene,
  track: Track,
  segments: Segment[],
  format: ValueFormat,
  write: (text: string, x: number) => void,
): void {
  const { width } = scene;
  const character = characterWidth(scene);
  for (const { stretch, left, right, entry } of segments) {
    const start = Math.max(left, 0);
    const end = Math.min(right, width);
    const room = Math.floor((end - start - TEXT_PADDING) / character);
    if (room < 1 || stretch !== Stretch.steady) continue;
    const text = shortened(
      formatValue(valueOf(track, entry), format.width, format.radix, format),
      room,
      format,
    );
    const spare = end - start - text.length * character;
    if (text) write(text, Math.round(start + Math.min(TEXT_PADDING + 1, spare / 2 + 0.5)));
  }
}

/** Neighbouring cells are filled as one band. */
function paintCells(scene: Scene, segments: Segment[], lane: Lane, colour: string, opacity: number): void {
  const { context } = scene;
  const middle = (lane.high + lane.low) / 2;
  const bands: Segment[] = [];
  context.beginPath();
  for (const segment of segments) {
    const [left, right] = [sharp(scene, segment.left), sharp(scene, segment.right)];
    const slant = slantOf(right - left);
    context.moveTo(left, middle);
    context.lineTo(left + slant, lane.high);
    context.lineTo(right - slant, lane.high);
    context.lineTo(right, middle);
    context.lineTo(right - slant, lane.low);
    context.lineTo(left + slant, lane.low);
    context.lineTo(left, middle);
    const band = bands.at(-1);
    if (band?.right === segment.left) band.right = segment.right;
    else bands.push({ ...segment });
  }
  fillBetween(scene, bands, lane, colour, opacity);
  context.strokeStyle = colour;
  context.stroke();
}

export function paintBus(scene: Scene, { track, segments, lane, format, colour: own }: Drawing): void {
  const { context, palette } = scene;
  for (const [level, group] of byLevel(track, segments, format)) {
    if (level === 'floating') {
      paintLevelless(scene, level, group, lane);
      continue;
    }
    const colour = colourOf(scene, level, own);
    paintCells(scene, group, lane, colour, level === 'unknown' ? OPACITY.unknown : OPACITY.bus);
    context.font = MONO_FONT;
    context.fillStyle = colour === own ? palette.text : colour;
    eachLabel(scene, track, group, format, (text, x) =>
      context.fillText(text, x, (lane.high + lane.low) / 2 + 0.5),
    );
  }
}
