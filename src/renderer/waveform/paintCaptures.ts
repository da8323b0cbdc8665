// Draws what triggers found: each buffer's samples and gaps, its triggers and marks, and a search's hits.
import type { RunStatus } from '../../shared/api.ts';
import { firstWhere } from '../../shared/bisect.ts';
import type { CaptureLayout } from '../../shared/capture.ts';
import { formatCount } from '../../shared/format.ts';
import type { Time } from '../../shared/wave.ts';
import { useCaptures } from '../store/captures.ts';
import { useHits } from '../store/hits.ts';
import { cycleToTime } from '../store/view.ts';
import { endOf, timeToPx } from '../store/viewport.ts';
import { fillSpan, tinted, verticalLine, type Scene, type Span } from './scene.ts';

type Sight = Pick<Scene, 'viewport' | 'width'>;

/** With more in sight than this, triggers have no flags, and hits no lines. */
const MOST_FLAGS = 8;
const FLAG_ROOM_PX = 80;
const MOST_LINES = 60;
const LANE_HEIGHT = 3;
const MOST_LANES = 4;

/** Until a run has stopped, only the ends of its capture are known. */
function layoutsOf({ capture }: RunStatus): CaptureLayout[] {
  const { layouts } = useCaptures.getState();
  if (!capture?.window || layouts.at(0)?.triggers.length) return capture ? layouts : [];
  const { trigger, first, last } = capture.window;
  const stored = [cycleToTime(first), cycleToTime(last + 1)];
  return [{ name: capture.analysers[0].name, triggers: [cycleToTime(trigger)], marks: [], stored }];
}

/** The columns that hold any of some ascending times. The work grows with the width, not with their number. */
export function columnsOf({ viewport, width }: Sight, times: Time[]): number[] {
  const columnAt = (at: number): number => Math.round(timeToPx(viewport, times[at], width));
  const columns: number[] = [];
  for (let [at, next] = [0, 0]; ; next = columnAt(at) + 1) {
    at = firstWhere(at, times.length, (position) => columnAt(position) >= next);
    if (at === times.length || columnAt(at) > width) return columns;
    columns.push(columnAt(at));
  }
}

/** The same for stretches, each given by its start and its end. None is narrower than a column. */
export function spansOf({ viewport, width }: Sight, edges: Time[]): Span[] {
  const pxAt = (edge: number): number => timeToPx(viewport, edges[edge], width);
  const spans: Span[] = [];
  for (let [at, right] = [0, 0]; right < width; at++) {
    at = firstWhere(at, edges.length / 2, (stretch) => pxAt(2 * stretch + 1) > right);
    if (2 * at === edges.length || pxAt(2 * at) >= width) break;
    const left = Math.max(right, Math.floor(pxAt(2 * at)));
    right = Math.min(width, Math.max(left + 1, Math.ceil(pxAt(2 * at + 1))));
    const last = spans.at(-1);
    if (last?.[1] === left) last[1] = right;
    else spans.push([left, right]);
  }
  return spans;
}

/** The tint of what the first analyser stored, and lines for what has no flag. */
export function paintCaptureGrid(scene: Scene, run: RunStatus): void {
  const { palette, height } = scene;
  const layouts = layoutsOf(run);
  for (const span of spansOf(scene, layouts.at(0)?.stored ?? []))
    fillSpan(scene, span, 0, height, palette.capture);
  const lines = (times: Time[], colour: string): void => {
    const columns = columnsOf(scene, times);
    if (columns.length > MOST_LINES) return;
    tinted(scene, colour, 0.45, () => columns.forEach((x) => verticalLine(scene, x, 0, height, colour)));
  };
  lines(useHits.getState().found?.times ?? [], palette.cyan);
  for (const { marks, triggers } of layouts) {
    lines(marks, palette.yellow);
    lines(triggers, palette.trigger);
  }
}

/** Above `bottom`: a bar for each analyser, which is faint in its gaps, and ticks that reach `rise` above them. */
export function paintCaptureBars(scene: Scene, run: RunStatus, bottom: number, rise: number): void {
  const { palette } = scene;
  const layouts = layoutsOf(run);
  const lanes = layouts.filter(({ stored }) => stored.length > 0).slice(0, MOST_LANES);
  lanes.forEach(({ stored }, lane) => {
    const foot = bottom - lane * (LANE_HEIGHT + 1);
    const bar = (span: Span): void => fillSpan(scene, span, foot - LANE_HEIGHT, foot, palette.trigger);
    tinted(scene, palette.trigger, 0.22, () =>
      spansOf(scene, [stored[0], stored[stored.length - 1]]).forEach(bar),
    );
    spansOf(scene, stored).forEach(bar);
  });
  const ticks = (times: Time[], height: number, colour: string): void => {
    for (const x of columnsOf(scene, times)) fillSpan(scene, [x - 1, x + 2], bottom - height, bottom, colour);
  };
  for (const { triggers } of layouts) ticks(triggers, rise, palette.trigger);
  ticks(useHits.getState().found?.times ?? [], rise * 0.8, palette.cyan);
  for (const { marks } of layouts) ticks(marks, rise * 0.6, palette.yellow);
}

/** For the triggers in sight, unless they are too many to read. */
export function triggerFlags({ viewport, width }: Sight, run: RunStatus): { time: Time; label: string }[] {
  const layouts = layoutsOf(run);
  return layouts.flatMap(({ name, triggers }) => {
    const [first, end] = [viewport.origin, endOf(viewport) + 1n].map((limit) =>
      firstWhere(0, triggers.length, (at) => triggers[at] >= limit),
    );
    const title = layouts.length > 1 ? name : 'Trigger';
    const shown = triggers.slice(first, end - first > MOST_FLAGS ? first : end);
    const pxAt = (at: number): number => timeToPx(viewport, shown[at], width);
    return shown
      .map((time, at) => ({
        time,
        label: triggers.length > 1 ? `${title} #${formatCount(first + at + 1)}` : title,
      }))
      .filter((_, at) => at === 0 || pxAt(at) - pxAt(at - 1) >= FLAG_ROOM_PX);
  });
}
