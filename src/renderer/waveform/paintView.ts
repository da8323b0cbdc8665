// Draws a whole view: the ruler, the rows and the flags. The window's canvas and exported pictures share it.
import type { Time } from '../../shared/wave.ts';
import type { Line } from '../store/lines.ts';
import { timeToPx } from '../store/viewport.ts';
import { hatchPixels } from './paintPixels.ts';
import { paintFlags, paintGrid, paintRuler, type Moments, type PlacedFlag } from './paintTime.ts';
import { paintDifference, paintTrack } from './paintTrack.ts';
import { rulerMarks } from './ruler.ts';
import { clear, clipped, fillSpan, hatch, LABEL_FONT, lineWidth, RULER_HEIGHT, type Scene } from './scene.ts';
import type { PlacedTrack } from './segments.ts';

export interface DrawnLine extends Line {
  /** Newest first. Empty until one arrives, and null if there is no such signal. */
  tracks: PlacedTrack[] | null;
  difference?: PlacedTrack;
  isSelected?: boolean;
}

export interface Contents extends Moments {
  lines: DrawnLine[];
  /** How much of the lines is scrolled away under the ruler. */
  scrollTop: number;
  /** The first tick without values. */
  end: Time;
}

function paintLine(scene: Scene, line: DrawnLine, top: number): void {
  const { context, palette, width } = scene;
  const [middle, bottom] = [Math.round(top + line.height / 2), top + line.height];
  if ('group' in line.row) fillSpan(scene, [0, width], top, bottom, palette.hatch);
  if ('divider' in line.row) fillSpan(scene, [0, width], middle, middle + lineWidth(scene), palette.border);
  if (line.signal !== undefined && line.tracks) paintTrack(scene, line, line.tracks, top);
  // Tints come after the track, which may be opaque.
  if (line.isSelected) fillSpan(scene, [0, width], top, bottom, palette.selection);
  if (line.difference) paintDifference(scene, line.difference, top, bottom);
  if (line.tracks) return;
  context.font = LABEL_FONT;
  context.fillStyle = palette.muted;
  context.fillText('There is no such signal.', 8, middle);
}

/** Returns the flags in sight. */
export function paintView(scene: Scene, contents: Contents): PlacedFlag[] {
  const { viewport, width, height } = scene;
  clear(scene, scene.palette.background);
  const end = Math.max(0, Math.min(width, Math.round(timeToPx(viewport, contents.end, width))));
  if (scene.takesPixels) hatchPixels(scene, end, RULER_HEIGHT);
  else hatch(scene, [end, width], RULER_HEIGHT, height);
  clipped(scene, [0, end], RULER_HEIGHT, height, () => {
    for (const line of contents.lines) paintLine(scene, line, RULER_HEIGHT + line.top - contents.scrollTop);
  });
  const ruler = rulerMarks(viewport, width, scene.timebase);
  paintGrid(scene, contents, ruler);
  paintRuler(scene, ruler);
  return paintFlags(scene, contents);
}
