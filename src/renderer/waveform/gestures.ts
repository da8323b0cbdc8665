// What the pointer and the wheel do on the waveform's canvas.
import { useDocument } from '../store/document.ts';
import { selectRow } from '../store/rows.ts';
import {
  pan,
  sampleTime,
  setCursor,
  showTimes,
  ticksPerCycle,
  timeToCycle,
  useView,
  zoom,
} from '../store/view.ts';
import { pxToTime, timeToPx } from '../store/viewport.ts';
import { ROW_HEIGHT, RULER_HEIGHT, type Span } from './scene.ts';

/** For the shortcuts sheet. */
export const POINTER_GESTURES = [
  { keys: ['Click'], label: 'Place the cursor' },
  { keys: ['Drag'], label: 'Pan, or move the cursor' },
  { keys: ['Wheel'], label: 'Zoom' },
  { keys: ['Shift+Wheel'], label: 'Pan' },
  { keys: ['Alt+Wheel'], label: 'Scroll the rows' },
  { keys: ['Drag the ruler'], label: 'Zoom to a range' },
];

/** Less movement than this is a click, and the cursor can be grabbed from this far. */
const SLOP_PX = 4;
/** In a narrower cycle a click cannot mean one tick, so it means the cycle. */
const AIMABLE_CYCLE_PX = 40;
const ZOOM_PER_WHEEL_PX = 0.003;
const ZOOM_PER_PINCH_PX = 0.01;
const LARGEST_ZOOM_STEP = 0.5;

interface Surface {
  canvas: HTMLCanvasElement;
  scroller: HTMLElement;
  /** Ends the listening. */
  signal: AbortSignal;
}

type Grip = 'cursor' | 'ruler' | 'waves';
const HOVER_POINTERS: Record<Grip, string> = { cursor: 'ew-resize', ruler: 'text', waves: 'default' };

function placeCursor(x: number, width: number): void {
  const { viewport } = useView.getState();
  const time = pxToTime(viewport, Math.max(0, x), width);
  const isAimable = (ticksPerCycle() / viewport.span) * width >= AIMABLE_CYCLE_PX;
  useView.setState({ following: false });
  setCursor(isAimable ? time : sampleTime(timeToCycle(time)));
}

function gripAt({ offsetX, offsetY }: PointerEvent, width: number): Grip {
  const { viewport, cursor } = useView.getState();
  if (Math.abs(timeToPx(viewport, cursor, width) - offsetX) <= SLOP_PX) return 'cursor';
  return offsetY < RULER_HEIGHT ? 'ruler' : 'waves';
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

/** `showBrush` is told the range that is being dragged out on the ruler. */
export function attachGestures(surface: Surface, showBrush: (span?: Span) => void): void {
  const { canvas, scroller, signal } = surface;
  let drag: { grip: Grip; startX: number; last: PointerEvent; hasMoved: boolean } | undefined;

  function press(event: PointerEvent): void {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { grip: gripAt(event, canvas.clientWidth), startX: event.offsetX, last: event, hasMoved: false };
  }

  function move(event: PointerEvent): void {
    const width = canvas.clientWidth;
    if (!drag) return void (canvas.style.cursor = HOVER_POINTERS[gripAt(event, width)]);
    const [across, down] = [event.clientX - drag.last.clientX, event.clientY - drag.last.clientY];
    if (!drag.hasMoved && Math.hypot(across, down) < SLOP_PX) return;
    drag = { ...drag, last: event, hasMoved: true };
    if (drag.grip === 'cursor') placeCursor(event.offsetX, width);
    else if (drag.grip === 'ruler') showBrush([drag.startX, event.offsetX]);
    else {
      canvas.style.cursor = 'grabbing';
      pan(-across / width);
      scroller.scrollTop -= down;
    }
  }

  function release({ offsetX, offsetY }: PointerEvent): void {
    const width = canvas.clientWidth;
    if (drag?.hasMoved === false) {
      placeCursor(offsetX, width);
      const row = Math.floor((offsetY - RULER_HEIGHT + scroller.scrollTop) / ROW_HEIGHT);
      const count = useDocument.getState().document?.project.waves.rows.length ?? 0;
      if (offsetY >= RULER_HEIGHT && row < count) selectRow(row);
    } else if (drag?.grip === 'ruler' && Math.abs(offsetX - drag.startX) >= SLOP_PX) {
      const { viewport } = useView.getState();
      const [from, to] = [drag.startX, offsetX]
        .sort((a, b) => a - b)
        .map((x) => pxToTime(viewport, x, width));
      showTimes(from, to);
    }
  }

  function letGo(): void {
    drag = undefined;
    canvas.style.cursor = '';
    showBrush();
    scroller.focus({ preventScroll: true });
  }

  canvas.addEventListener('wheel', (event) => turnWheel(surface, event), { passive: false, signal });
  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', release, { signal });
  canvas.addEventListener('lostpointercapture', letGo, { signal });
}
