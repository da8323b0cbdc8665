// What follows when a run with a trigger stops: where its samples lie, keeping them, or finding why it has none.
import { create } from 'zustand';
import { firstWhere } from '../../shared/bisect.ts';
import type { CaptureLayout, CaptureStatus } from '../../shared/capture.ts';
import type { Trigger } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import type { Arming } from './database.ts';
import { currentDocument } from './document.ts';
import { clearHits, explainSilence, seenAt, useHits } from './hits.ts';
import { projectKey } from './keeping.ts';
import { showPanel } from './layout.ts';
import { nearestTime } from './markers.ts';
import { keepCapture } from './pastCaptures.ts';
import { useSession } from './session.ts';
import { showToast } from './toasts.ts';
import { requestKey } from './useQuery.ts';
import { goToTime, useView } from './view.ts';

interface Captures {
  /** As they were when the run last stopped. */
  layouts: CaptureLayout[];
  /** The analyser whose `pause` stopped the run, until the run moves again. */
  pausedBy?: string;
}

export const useCaptures = create<Captures>(() => ({ layouts: [] }));

/** What `layouts` are of, and the past captures that hold them, which are replaced as their buffers fill. */
let reviewed: { arming: Arming; contents: string; kept: Map<string, number> } | undefined;

export function armedTrigger(name: string): Trigger | undefined {
  const { arming } = useSession.getState();
  return arming && [arming.trigger, ...(arming.others ?? [])].find((trigger) => trigger.name === name);
}

export function whoPaused(
  before: CaptureStatus | undefined,
  after: CaptureStatus | undefined,
): string | undefined {
  if (after?.state === 'complete') return undefined;
  return after?.analysers.find(({ pauses }, index) => pauses > (before?.analysers[index]?.pauses ?? 0))?.name;
}

/** `wasLeftRunning` says that the run was not just stepped, which is too often to search it all again. */
export async function reviewCapture(wasLeftRunning: boolean): Promise<void> {
  const { arming, run, design } = useSession.getState();
  if (!arming || !run.capture || !design) return;
  const { analysers, window } = run.capture;
  const contents = requestKey([
    run.handSet,
    analysers.map(({ phase, full, held, marks }) => [full, phase !== 'waiting' && held, marks]),
  ]);
  if (reviewed?.arming !== arming || reviewed.contents !== contents) {
    const kept = reviewed?.arming === arming ? reviewed.kept : new Map<string, number>();
    const mine = (reviewed = { arming, contents, kept });
    const project = projectKey(currentDocument());
    const layouts = await call('captureLayout', {});
    if (reviewed !== mine) return;
    useCaptures.setState({ layouts });
    for (const { name, triggers } of layouts) {
      const trigger = armedTrigger(name);
      const packed = triggers.length > 0 && (await call('packCapture', { analyser: name }));
      if (reviewed !== mine) return;
      if (!packed || !trigger) continue;
      const capture = {
        project,
        trigger,
        cycle: packed.triggers[0],
        time: `${triggers[0]}`,
        exponent: design.timebase.exponent,
        segments: triggers.length,
        samples: packed.samples,
        signals: packed.signals.length,
      };
      const id = await keepCapture(capture, packed.bytes, kept.get(name));
      if (id !== undefined) kept.set(name, id);
    }
  }
  const isCurrent = useSession.getState().arming === arming;
  if (wasLeftRunning && isCurrent && !window && run.cycle > arming.from)
    await explainSilence(arming, run.cycle - 1);
}

/** Drops what no longer describes the run. */
export function startCaptures(): void {
  useSession.subscribe((now, before) => {
    if (reviewed && (now.arming !== reviewed.arming || !now.run.capture)) {
      reviewed = undefined;
      useCaptures.setState({ layouts: [], pausedBy: undefined });
    }
    const isOtherRun =
      now.buildRevision !== before.buildRevision ||
      now.design !== before.design ||
      (now.run.handSet !== before.run.handSet &&
        requestKey(now.run.handSet) !== requestKey(before.run.handSet));
    const searched = useHits.getState().found;
    const isOtherTrigger =
      now.arming !== before.arming &&
      now.arming &&
      searched &&
      (searched.arming || searched.trigger.condition !== now.arming.trigger.condition);
    if (isOtherRun || isOtherTrigger) clearHits();
  });
}

/** Of every segment of every analyser, and of a search. */
export function goToNearestTrigger(direction: 'next' | 'previous'): void {
  const { cursor } = useView.getState();
  const { found } = useHits.getState();
  const nearestOf = (times: Time[], trigger: Trigger | undefined): Time[] => {
    const limit = direction === 'next' ? cursor + 1n : cursor;
    const later = firstWhere(0, times.length, (at) => seenAt(times[at], trigger) >= limit);
    const time: Time | undefined = times[direction === 'next' ? later : later - 1];
    return time === undefined ? [] : [seenAt(time, trigger)];
  };
  const candidates = [
    ...useCaptures
      .getState()
      .layouts.flatMap(({ name, triggers }) => nearestOf(triggers, armedTrigger(name))),
    ...nearestOf(found?.times ?? [], found?.trigger),
  ];
  const time = nearestTime(candidates, direction);
  const side = direction === 'next' ? 'after' : 'before';
  if (time === undefined)
    return showToast({ tone: 'info', message: `There is no trigger ${side} the cursor.` });
  showPanel('waveform');
  goToTime(time);
}
