// The view as it is now, with every row and all of its tracks, for painting somewhere other than the window.
import { signalsIn } from '../../shared/project.ts';
import type { Time, Timebase } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { currentDocument } from '../store/document.ts';
import { heightOfLines, layOutLines } from '../store/lines.ts';
import { currentMarkers } from '../store/markers.ts';
import { isReady, useSession } from '../store/session.ts';
import { endOfWaves, useView } from '../store/view.ts';
import type { Viewport } from '../store/viewport.ts';
import { paintView, type Contents } from './paintView.ts';
import { loadFonts, readPalette, RULER_HEIGHT, type Palette } from './scene.ts';
import { createTrackCache } from './tracks.ts';

/** A line's `top` counts from the foot of the ruler, which is `RULER_HEIGHT` high. */
export interface Snapshot extends Contents {
  cursor: Time;
  timebase: Timebase;
  viewport: Viewport;
  width: number;
  /** Of the ruler and all the lines. */
  height: number;
}

/** Waits for whatever is still being computed. `width` is that of the tracks, in CSS pixels. */
export async function takeSnapshot(width: number): Promise<Snapshot> {
  const { rows } = currentDocument().project.waves;
  const { viewport, cursor } = useView.getState();
  const { design, run } = useSession.getState();
  if (!design) throw new Error('There are no waveforms to draw.');
  const signals = signalsIn(rows);
  const [infos] = await Promise.all([call('describeSignals', { signals }), loadFonts()]);
  const lines = layOutLines(rows, new Map(signals.map((signal, index) => [signal, infos[index]])));

  let wake = (): void => undefined;
  const tracks = createTrackCache(() => wake());
  const stop = useSession.subscribe(() => wake());
  while (
    isReady(useSession.getState()) &&
    !tracks.want(lines, viewport, width) &&
    !tracks.hasAnswered(viewport)
  )
    await new Promise<void>((resolve) => (wake = resolve));
  stop();
  return {
    lines: lines.map((line) => tracks.drawn(line)),
    timebase: design.timebase,
    viewport,
    width,
    height: RULER_HEIGHT + heightOfLines(lines),
    scrollTop: 0,
    end: endOfWaves(),
    run,
    markers: currentMarkers(),
    cursor,
  };
}

/** Paints the ruler, the tracks and the flags from (0, 0). The context must already be scaled by `density`. */
export function paintSnapshot(
  context: CanvasRenderingContext2D,
  snapshot: Snapshot,
  density = 1,
  palette: Palette = readPalette(),
): void {
  const { timebase, viewport, width, height } = snapshot;
  paintView({ context, palette, timebase, viewport, width, height, density }, snapshot);
}
