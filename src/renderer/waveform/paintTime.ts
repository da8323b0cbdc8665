// Draws what belongs to time rather than to a row: the ruler, the grid, the capture and the markers.
import { range, tickStep } from 'd3';
import type { RunStatus } from '../../shared/api.ts';
import { formatCount, formatTime } from '../../shared/format.ts';
import type { Time } from '../../shared/wave.ts';
import { endingTitle } from '../problems/ending.ts';
import { cycleToTime, sampleTime, ticksPerCycle, timeToCycle } from '../store/view.ts';
import { endOf, timeToPx } from '../store/viewport.ts';
import {
  fillSpan,
  LABEL_FONT,
  lineWidth,
  RULER_HEIGHT,
  verticalLine,
  type Scene,
  type Span,
} from './scene.ts';

/** d3 may round a step down to 0.63 of what was asked, which this leaves room for. */
const SPACING_PER_CHARACTER_PX = 13;
const FEWEST_CHARACTERS = 8;
const MINOR_SPACING_PX = 16;
const FLAG_TOP = 32;
const FLAG_HEIGHT = 16;
const FLAG_PADDING = 5;

function cycleToPx({ viewport, width }: Scene, cycle: number): number {
  return timeToPx(viewport, cycleToTime(cycle), width);
}

function cyclesSpan(scene: Scene, first: number, last: number): Span {
  return [cycleToPx(scene, first), cycleToPx(scene, last + 1)];
}

/** Round numbers of cycles, about `spacing` pixels apart, from the one before the left edge. */
function roundCycles({ viewport, width }: Scene, spacing: number): number[] {
  const step = Math.max(1, tickStep(0, viewport.span / ticksPerCycle(), width / spacing));
  return range(
    Math.floor(timeToCycle(viewport.origin) / step) * step,
    timeToCycle(endOf(viewport)) + 1,
    step,
  );
}

function labelledCycles(scene: Scene): number[] {
  const characters = Math.max(FEWEST_CHARACTERS, formatCount(timeToCycle(endOf(scene.viewport))).length + 1);
  return roundCycles(scene, characters * SPACING_PER_CHARACTER_PX);
}

/** Goes under the rows. */
export function paintBackdrop(scene: Scene, { capture }: RunStatus, cursor: Time): void {
  const { palette, height } = scene;
  if (capture?.window) {
    fillSpan(scene, cyclesSpan(scene, capture.window.first, capture.window.last), 0, height, palette.capture);
  }
  const cycle = timeToCycle(cursor);
  fillSpan(scene, cyclesSpan(scene, cycle, cycle), 0, height, palette.cursorFill);
  for (const round of labelledCycles(scene)) {
    verticalLine(scene, cycleToPx(scene, round), 0, height, palette.grid);
  }
}

export function paintRuler(scene: Scene, exponent: number): void {
  const { context, palette, width } = scene;
  fillSpan(scene, [0, width], 0, RULER_HEIGHT, palette.ruler);
  fillSpan(scene, [0, width], RULER_HEIGHT - lineWidth(scene), RULER_HEIGHT, palette.border);
  for (const cycle of roundCycles(scene, MINOR_SPACING_PX)) {
    verticalLine(scene, cycleToPx(scene, cycle), RULER_HEIGHT - 5, RULER_HEIGHT, palette.border);
  }
  context.font = LABEL_FONT;
  for (const cycle of labelledCycles(scene)) {
    const x = cycleToPx(scene, cycle);
    if (x < -1) continue;
    verticalLine(scene, x, 5, RULER_HEIGHT, palette.border);
    context.fillStyle = palette.text;
    context.fillText(formatCount(cycle), x + 5, 12);
    context.fillStyle = palette.muted;
    context.fillText(formatTime(cycleToTime(cycle), exponent), x + 5, 25);
  }
}

interface Marker {
  x: number;
  label: string;
  colour: string;
}

/** To the right of its line, or else the left, or else beside the flags that are in the way. */
function placeFlag(x: number, size: number, taken: Span[], width: number): Span {
  const starts = [x, x + 1 - size, ...taken.flatMap(([left, right]) => [left - size, right])];
  const isFree = (start: number): boolean =>
    start >= 0 &&
    start + size <= width &&
    taken.every(([left, right]) => start + size <= left + 1 || start >= right - 1);
  const start = starts.find(isFree) ?? x;
  return [start, start + size];
}

/** The earlier a marker, the better the place of its flag. */
function paintFlags(scene: Scene, markers: Marker[]): void {
  const { context, palette, width, height } = scene;
  const visible = markers.filter(({ x }) => x >= -1 && x <= width + 1);
  const column = (x: number): number => Math.max(0, Math.min(Math.round(x), width - 1));
  for (const { x, colour } of visible.toReversed())
    verticalLine(scene, column(x), FLAG_TOP + 2, height, colour);
  context.font = LABEL_FONT;
  const taken: Span[] = [];
  for (const { x, label, colour } of visible) {
    const size = Math.ceil(context.measureText(label).width) + 2 * FLAG_PADDING;
    const flag = placeFlag(column(x), size, taken, width);
    taken.push(flag);
    context.fillStyle = colour;
    context.beginPath();
    context.roundRect(flag[0], FLAG_TOP, size, FLAG_HEIGHT, 2);
    context.fill();
    context.fillStyle = palette.onMarker;
    context.fillText(label, flag[0] + FLAG_PADDING, FLAG_TOP + FLAG_HEIGHT / 2 + 0.5);
  }
}

/** Goes over the rows and the ruler. */
export function paintMarkers(scene: Scene, run: RunStatus, cursor: Time): void {
  const { capture, cycle, furthest, ending } = run;
  const { palette, viewport, width } = scene;
  const marker = (time: Time, label: string, colour: string): Marker => ({
    x: timeToPx(viewport, time, width),
    label,
    colour,
  });
  const markers = [marker(cursor, formatCount(timeToCycle(cursor)), palette.cursor)];
  if (capture?.window) {
    const { first, last, trigger } = capture.window;
    fillSpan(scene, cyclesSpan(scene, first, last), RULER_HEIGHT - 2, RULER_HEIGHT, palette.trigger);
    markers.push(marker(cycleToTime(trigger), 'Trigger', palette.trigger));
  }
  if (ending)
    markers.push(
      marker(cycleToTime(ending.sampledCycle ?? ending.cycle), endingTitle(ending), palette[ending.kind]),
    );
  if (cycle < furthest && cycle !== timeToCycle(cursor))
    markers.push(marker(sampleTime(cycle), 'Run is here', palette.muted));
  paintFlags(scene, markers);
}
