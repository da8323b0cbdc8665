// What the pointer and the wheel do on the waveform's canvas.
import type { Time } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { currentLines, lineAt, ROW_HEIGHT, type Line } from '../store/lines.ts';
import { changeMarker, toggleMarker } from '../store/markers.ts';
import { selectRow, useRowSelection } from '../store/rows.ts';
import { attempt } from '../store/toasts.ts';
import { nearestKnown, pan, setCursor, showTimes, useView, zoom } from '../store/view.ts';
import { pxToTime, timeToPx } from '../store/viewport.ts';
import { renameMarker } from './NameDialog.tsx';
import { FLAG_TOP, type PlacedFlag } from './paintTime.ts';
import { RULER_HEIGHT, type Span } from './scene.ts';
import type { PlacedTrack } from './segments.ts';
import { aimedTime, edgeNear } from './snap.ts';

/** For the shortcuts sheet. */
export const POINTER_GESTURES = [
  { keys: ['Click'], label: 'Place the cursor, on a nearby edge' },
  { keys: ['Alt+Click'], label: 'Place it without snapping' },
  { keys: ['Double-click'], label: 'Add a marker, or rename one' },
  { keys: ['Drag'], label: 'Pan, or move the cursor or a flag' },
  { keys: ['Wheel'], label: 'Zoom' },
  { keys: ['Shift+Wheel'], label: 'Pan' },
  { keys: ['Alt+Wheel'], label: 'Scroll the rows' },
  { keys: ['Drag the ruler'], label: 'Zoom to a range' },
];

/** Less movement than this is a click, and the cursor can be grabbed from this far. */
const SLOP_PX = 4;
const ZOOM_PER_WHEEL_PX = 0.003;
const ZOOM_PER_PINCH_PX = 0.01;
const LARGEST_ZOOM_STEP = 0.5;

interface Surface {
  canvas: HTMLCanvasElement;
  scroller: HTMLElement;
  /** Ends the listening. */
  signal: AbortSignal;
  flags: () => PlacedFlag[];
  trackOf: (line: Line) => PlacedTrack | undefined;
  /** Is told the range that is being dragged out on the ruler. */
  showBrush: (span?: Span) => void;
}

/** A number is a marker. */
type Grip = 'cursor' | 'ruler' | 'waves' | number;

export function selectionMode(
  keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>,
): 'only' | 'extend' | 'toggle' {
  if (keys.shiftKey) return 'extend';
  return keys.ctrlKey || keys.metaKey ? 'toggle' : 'only';
}

function lineUnder({ scroller }: Surface, { offsetY }: MouseEvent): number | undefined {
  const line = lineAt(currentLines(), offsetY - RULER_HEIGHT + scroller.scrollTop);
  return offsetY >= RULER_HEIGHT && line < currentLines().length ? line : undefined;
}

function gripAt({ canvas, flags }: Surface, { offsetX, offsetY }: MouseEvent): Grip {
  const { viewport, cursor } = useView.getState();
  const isOnFlags = offsetY >= FLAG_TOP && offsetY < RULER_HEIGHT;
  const flag = isOnFlags ? flags().find(({ span }) => span[0] <= offsetX && offsetX <= span[1]) : undefined;
  if (flag?.marker !== undefined) return flag.marker;
  if (flag?.time === cursor || Math.abs(timeToPx(viewport, cursor, canvas.clientWidth) - offsetX) <= SLOP_PX)
    return 'cursor';
  return offsetY < RULER_HEIGHT ? 'ruler' : 'waves';
}

/** Moves the cursor or a marker to `x`. It snaps to the row under the pointer, or else to the selected one. */
async function place(
  surface: Surface,
  grip: Grip,
  event: MouseEvent,
  x: number,
  isFinal: boolean,
): Promise<void> {
  const width = surface.canvas.clientWidth;
  const { viewport } = useView.getState();
  const line = currentLines()[lineUnder(surface, event) ?? useRowSelection.getState().focus] as
    Line | undefined;
  const placed = line && !event.altKey ? surface.trackOf(line) : undefined;
  const edge = placed && edgeNear(placed, viewport, width, x);
  const moveTo = (near: Time | undefined): void => {
    const time = nearestKnown(aimedTime(viewport, width, x, near));
    if (typeof grip === 'number') changeMarker(grip, { time: `${time}` });
    else useView.setState({ cursor: time, following: false });
  };
  moveTo(edge);
  if (!isFinal || !edge || !line?.signal || !placed || placed.track.resolution <= 1) return;
  const { cursor } = useView.getState();
  const exact = await call('findChange', { signal: line.signal, time: edge - 1n, direction: 'next' });
  const isStill = useView.getState().cursor === cursor;
  if (isStill && typeof exact === 'bigint' && exact - edge < placed.track.resolution) moveTo(exact);
}

function turnWheel({ canvas, scroller }: Surface, event: WheelEvent): void {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT;
  const [across, down] = [event.deltaX * unit, event.deltaY * unit];
  if (event.altKey) scroller.scrollTop += down;
  else if (event.shiftKey || Math.abs(across) > Math.abs(down)) pan((across || down) / canvas.clientWidth);
  else {
    // A pinch arrives as the wheel with Ctrl, in small steps.
    const step = down * (event.ctrlKey ? ZOOM_PER_PINCH_PX : ZOOM_PER_WHEEL_PX);
    const factor = Math.exp(Math.max(-LARGEST_ZOOM_STEP, Math.min(LARGEST_ZOOM_STEP, step)));
    zoom(factor, event.offsetX / canvas.clientWidth);
  }
}

export function attachGestures(surface: Surface): void {
  const { canvas, scroller, signal, showBrush } = surface;
  /** `reach` is how far from its line a flag was taken hold of. */
  let drag: { grip: Grip; startX: number; reach: number; last: PointerEvent; hasMoved: boolean } | undefined;

  function timeOf(grip: Grip): Time | undefined {
    return grip === 'cursor'
      ? useView.getState().cursor
      : surface.flags().find(({ marker }) => marker === grip)?.time;
  }

  function press(event: PointerEvent): void {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    const grip = gripAt(surface, event);
    const time = timeOf(grip);
    const reach =
      time === undefined
        ? 0
        : event.offsetX - timeToPx(useView.getState().viewport, time, canvas.clientWidth);
    drag = { grip, startX: event.offsetX, reach, last: event, hasMoved: false };
  }

  function move(event: PointerEvent): void {
    if (!drag) {
      const grip = gripAt(surface, event);
      return void (canvas.style.cursor =
        grip === 'waves' ? 'default' : grip === 'ruler' ? 'text' : 'ew-resize');
    }
    const [across, down] = [event.clientX - drag.last.clientX, event.clientY - drag.last.clientY];
    if (!drag.hasMoved && Math.hypot(across, down) < SLOP_PX) return;
    drag = { ...drag, last: event, hasMoved: true };
    if (drag.grip === 'ruler') showBrush([drag.startX, event.offsetX]);
    else if (drag.grip !== 'waves')
      attempt(place(surface, drag.grip, event, event.offsetX - drag.reach, false));
    else {
      canvas.style.cursor = 'grabbing';
      pan(-across / canvas.clientWidth);
      scroller.scrollTop -= down;
    }
  }

  function click(grip: Grip, event: PointerEvent): void {
    const marked = typeof grip === 'number' ? timeOf(grip) : undefined;
    if (marked !== undefined) return setCursor(marked);
    attempt(place(surface, 'cursor', event, event.offsetX, true));
    const line = lineUnder(surface, event);
    if (line !== undefined) selectRow(line, selectionMode(event));
  }

  function release(event: PointerEvent): void {
    if (!drag) return;
    const { grip, startX, reach, hasMoved } = drag;
    if (!hasMoved) click(grip, event);
    else if (grip === 'cursor' || typeof grip === 'number')
      attempt(place(surface, grip, event, event.offsetX - reach, true));
    else if (grip === 'ruler' && Math.abs(event.offsetX - startX) >= SLOP_PX) {
      const { viewport } = useView.getState();
      const [from, to] = [startX, event.offsetX]
        .sort((a, b) => a - b)
        .map((x) => pxToTime(viewport, x, canvas.clientWidth));
      showTimes(from, to);
    }
  }

  function letGo(): void {
    drag = undefined;
    canvas.style.cursor = '';
    showBrush();
    scroller.focus({ preventScroll: true });
  }

  function doubleClick(event: MouseEvent): void {
    const grip = gripAt(surface, event);
    if (typeof grip === 'number') attempt(renameMarker(grip));
    else toggleMarker();
  }

  canvas.addEventListener('wheel', (event) => turnWheel(surface, event), { passive: false, signal });
  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', release, { signal });
  canvas.addEventListener('lostpointercapture', letGo, { signal });
  canvas.addEventListener('dblclick', doubleClick, { signal });
}
