// Owns the waveform's canvas: decides what is in sight, fetches it and has it painted.
import { currentLines, lineAt, type Line } from '../store/lines.ts';
import { currentMarkers } from '../store/markers.ts';
import { useRowSelection } from '../store/rows.ts';
import { isSettled, useSession } from '../store/session.ts';
import { cycleToTime, endOfWaves, goToCycle, useView } from '../store/view.ts';
import { drawOnChange } from './frames.ts';
import { attachGestures } from './gestures.ts';
import type { PlacedFlag } from './paintTime.ts';
import { paintView } from './paintView.ts';
import { fillSpan, fitToElement, RULER_HEIGHT, type Palette, type Scene, type Span } from './scene.ts';
import { createTrackCache } from './tracks.ts';

/** Lines are fetched in pages, so that scrolling does not ask again for every one. */
const PAGE_LINES = 16;

/** `scroller` holds the rows' names. Returns a function that undoes everything. */
export function mountStage(canvas: HTMLCanvasElement, scroller: HTMLElement): () => void {
  const context = canvas.getContext('2d')!;
  const listening = new AbortController();
  const { signal } = listening;
  const requestFrame = drawOnChange(canvas, signal, drawFrame);
  const tracks = createTrackCache(requestFrame);
  let brush: Span | undefined;
  let flags: PlacedFlag[] = [];
  // These lag behind the stores while the tracks do: through a rebuild, and behind a live run.
  let shownRun = { run: useSession.getState().run, end: endOfWaves() };
  let shownView = useView.getState();

  /** Returns whether what is about to be drawn is complete and current. */
  function refresh(lines: Line[], width: number): boolean {
    const session = useSession.getState();
    const view = useView.getState();
    const isFollowing = view.following && session.run.running;
    if (!isFollowing) shownView = view;
    if (!isSettled(session)) return false;
    shownRun = { run: session.run, end: endOfWaves() };
    // A run outpaces any query, so the view moves on only when it has had its answer.
    if (isFollowing && (tracks.hasAnswered(view.viewport) || tracks.want(lines, view.viewport, width))) {
      shownView = view;
      if (view.cursor < cycleToTime(session.run.cycle)) goToCycle(session.run.cycle);
    }
    const isDescribed = lines.every(
      ({ signal, format, info }) => !signal || format !== undefined || info === null,
    );
    return tracks.want(lines, useView.getState().viewport, width) && isDescribed;
  }

  function drawFrame(palette: Palette): void {
    const start = performance.now();
    const size = fitToElement(canvas);
    const { design } = useSession.getState();
    if (size.width === 0) return;
    // This also spares the browser from keeping a copy of the last frame to draw over.
    context.clearRect(0, 0, size.width, size.height);
    if (!design || useView.getState().viewport.span === 0) return canvas.setAttribute('aria-busy', 'true');
    const { scrollTop } = scroller;
    const all = currentLines();
    const [first, end] = [lineAt(all, scrollTop), lineAt(all, scrollTop + size.height - RULER_HEIGHT) + 1];
    const pages = all.slice(first - (first % PAGE_LINES), Math.ceil(end / PAGE_LINES) * PAGE_LINES);
    canvas.setAttribute('aria-busy', `${!refresh(pages, size.width)}`);

    const selected = new Set(useRowSelection.getState().selected);
    const lines = all
      .slice(first, end)
      .map((line, offset) => ({ ...tracks.drawn(line), isSelected: selected.has(first + offset) }));
    const scene: Scene = {
      context,
      palette,
      timebase: design.timebase,
      viewport: shownView.viewport,
      takesPixels: true,
      ...size,
    };
    flags = paintView(scene, {
      ...shownRun,
      lines,
      scrollTop,
      markers: currentMarkers(),
      cursor: shownView.cursor,
    });
    if (brush) fillSpan(scene, brush, 0, size.height, palette.cursorFill);
    if (canvas.dataset.timed === undefined) return;
    // Painting only queues its work. Reading a pixel has it done, so that it is counted.
    context.getImageData(0, 0, 1, 1);
    performance.measure('frame', { start });
  }

  scroller.addEventListener('scroll', requestFrame, { signal });
  attachGestures({
    canvas,
    scroller,
    signal,
    flags: () => flags,
    trackOf: (line) => tracks.drawn(line).tracks?.[0],
    showBrush(span) {
      brush = span;
      requestFrame();
    },
  });
  return () => listening.abort();
}
