// Draws a canvas apart from React: every change asks for a frame, and one frame draws them all.
import { useCaptures } from '../store/captures.ts';
import { useCompare } from '../store/compare.ts';
import { useDocument } from '../store/document.ts';
import { useHits } from '../store/hits.ts';
import { useSignalInfos } from '../store/lines.ts';
import { useRowSelection } from '../store/rows.ts';
import { useSession } from '../store/session.ts';
import { useTheme } from '../store/theme.ts';
import { useView } from '../store/view.ts';
import { loadFonts, readPalette, type Palette } from './scene.ts';

const STORES = [
  useTheme,
  useView,
  useSession,
  useDocument,
  useRowSelection,
  useSignalInfos,
  useCompare,
  useCaptures,
  useHits,
];

/** Returns a function that asks for a frame, for changes that no store holds. `signal` ends it all. */
export function drawOnChange(
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
  draw: (palette: Palette) => void,
): () => void {
  let palette = readPalette();
  let frame: number | undefined;

  function requestFrame(): void {
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      if (!signal.aborted) draw(palette);
    });
  }

  const resizing = new ResizeObserver(() => draw(palette));
  resizing.observe(canvas);
  // Moving to a screen of another density resizes the window, but not the canvas's element.
  window.addEventListener('resize', requestFrame, { signal });
  void loadFonts().then(requestFrame);
  const stops = [
    () => resizing.disconnect(),
    useTheme.subscribe(() => (palette = readPalette())),
    ...STORES.map((store) => store.subscribe(requestFrame)),
  ];
  signal.addEventListener('abort', () => stops.forEach((stop) => stop()));
  return requestFrame;
}
