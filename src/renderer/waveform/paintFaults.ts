// Draws on the ruler the cycles in which the injected faults act.
import type { Fault } from '../../shared/fault.ts';
import type { Time } from '../../shared/wave.ts';
import { useSession } from '../store/session.ts';
import { cycleToTime, timeToCycle } from '../store/view.ts';
import { endOf, timeToPx } from '../store/viewport.ts';
import { fillSpan, tinted, type Scene } from './scene.ts';

const BAR_HEIGHT = 4;
const LEAST_WIDTH = 2;
const MOST_FLAGS = 16;

const injected = (): Fault[] => useSession.getState().design?.faults?.timed ?? [];

export function faultFlags(): { time: Time; label: string }[] {
  const starts = [...new Set(injected().map(({ from }) => from))].slice(0, MOST_FLAGS);
  return starts.map((from) => ({ time: cycleToTime(from), label: 'Fault' }));
}

/** Above `bottom`. A bar is faint where a fault acts by chance, or comes and goes too often to draw. */
export function paintFaultBars(scene: Scene, bottom: number): void {
  const { viewport, width, palette } = scene;
  const [firstShown, lastShown] = [viewport.origin, endOf(viewport)].map(timeToCycle);
  const bar = (first: number, last: number): void => {
    const [left, right] = [first, last + 1].map((cycle) => timeToPx(viewport, cycleToTime(cycle), width));
    fillSpan(scene, [left, Math.max(right, left + LEAST_WIDTH)], bottom - BAR_HEIGHT, bottom, palette.red);
  };
  for (const { from, to = Infinity, intermittent } of injected()) {
    const last = Math.min(to, lastShown);
    if (last < from) continue;
    if (intermittent) tinted(scene, palette.red, 0.3, () => bar(from, last));
    else bar(from, last);
    if (!intermittent || 'percent' in intermittent) continue;
    const { period, length } = intermittent;
    if ((lastShown - firstShown) / period > width / (2 * LEAST_WIDTH)) continue;
    const passed = Math.max(0, Math.floor((firstShown - from) / period));
    for (let start = from + passed * period; start <= last; start += period)
      bar(start, Math.min(start + length - 1, last));
  }
}
