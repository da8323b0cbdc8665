// The faults in the open run, and those that the project keeps. Only the workbench knows which are injected, so
// opening a project never injects one.
import { create } from 'zustand';
import type { Fault } from '../../shared/fault.ts';
import { call } from '../connection/backend.ts';
import { useCompare } from './compare.ts';
import { compareWithFaultFreeRun } from './comparing.ts';
import { currentDocument, editProject, useDocument } from './document.ts';
import { seek } from './running.ts';
import { isSettled, useSession, type Session } from './session.ts';
import { cycleToTime, goToCycle, moveByHand, useView } from './view.ts';
import { placing } from './viewport.ts';

/** A run that has yet to pass its first fault goes on this far beyond it, so that there is an effect to see. */
const CYCLES_AFTER = 100;
/** Where such a fault then lies, as a share of the view's width. */
const FAULT_AT = 0.2;
const NONE: string[] = [];

export const useFaultChoice = create<{ index: number }>(() => ({ index: 0 }));

/** How many calls of `showEffect` are under way. */
export const useAwaitedEffects = create(() => 0);

export const injectedTexts = ({ design }: Session): string[] => design?.faults?.texts ?? NONE;

export const injectedFaults = (): Fault[] => useSession.getState().design?.faults?.timed ?? [];

const injected = (): string[] => injectedTexts(useSession.getState());

/** The project's, and then any that are injected without being saved. */
export function listedFaults(saved: string[], active: string[]): string[] {
  return [...new Set([...saved, ...active])];
}

const currentList = (): string[] =>
  listedFaults(useDocument.getState().document?.project.faults ?? [], injected());

export function chooseFault(text: string): void {
  useFaultChoice.setState({ index: currentList().indexOf(text) });
}

export function chosenFault(): string | undefined {
  const listed = currentList();
  return listed.at(Math.min(useFaultChoice.getState().index, listed.length - 1));
}

function untilRestored(): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (useSession.getState().restoring) return;
      stop();
      resolve();
    };
    const stop = useSession.subscribe(look);
    look();
  });
}

/** In place of those that are injected. Rejects, with nothing changed, if one is refused. False if it is cancelled. */
export async function replaceFaults(faults: string[]): Promise<boolean> {
  const { triggers } = currentDocument().project;
  if ((await call('inject', { faults, triggers })) === 'cancelled') return false;
  useCompare.setState({ outcome: undefined });
  return true;
}

/**
 * After `replaceFaults`: waits until the run is back where it was, takes it on to `until` or past its first fault if
 * it is short of that, and compares it. `show` is called as soon as there are waveforms. False if it was overtaken.
 */
export function showEffect(until = 0, show?: () => void): Promise<boolean> {
  const count = (more: number): void => useAwaitedEffects.setState((awaited) => awaited + more);
  count(1);
  return runAndCompare(until, show).finally(() => count(-1));
}

async function runAndCompare(until: number, show?: () => void): Promise<boolean> {
  const { buildRevision } = useSession.getState();
  const isCurrent = (): boolean =>
    isSettled(useSession.getState()) && useSession.getState().buildRevision === buildRevision;
  await untilRestored();
  if (!isCurrent() || injected().length === 0) return false;
  const first = Math.min(...injectedFaults().map(({ from }) => from));
  const { furthest, ending, running } = useSession.getState().run;
  if (!ending && !running && furthest < (until || first + 1)) {
    const { viewport } = useView.getState();
    await seek(until || first + CYCLES_AFTER);
    if (!isCurrent()) return false;
    moveByHand(placing(viewport, cycleToTime(first), FAULT_AT));
    goToCycle(first);
  }
  show?.();
  await compareWithFaultFreeRun();
  return isCurrent();
}

export const withoutFault = (text: string | undefined): string[] =>
  injected().filter((other) => other !== text);

export async function toggleFault(text: string): Promise<void> {
  if (await replaceFaults(injected().includes(text) ? withoutFault(text) : [...injected(), text]))
    await showEffect();
}

/** In place of `old`, if the project has that. */
export function saveFault(text: string, old?: string): void {
  editProject(({ faults }) => ({
    faults: listedFaults(
      faults.map((other) => (other === old ? text : other)),
      [text],
    ),
  }));
  chooseFault(text);
}

export async function deleteFault(text: string): Promise<void> {
  editProject(({ faults }) => ({ faults: faults.filter((other) => other !== text) }));
  if (injected().includes(text)) await toggleFault(text);
}
