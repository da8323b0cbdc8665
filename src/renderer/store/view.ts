// What part of the run is in sight and where the cursor is. It changes at frame rate, apart from the project.
import { create } from 'zustand';
import type { Project } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { knownTimes, useSession } from './session.ts';
import {
  between,
  confined,
  endOf,
  panned,
  placing,
  resized,
  timeToOffset,
  type Viewport,
} from './viewport.ts';

export interface View {
  viewport: Viewport;
  cursor: Time;
  /** Whether a live run carries the view along. Moving the view by hand lets go. */
  following: boolean;
}

type SavedView = Project['waves']['view'];

/** How many cycles a design shows before the user zooms. */
const FIRST_CYCLES = 40;
const FEWEST_CYCLES = 1;
/** A zero span marks a view that waits for the design's timebase. */
const UNSET: View = { viewport: { origin: 0n, fraction: 0, span: 0 }, cursor: 0n, following: false };

export const useView = create<View>(() => UNSET);

export function ticksPerCycle(): number {
  return useSession.getState().design?.timebase.ticksPerCycle ?? 1;
}

export function cycleToTime(cycle: number): Time {
  return BigInt(cycle) * BigInt(ticksPerCycle());
}

export function timeToCycle(time: Time): number {
  return Number(time / BigInt(ticksPerCycle()));
}

/** The last tick of a cycle, where signals have the values that a trigger sees. */
export function sampleTime(cycle: number): Time {
  return cycleToTime(cycle + 1) - 1n;
}

/** The first tick for which there are no waveforms. */
export function endOfWaves(): Time {
  return knownTimes(useSession.getState()).end;
}

export function startOfWaves(): Time {
  return knownTimes(useSession.getState()).start;
}

export function isClockless(): boolean {
  return useSession.getState().design?.timebase.clockless === true;
}

/** The last tick of the cycle that holds a time. Without cycles, the time itself. */
export function sampleTimeAt(time: Time): Time {
  const ticks = BigInt(ticksPerCycle());
  return time - (time % ticks) + ticks - 1n;
}

/** A cycle's last tick stands for the cycle, whose time is that of its clock edge. */
export function shownTime(time: Time): Time {
  return time === sampleTimeAt(time) ? time + 1n - BigInt(ticksPerCycle()) : time;
}

function inBounds(viewport: Viewport): Viewport {
  return confined(viewport, endOfWaves(), startOfWaves());
}

export function savedView(): SavedView {
  const { viewport, cursor } = useView.getState();
  if (viewport.span === 0) return undefined;
  return { from: `${viewport.origin}`, to: `${endOf(viewport)}`, cursor: `${cursor}` };
}

export function loadView(view: SavedView): void {
  if (!view) return useView.setState(UNSET);
  const viewport = between(BigInt(view.from), BigInt(view.to));
  useView.setState({ viewport, cursor: BigInt(view.cursor), following: false });
}

/** Keeps the same cycles in sight after a build. `before` is the length of a cycle in the build before. */
export function adoptTimebase(before: number | undefined): void {
  const { viewport, cursor } = useView.getState();
  const now = ticksPerCycle();
  if (isClockless()) {
    // The file may have been written again, over other times.
    const isOutside = viewport.origin >= endOfWaves() || endOf(viewport) <= startOfWaves();
    if (viewport.span === 0 || isOutside) zoomToFit();
    setCursor(cursor);
  } else if (viewport.span === 0) {
    useView.setState({ viewport: between(0n, cycleToTime(FIRST_CYCLES)), cursor: sampleTime(0) });
  } else if (before !== undefined && before !== now) {
    const origin = (viewport.origin * BigInt(now)) / BigInt(before);
    useView.setState({
      viewport: { origin, fraction: 0, span: (viewport.span * now) / before },
      cursor: sampleTime(Number(cursor / BigInt(before))),
    });
  }
}

export function moveByHand(viewport: Viewport): void {
  useView.setState({ viewport: inBounds(viewport), following: false });
}

/** By a share of the viewport's width. */
export function pan(share: number): void {
  const { viewport } = useView.getState();
  moveByHand(panned(viewport, share * viewport.span));
}

/** A factor above 1 zooms out. Without an anchor, the cursor stays still if it is in sight. */
export function zoom(factor: number, anchor?: number): void {
  const { viewport, cursor } = useView.getState();
  const widest = Math.max(
    Number(endOfWaves() - startOfWaves()) * 1.25,
    FIRST_CYCLES * ticksPerCycle(),
    viewport.span,
  );
  const span = Math.min(widest, Math.max(FEWEST_CYCLES * ticksPerCycle(), viewport.span * factor));
  const atCursor = timeToOffset(viewport, cursor) / viewport.span;
  const still = anchor ?? (atCursor >= 0 && atCursor <= 1 ? atCursor : 0.5);
  useView.setState({ viewport: inBounds(resized(viewport, span, still)) });
}

export function showTimes(from: Time, to: Time): void {
  const viewport = between(from, to);
  moveByHand(resized(viewport, Math.max(viewport.span, FEWEST_CYCLES * ticksPerCycle()), 0.5));
}

/** With a little room on both sides, so that the ends of the range can be seen as ends. */
function showWhole(from: Time, to: Time): void {
  const viewport = between(from, to);
  moveByHand(resized(viewport, viewport.span * 1.04, 0.5));
}

export function zoomToFit(): void {
  showWhole(startOfWaves(), endOfWaves());
}

/** The nearest time at which there are values. */
export function nearestKnown(time: Time): Time {
  const [first, last] = [startOfWaves(), endOfWaves() - 1n];
  return time < first || last < first ? first : time > last ? last : time;
}

export function setCursor(time: Time): void {
  useView.setState({ cursor: nearestKnown(time) });
}

/** Where a cursor that left the viewport comes back into it, as a share of the width from the edge. */
const REENTRY = 0.15;

function revealCursorAt(time: Time): void {
  setCursor(time);
  const { viewport, cursor } = useView.getState();
  const share = timeToOffset(viewport, cursor) / viewport.span;
  if (share >= 0 && share <= 1) return;
  useView.setState({ viewport: inBounds(placing(viewport, cursor, share < 0 ? REENTRY : 1 - REENTRY)) });
}

/** Puts the cursor on a cycle, and scrolls only if that is out of sight. */
export function goToCycle(cycle: number): void {
  revealCursorAt(sampleTime(cycle));
}

/** The same for any time. The view stops following the run. */
export function goToTime(time: Time): void {
  useView.setState({ following: false });
  revealCursorAt(time);
}

/** By cycles, or without them by a power of ten of which the view holds 20 to 200. */
export function moveCursor(steps: number): void {
  const { viewport, cursor } = useView.getState();
  const power = BigInt(Math.max(0, Math.floor(Math.log10(viewport.span / 20))));
  const step = isClockless() ? 10n ** power : BigInt(ticksPerCycle());
  goToTime(sampleTimeAt(nearestKnown(cursor + BigInt(steps) * step)));
}

/** Segments that fill less than this share of their range would be lost in a view of them all. */
const SPARSEST_SEGMENTS = 0.1;

export function showCapture(): void {
  const { run, arming } = useSession.getState();
  const window = run.capture?.window;
  if (!window) return;
  const { depth = 0, pre = 0, segments = 1 } = arming?.trigger ?? {};
  const isSparse = segments > 1 && segments * depth < SPARSEST_SEGMENTS * (window.last - window.first);
  const [first, end] = isSparse
    ? [window.trigger - pre, window.trigger - pre + depth]
    : [window.first, window.last + 1];
  showWhole(cycleToTime(Math.max(first, window.first)), cycleToTime(end));
  setCursor(sampleTime(window.trigger));
}
