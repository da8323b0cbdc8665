// The strip that shows all of time, with the flags and the part in sight, which can be dragged along it.
import { ROW_HEIGHT } from '../store/lines.ts';
import { currentMarkers } from '../store/markers.ts';
import { selectedLine } from '../store/rows.ts';
import { isSettled, useSession } from '../store/session.ts';
import { endOfWaves, moveByHand, startOfWaves, useView } from '../store/view.ts';
import { between, endOf, placing, pxToTime, timeToPx, type Viewport } from '../store/viewport.ts';
import { drawOnChange } from './frames.ts';
import { paintCaptureBars } from './paintCaptures.ts';
import { flagsOf } from './paintTime.ts';
import { paintDifference, paintTrack } from './paintTrack.ts';
import {
  clear,
  fillSpan,
  fitToElement,
  tinted,
  verticalLine,
  type Palette,
  type Scene,
  type Span,
} from './scene.ts';
import { createTrackCache } from './tracks.ts';

const NARROWEST_THUMB_PX = 6;

const everything = (): Viewport => between(startOfWaves(), endOfWaves());

function thumbOf(width: number): Span {
  const { viewport } = useView.getState();
  const [left, right] = [viewport.origin, endOf(viewport)].map((time) => timeToPx(everything(), time, width));
  const start = Math.max(
    0,
    Math.min(left, (left + right - NARROWEST_THUMB_PX) / 2, width - NARROWEST_THUMB_PX),
  );
  return [Math.round(start), Math.round(Math.min(width, Math.max(right, start + NARROWEST_THUMB_PX)))];
}

/** Returns a function that undoes everything. */
export function mountOverview(canvas: HTMLCanvasElement): () => void {
  const context = canvas.getContext('2d')!;
  const listening = new AbortController();
  const { signal } = listening;
  const tracks = createTrackCache(drawOnChange(canvas, signal, draw));

  function draw(palette: Palette): void {
    const session = useSession.getState();
    const size = fitToElement(canvas);
    if (!session.design || size.width === 0) return;
    const { timebase, waveform } = session.design;
    const scene: Scene = { context, palette, timebase, viewport: everything(), ...size };
    const { width, height } = size;
    clear(scene, palette.ruler);

    // A file has all of a signal at hand, whereas a run would have to be replayed from end to end.
    const line = waveform && selectedLine();
    if (line?.format) {
      if (isSettled(session)) tracks.want([line], scene.viewport, width);
      const drawn = tracks.drawn({ ...line, height: ROW_HEIGHT });
      if (drawn.difference) paintDifference(scene, drawn.difference, 0, height);
      if (drawn.tracks) paintTrack(scene, drawn, drawn.tracks, 0);
    }
    const [left, right] = thumbOf(width);
    tinted(scene, palette.cursor, 0.16, () => context.fillRect(left, 0, right - left, height));
    for (const y of [0, height - 1]) fillSpan(scene, [left, right], y, y + 1, palette.cursor);
    for (const x of [left, right - 1]) verticalLine(scene, x, 0, height, palette.cursor);
    paintCaptureBars(scene, session.run, height - 2, height / 2);
    const moments = { run: session.run, markers: currentMarkers(), cursor: useView.getState().cursor };
    for (const { time, colour } of flagsOf(scene, moments).toReversed()) {
      const x = Math.min(width - 2, Math.round(timeToPx(scene.viewport, time, width)));
      fillSpan(scene, [x, x + 2], 3, height - 3, colour);
    }
  }

  /** The share of the view, from its left edge, that follows the pointer. */
  let held = 0.5;

  function follow({ offsetX, pointerId }: PointerEvent): void {
    if (!canvas.hasPointerCapture(pointerId)) return;
    moveByHand(
      placing(useView.getState().viewport, pxToTime(everything(), offsetX, canvas.clientWidth), held),
    );
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    const time = pxToTime(everything(), event.offsetX, canvas.clientWidth);
    const share = timeToPx(useView.getState().viewport, time, 1);
    held = share >= 0 && share <= 1 ? share : 0.5;
    canvas.setPointerCapture(event.pointerId);
    follow(event);
  }

  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', follow, { signal });
  return () => listening.abort();
}
