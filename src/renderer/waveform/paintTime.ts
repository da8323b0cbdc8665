// Draws what belongs to time rather than to a row: the ruler, the grid, the capture and the markers.
import { range, tickStep } from 'd3';
import type { RunStatus } from '../../shared/api.ts';
import { formatCount, formatTime } from '../../shared/format.ts';
import type { Time } from '../../shared/wave.ts';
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

const LABEL_SPACING_PX = 190;
const MINOR_SPACING_PX = 16;
const FLAG_TOP = 22;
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

/** Goes under the rows. */
export function paintBackdrop(scene: Scene, { capture }: RunStatus, cursor: Time): void {
  const { palette, height } = scene;
  if (capture?.window) {
    fillSpan(scene, cyclesSpan(scene, capture.window.first, capture.window.last), 0, height, palette.capture);
  }
  const cycle = timeToCycle(cursor);
  fillSpan(scene, cyclesSpan(scene, cycle, cycle), 0, height, palette.cursorFill);
  for (const round of roundCycles(scene, LABEL_SPACING_PX)) {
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
  const cycles = roundCycles(scene, LABEL_SPACING_PX);
  const room = cycles.length > 1 ? cycleToPx(scene, cycles[1]) - cycleToPx(scene, cycles[0]) : width;
  const labels = cycles.map((cycle) => {
    const [count, time] = [formatCount(cycle), formatTime(cycleToTime(cycle), exponent)];
    return { x: cycleToPx(scene, cycle), count, time, indent: context.measureText(count).width + 12 };
  });
  const hasRoomForTimes = labels.every(
    ({ time, indent }) => indent + context.measureText(time).width < room - 4,
  );
  for (const { x, count, time, indent } of labels) {
    if (x < -1) continue;
    verticalLine(scene, x, 5, RULER_HEIGHT, palette.border);
    context.fillStyle = palette.text;
    context.fillText(count, x + 5, 12);
    context.fillStyle = palette.muted;
    if (hasRoomForTimes) context.fillText(time, x + indent, 12);
  }
}

/** A line through the rows, with a flag on the given side unless the edge of the canvas is in the way. */
function paintMarker(scene: Scene, x: number, label: string, colour: string, side: 'left' | 'right'): void {
  const { context, palette, width, height } = scene;
  if (x < -1 || x > width + 1) return;
  verticalLine(scene, Math.min(x, width - 1), FLAG_TOP, height, colour);
  context.font = LABEL_FONT;
  const flagWidth = Math.ceil(context.measureText(label).width) + 2 * FLAG_PADDING;
  const isLeft = side === 'left' ? x >= flagWidth : x + flagWidth > width;
  const left = Math.round(x) + (isLeft ? 1 - flagWidth : 0);
  context.beginPath();
  context.roundRect(left, FLAG_TOP, flagWidth, FLAG_HEIGHT, isLeft ? [3, 0, 0, 3] : [0, 3, 3, 0]);
  context.fill();
  context.fillStyle = palette.onMarker;
  context.fillText(label, left + FLAG_PADDING, FLAG_TOP + FLAG_HEIGHT / 2 + 0.5);
}

/** Goes over the rows and the ruler. */
export function paintMarkers(scene: Scene, { capture, cycle, furthest }: RunStatus, cursor: Time): void {
  const { palette, viewport, width } = scene;
  const cursorPx = timeToPx(viewport, cursor, width);
  if (cycle < furthest && cycle !== timeToCycle(cursor)) {
    paintMarker(scene, timeToPx(viewport, sampleTime(cycle), width), 'Run is here', palette.muted, 'right');
  }
  let cursorSide: 'left' | 'right' = 'right';
  if (capture?.window) {
    const { first, last, trigger } = capture.window;
    fillSpan(scene, cyclesSpan(scene, first, last), RULER_HEIGHT - 2, RULER_HEIGHT, palette.trigger);
    // The two flags point away from each other.
    if (cursor < cycleToTime(trigger)) cursorSide = 'left';
    const side = cursorSide === 'left' ? 'right' : 'left';
    paintMarker(scene, cycleToPx(scene, trigger), 'Trigger', palette.trigger, side);
  }
  paintMarker(scene, cursorPx, formatCount(timeToCycle(cursor)), palette.cursor, cursorSide);
}
