// Draws one row's track, in the way that suits its signal, with what is still pending or differs from a reference.
import { Stretch, type Track } from '../../shared/wave.ts';
import type { Line } from '../store/lines.ts';
import {
  levelOf,
  OPACITY,
  paintBit,
  paintBlocks,
  paintBus,
  paintPulses,
  type Drawing,
} from './paintLevels.ts';
import { paintPixels } from './paintPixels.ts';
import { paintPlot } from './paintPlot.ts';
import { clipped, fillSpan, hatch, sharp, type Lane, type Scene } from './scene.ts';
import { entriesInSight, layOut, narrowTexts, type PlacedTrack, type Segment } from './segments.ts';

const ROW_PADDING = 3;
/** A value held for less than this cannot be told from its edges. */
const NARROWEST_PX = { bit: 2, bus: 5 };
const ARROW_PX = 3;

function paintEvents(scene: Scene, placed: PlacedTrack, lane: Lane, colour: string): void {
  const { context, viewport, width } = scene;
  const entries = entriesInSight(placed, viewport, width);
  const dense = entries.filter(({ stretch }) => stretch === Stretch.dense);
  paintBlocks(scene, dense, lane, colour, OPACITY.busy);
  context.beginPath();
  for (const { left, entry } of entries) {
    if (entry === 0) continue;
    const x = sharp(scene, left);
    context.moveTo(x, lane.low);
    context.lineTo(x, lane.high);
    context.moveTo(x - ARROW_PX, lane.high + 2 * ARROW_PX);
    context.lineTo(x, lane.high);
    context.lineTo(x + ARROW_PX, lane.high + 2 * ARROW_PX);
  }
  context.strokeStyle = colour;
  context.stroke();
}

function paintPending({ context, palette, width }: Scene, { high, low }: Lane): void {
  context.setLineDash([2, 4]);
  context.strokeStyle = palette.muted;
  context.beginPath();
  context.moveTo(0, (high + low) / 2);
  context.lineTo(width, (high + low) / 2);
  context.stroke();
  context.setLineDash([]);
}

/** A bit that floats or is weak shapes the edges of its neighbours, so it cannot be drawn over them afterwards. */
function suitsPixels({ texts }: Track, segments: Segment[], isBit: boolean): boolean {
  const suits = ({ stretch, left, entry }: Segment, index: number): boolean =>
    (index === 0 || segments[index - 1].right === left) &&
    (!isBit || stretch === Stretch.busy || !texts?.has(entry) || levelOf(texts.get(entry)) === 'unknown');
  return segments.length > 0 && segments.every(suits);
}

/** `layers` are the newest track and then older ones, which show through wherever it is pending. */
export function paintTrack(scene: Scene, line: Line, layers: PlacedTrack[], top: number): void {
  const { palette, viewport, width } = scene;
  const { row, format } = line;
  const bottom = top + line.height;
  const lane = { high: sharp(scene, top + ROW_PADDING), low: sharp(scene, bottom - ROW_PADDING - 1) };
  const [placed, ...older] = layers;
  // After a rebuild, the track and what is known of its signal arrive apart.
  if (layers.length === 0 || format?.width !== placed.track.width || !('signal' in row))
    return paintPending(scene, lane);

  const { track } = placed;
  const kind = track.width === 1 && format.type !== 'string' && format.radix !== 'name' ? 'bit' : 'bus';
  const colour = palette[row.colour ?? kind];
  const paintSteady = kind === 'bit' ? paintBit : paintBus;
  const segments = layOut(placed, viewport, width, NARROWEST_PX[kind]);
  const only = (wanted: Stretch): Segment[] => segments.filter(({ stretch }) => stretch === wanted);
  const valued = segments.filter(({ stretch }) => stretch === Stretch.steady || stretch === Stretch.busy);
  const drawing = (some: Segment[]): Drawing => ({ track, segments: some, lane, format, colour });
  const plot = format.type === 'string' ? undefined : row.plot;

  if (format.type === 'event') paintEvents(scene, placed, lane, colour);
  else if (plot) paintPlot(scene, drawing(entriesInSight(placed, viewport, width)), plot);
  else if (scene.takesPixels && format.type !== 'string' && suitsPixels(track, valued, kind === 'bit')) {
    paintPixels(scene, drawing(valued), kind === 'bit');
    const unknown = track.texts ? only(Stretch.steady).filter(({ entry }) => track.texts?.has(entry)) : [];
    for (const { left, right } of unknown)
      fillSpan(scene, [sharp(scene, left), sharp(scene, right)], top, bottom, palette.background);
    if (unknown.length > 0) paintSteady(scene, drawing(unknown));
  } else {
    paintSteady(scene, drawing(only(Stretch.steady)));
    paintBlocks(scene, only(Stretch.busy), lane, colour, OPACITY.busy);
  }
  if (track.texts) paintPulses(scene, drawing(narrowTexts(placed, viewport, width, NARROWEST_PX[kind])));
  if (valued.length === segments.length) return;
  for (const { left, right } of only(Stretch.absent)) hatch(scene, [left, right], top, bottom);
  for (const { left, right } of only(Stretch.pending)) {
    if (right > 0 && left < width)
      clipped(scene, [left, right], top, bottom, () =>
        paintTrack({ ...scene, takesPixels: false }, line, older, top),
      );
  }
}

/** Shades where a difference's bit is not 0, widely enough to be seen. */
export function paintDifference(scene: Scene, placed: PlacedTrack, top: number, bottom: number): void {
  const segments = layOut(placed, scene.viewport, scene.width, NARROWEST_PX.bit);
  let end = -Infinity;
  for (const { stretch, left, right, entry } of segments) {
    if (stretch !== Stretch.busy && !(stretch === Stretch.steady && placed.track.values[entry])) continue;
    const start = Math.max(end, Math.round(left));
    end = Math.max(Math.round(left) + NARROWEST_PX.bit, Math.round(right));
    fillSpan(scene, [start, end], top, bottom, scene.palette.difference);
  }
}
