// Owns the waveform's canvas. Every change asks for a frame, and one frame draws them all, apart from React.
import type { RunStatus } from '../../shared/api.ts';
import type { WaveRow } from '../../shared/project.ts';
import { useDocument } from '../store/document.ts';
import { useRowSelection } from '../store/rows.ts';
import { isSettled, useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { cycleToTime, goToCycle, useView, type View } from '../store/view.ts';
import { timeToPx } from '../store/viewport.ts';
import { attachGestures } from './gestures.ts';
import { paintBackdrop, paintMarkers, paintRuler } from './paintTime.ts';
import { paintTrack } from './paintTrack.ts';
import {
  clipped,
  fillSpan,
  hatch,
  LABEL_FONT,
  lineWidth,
  MONO_FONT,
  readPalette,
  ROW_HEIGHT,
  RULER_HEIGHT,
  type Scene,
  type Span,
} from './scene.ts';
import { createTrackCache, type TrackCache } from './tracks.ts';

/** Rows are fetched in pages, so that scrolling does not ask again for every row. */
const PAGE_ROWS = 16;

interface VisibleRow extends WaveRow {
  top: number;
  isSelected: boolean;
}

function rowsInSight(scrollTop: number, height: number): { visible: VisibleRow[]; signals: string[] } {
  const rows = useDocument.getState().document?.project.waves.rows ?? [];
  const selected = new Set(useRowSelection.getState().selected);
  const first = Math.floor(scrollTop / ROW_HEIGHT);
  const end = Math.ceil((scrollTop + height - RULER_HEIGHT) / ROW_HEIGHT);
  const pages = rows.slice(first - (first % PAGE_ROWS), Math.ceil(end / PAGE_ROWS) * PAGE_ROWS);
  return {
    visible: rows.slice(first, end).map((row, offset) => ({
      ...row,
      top: RULER_HEIGHT + (first + offset) * ROW_HEIGHT - scrollTop,
      isSelected: selected.has(first + offset),
    })),
    signals: [...new Set(pages.map(({ signal }) => signal))],
  };
}

function paintRows(scene: Scene, rows: VisibleRow[], tracks: TrackCache, { furthest }: RunStatus): void {
  const { context, palette, viewport, width, height } = scene;
  const end = Math.max(0, Math.min(width, timeToPx(viewport, cycleToTime(furthest + 1), width)));
  hatch(scene, [end, width], RULER_HEIGHT, height);
  for (const { signal, radix, top, isSelected } of rows) {
    if (isSelected) fillSpan(scene, [0, width], top, top + ROW_HEIGHT, palette.selection);
    const layers = tracks.layers(signal);
    if (layers) {
      clipped(scene, [0, end], top, top + ROW_HEIGHT, () => paintTrack(scene, layers, top, radix));
    } else {
      context.font = LABEL_FONT;
      context.fillStyle = palette.muted;
      context.fillText('The design has no signal of this name.', 8, top + ROW_HEIGHT / 2);
    }
  }
}

function fitToElement(canvas: HTMLCanvasElement): Pick<Scene, 'width' | 'height' | 'density'> {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [columns, lines] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== columns || canvas.height !== lines)
    Object.assign(canvas, { width: columns, height: lines });
  return { width, height, density: devicePixelRatio };
}

/** `scroller` holds the rows' names. Returns a function that undoes everything. */
export function mountStage(canvas: HTMLCanvasElement, scroller: HTMLElement): () => void {
  const context = canvas.getContext('2d')!;
  const tracks = createTrackCache(requestFrame);
  let palette = readPalette();
  let frame: number | undefined;
  let brush: Span | undefined;
  // These lag behind the stores while the tracks do: through a rebuild, and behind a live run.
  let shownRun = useSession.getState().run;
  let shownView: View = useView.getState();

  function requestFrame(): void {
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      drawFrame();
    });
  }

  /** Returns whether what is about to be drawn is complete and current. */
  function refresh(signals: string[], width: number): boolean {
    const session = useSession.getState();
    const view = useView.getState();
    const isFollowing = view.following && session.run.running;
    if (!isFollowing) shownView = view;
    if (!isSettled(session)) return false;
    shownRun = session.run;
    // A run outpaces any query, so the view moves on only when it has had its answer.
    if (isFollowing && (tracks.hasAnswered(view.viewport) || tracks.want(signals, view.viewport, width))) {
      shownView = view;
      if (view.cursor < cycleToTime(session.run.cycle)) goToCycle(session.run.cycle);
    }
    return tracks.want(signals, useView.getState().viewport, width);
  }

  function drawFrame(): void {
    const size = fitToElement(canvas);
    if (size.width === 0) return;
    const { visible, signals } = rowsInSight(scroller.scrollTop, size.height);
    canvas.setAttribute('aria-busy', `${!refresh(signals, size.width)}`);

    const scene: Scene = { context, palette, viewport: shownView.viewport, ...size };
    context.setTransform(size.density, 0, 0, size.density, 0, 0);
    context.lineWidth = lineWidth(scene);
    context.textBaseline = 'middle';
    fillSpan(scene, [0, size.width], 0, size.height, palette.background);
    const { design } = useSession.getState();
    if (!design || scene.viewport.span === 0) return;
    paintBackdrop(scene, shownRun, shownView.cursor);
    paintRows(scene, visible, tracks, shownRun);
    paintRuler(scene, design.timebase.exponent);
    paintMarkers(scene, shownRun, shownView.cursor);
    if (brush) fillSpan(scene, brush, 0, size.height, palette.cursorFill);
  }

  const listening = new AbortController();
  const { signal } = listening;
  const resizing = new ResizeObserver(drawFrame);
  resizing.observe(canvas);
  scroller.addEventListener('scroll', requestFrame, { signal });
  // Moving to a screen of another density resizes the window, but not the canvas's element.
  window.addEventListener('resize', requestFrame, { signal });
  attachGestures({ canvas, scroller, signal }, (span) => {
    brush = span;
    requestFrame();
  });
  void Promise.allSettled([MONO_FONT, LABEL_FONT].map((font) => document.fonts.load(font))).then(
    requestFrame,
  );
  const stops = [
    useTheme.subscribe(() => (palette = readPalette())),
    ...[useTheme, useView, useSession, useDocument, useRowSelection].map((store) =>
      store.subscribe(requestFrame),
    ),
  ];

  return () => {
    stops.forEach((stop) => stop());
    listening.abort();
    resizing.disconnect();
    // Leaving `frame` set also keeps a late answer from asking for another.
    cancelAnimationFrame((frame ??= 0));
  };
}
