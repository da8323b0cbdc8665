// Draws one row: a bit as a line, and a bus as a chain of labelled cells.
import { formatValue } from '../../shared/format.ts';
import type { Radix } from '../../shared/project.ts';
import { Stretch, valueAt, type Track } from '../../shared/wave.ts';
import { clipped, hatch, MONO_FONT, ROW_HEIGHT, sharp, type Scene } from './scene.ts';
import { layOut, type PlacedTrack, type Segment } from './segments.ts';

const ROW_PADDING = 3;
const SLANT = 2.5;
const TEXT_PADDING = 5;
const BUSY_OPACITY = 0.4;

interface Lane {
  high: number;
  low: number;
}

function paintBit(scene: Scene, track: Track, segments: Segment[], { high, low }: Lane): void {
  const { context, palette } = scene;
  const [line, fill] = [new Path2D(), new Path2D()];
  let before: Segment | undefined;
  for (const segment of segments) {
    const [left, right] = [sharp(scene, segment.left), sharp(scene, segment.right)];
    const y = track.values[segment.entry] ? high : low;
    if (before?.right === segment.left) line.lineTo(left, y);
    else line.moveTo(left, y);
    line.lineTo(right, y);
    if (y === high) fill.rect(left, high, right - left, low - high);
    before = segment;
  }
  context.fillStyle = palette.bitFill;
  context.fill(fill);
  context.strokeStyle = palette.bit;
  context.stroke(line);
}

/** A number keeps its last digits, which are the ones that change; text keeps its start. */
function shortened(text: string, room: number, radix: Radix): string {
  if (text.length <= room) return text;
  const bare = radix === 'hex' ? text.replace(/^0+(?=.)/, '') : text;
  if (bare.length <= room) return bare;
  if (room < 3) return '';
  return radix === 'ascii' ? `${text.slice(0, room - 1)}…` : `…${text.slice(1 - room)}`;
}

function paintBus(scene: Scene, track: Track, segments: Segment[], { high, low }: Lane, radix: Radix): void {
  const { context, palette, width } = scene;
  const middle = (high + low) / 2;
  const cells = new Path2D();
  for (const segment of segments) {
    const [left, right] = [sharp(scene, segment.left), sharp(scene, segment.right)];
    const slant = Math.min(SLANT, (right - left) / 4);
    cells.moveTo(left, middle);
    cells.lineTo(left + slant, high);
    cells.lineTo(right - slant, high);
    cells.lineTo(right, middle);
    cells.lineTo(right - slant, low);
    cells.lineTo(left + slant, low);
    cells.lineTo(left, middle);
  }
  context.fillStyle = palette.busFill;
  context.fill(cells);
  context.strokeStyle = palette.bus;
  context.stroke(cells);

  context.font = MONO_FONT;
  context.fillStyle = palette.text;
  const characterWidth = context.measureText('0').width;
  for (const { left, right, entry } of segments) {
    const [start, end] = [Math.max(left, 0), Math.min(right, width)];
    const room = Math.floor((end - start - TEXT_PADDING) / characterWidth);
    if (room < 1) continue;
    const value = formatValue(valueAt(track.values, track.width, entry), track.width, radix);
    const text = shortened(value, room, radix);
    const spare = end - start - text.length * characterWidth;
    context.fillText(text, start + Math.min(TEXT_PADDING + 1, spare / 2 + 0.5), middle + 0.5);
  }
}

function paintBusy(scene: Scene, segments: Segment[], { high, low }: Lane, colour: string): void {
  const { context } = scene;
  const blocks = new Path2D();
  for (const segment of segments) {
    const left = sharp(scene, segment.left);
    blocks.rect(left, high, sharp(scene, segment.right) - left, low - high);
  }
  context.fillStyle = context.strokeStyle = colour;
  context.globalAlpha = BUSY_OPACITY;
  context.fill(blocks);
  context.globalAlpha = 1;
  // The outline is what keeps a pulse narrower than a pixel in sight.
  context.stroke(blocks);
}

function paintPending({ context, palette }: Scene, left: number, right: number, { high, low }: Lane): void {
  context.setLineDash([2, 4]);
  context.strokeStyle = palette.muted;
  context.beginPath();
  context.moveTo(left, (high + low) / 2);
  context.lineTo(right, (high + low) / 2);
  context.stroke();
  context.setLineDash([]);
}

/** `layers` are the newest track and then older ones, which show through wherever it is pending. */
export function paintTrack(scene: Scene, layers: PlacedTrack[], top: number, radix: Radix): void {
  const lane = {
    high: sharp(scene, top + ROW_PADDING),
    low: sharp(scene, top + ROW_HEIGHT - ROW_PADDING - 1),
  };
  if (layers.length === 0) return paintPending(scene, 0, scene.width, lane);
  const [placed, ...older] = layers;
  const segments = layOut(placed, scene.viewport, scene.width);
  const only = (wanted: Stretch): Segment[] => segments.filter(({ stretch }) => stretch === wanted);
  const isBit = placed.track.width === 1;

  if (isBit) paintBit(scene, placed.track, only(Stretch.steady), lane);
  else paintBus(scene, placed.track, only(Stretch.steady), lane, radix);
  paintBusy(scene, only(Stretch.busy), lane, isBit ? scene.palette.bit : scene.palette.bus);
  for (const { left, right } of only(Stretch.absent)) hatch(scene, [left, right], top, top + ROW_HEIGHT);
  for (const { left, right } of only(Stretch.pending)) {
    clipped(scene, [left, right], top, top + ROW_HEIGHT, () => paintTrack(scene, older, top, radix));
  }
}
