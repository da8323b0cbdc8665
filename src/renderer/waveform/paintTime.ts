// Draws what belongs to time rather than to a row: the ruler, the grid, the capture and the markers.
import type { RunStatus } from '../../shared/api.ts';
import { formatCount, formatMoment } from '../../shared/format.ts';
import type { Marker } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { endingTitle } from '../problems/ending.ts';
import { cycleToTime, sampleTime, sampleTimeAt, timeToCycle } from '../store/view.ts';
import { timeToPx } from '../store/viewport.ts';
import { paintCaptureBars, paintCaptureGrid, triggerFlags } from './paintCaptures.ts';
import { faultFlags, paintFaultBars } from './paintFaults.ts';
import type { Ruler } from './ruler.ts';
import {
  fillSpan,
  LABEL_FONT,
  lineWidth,
  RULER_HEIGHT,
  verticalLine,
  type Scene,
  type Span,
} from './scene.ts';

export const FLAG_TOP = 32;
const FLAG_HEIGHT = 16;
const FLAG_PADDING = 5;

/** What is marked in time. Without a cursor, none is drawn. */
export interface Moments {
  run: RunStatus;
  markers: Marker[];
  cursor?: Time;
}

function timesSpan({ viewport, width }: Scene, from: Time, to: Time): Span {
  return [timeToPx(viewport, from, width), timeToPx(viewport, to, width)];
}

/** The grid, and the tints of the capture and of the cursor's cycle. All are faint enough to lie over the rows. */
export function paintGrid(scene: Scene, { run, cursor }: Moments, ruler: Ruler): void {
  const { palette, height, timebase } = scene;
  paintCaptureGrid(scene, run);
  if (cursor !== undefined && !timebase.clockless) {
    const end = sampleTimeAt(cursor) + 1n;
    fillSpan(scene, timesSpan(scene, end - cycleToTime(1), end), 0, height, palette.cursorFill);
  }
  for (const { x } of ruler.major) verticalLine(scene, x, 0, height, palette.grid);
}

export function paintRuler(scene: Scene, { major, minor }: Ruler): void {
  const { context, palette, width } = scene;
  fillSpan(scene, [0, width], 0, RULER_HEIGHT, palette.ruler);
  fillSpan(scene, [0, width], RULER_HEIGHT - lineWidth(scene), RULER_HEIGHT, palette.border);
  for (const x of minor) verticalLine(scene, x, RULER_HEIGHT - 5, RULER_HEIGHT, palette.border);
  context.font = LABEL_FONT;
  for (const { x, label, detail } of major) {
    verticalLine(scene, x, 5, RULER_HEIGHT, palette.border);
    // A number that is cut off reads as another.
    if (x + 5 + context.measureText(label).width > width) continue;
    context.fillStyle = palette.text;
    context.fillText(label, x + 5, detail ? 12 : 16);
    context.fillStyle = palette.muted;
    if (detail) context.fillText(detail, x + 5, 25);
  }
}

export interface Flag {
  time: Time;
  label: string;
  colour: string;
  /** Its position among the project's markers, if it is one. */
  marker?: number;
}

export type PlacedFlag = Flag & { span: Span };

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

/** The most important first. */
export function flagsOf(scene: Scene, { run, markers, cursor }: Moments): Flag[] {
  const { palette, timebase } = scene;
  const { cycle, furthest, ending } = run;
  const flags: Flag[] = [];
  const add = (time: Time, label: string, colour: string, marker?: number): void =>
    void flags.push({ time, label, colour, marker });
  if (cursor !== undefined)
    add(
      cursor,
      timebase.clockless ? formatMoment(cursor, timebase) : formatCount(timeToCycle(cursor)),
      palette.cursor,
    );
  markers.forEach(({ name, time }, index) => add(BigInt(time), name, palette.marker, index));
  if (timebase.clockless) return flags;
  for (const { time, label } of triggerFlags(scene, run)) add(time, label, palette.trigger);
  for (const { time, label } of faultFlags()) add(time, label, palette.red);
  if (ending)
    add(cycleToTime(ending.sampledCycle ?? ending.cycle), endingTitle(ending), palette[ending.kind]);
  if (cursor !== undefined && cycle < furthest && cycle !== timeToCycle(cursor))
    add(sampleTime(cycle), 'Run is here', palette.muted);
  return flags;
}

/** Goes over the rows and the ruler. Returns the flags in sight, with where they came to lie. */
export function paintFlags(scene: Scene, moments: Moments): PlacedFlag[] {
  const { context, palette, viewport, width, height } = scene;
  paintCaptureBars(scene, moments.run, RULER_HEIGHT, 14);
  paintFaultBars(scene, RULER_HEIGHT);
  const visible = flagsOf(scene, moments).flatMap((flag) => {
    const x = timeToPx(viewport, flag.time, width);
    return x >= -1 && x <= width + 1 ? [{ ...flag, x: Math.max(0, Math.min(Math.round(x), width - 1)) }] : [];
  });
  for (const { x, colour } of visible.toReversed()) verticalLine(scene, x, FLAG_TOP + 2, height, colour);
  context.font = LABEL_FONT;
  const taken: Span[] = [];
  return visible.map((flag) => {
    const size = Math.ceil(context.measureText(flag.label).width) + 2 * FLAG_PADDING;
    const span = placeFlag(flag.x, size, taken, width);
    taken.push(span);
    context.fillStyle = flag.colour;
    context.beginPath();
    context.roundRect(span[0], FLAG_TOP, size, FLAG_HEIGHT, 2);
    context.fill();
    context.fillStyle = palette.onMarker;
    context.fillText(flag.label, span[0] + FLAG_PADDING, FLAG_TOP + FLAG_HEIGHT / 2 + 0.5);
    return { ...flag, span };
  });
}
