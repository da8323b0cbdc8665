// The project's named triggers, and which of them is being edited.
import { create } from 'zustand';
import type { Trigger } from '../../shared/project.ts';
import { currentDocument, editProject, useProject } from './document.ts';
import { showToast } from './toasts.ts';

export const useTriggerChoice = create<{ index: number }>(() => ({ index: 0 }));

function blankTrigger(existing: Trigger[]): Trigger {
  let number = existing.length + 1;
  while (existing.some(({ name }) => name === `Trigger ${number}`)) number++;
  return { name: `Trigger ${number}`, condition: '', depth: 1024, pre: 512 };
}

/** A project without triggers shows this one, which joins the project when it is first edited. */
const FIRST_TRIGGER = blankTrigger([]);

function triggers(): Trigger[] {
  const saved = currentDocument().project.triggers;
  return saved.length > 0 ? saved : [FIRST_TRIGGER];
}

export function chosenTrigger(): Trigger {
  return triggers()[useTriggerChoice.getState().index];
}

export function useChosenTrigger(): Trigger {
  const { index } = useTriggerChoice();
  return useProject((project) => project.triggers.at(index) ?? FIRST_TRIGGER);
}

export function chooseTrigger(index: number): void {
  useTriggerChoice.setState({ index: Math.max(0, Math.min(index, triggers().length - 1)) });
}

export function editTrigger(change: Partial<Trigger>): void {
  const chosen = chosenTrigger();
  const edited = { ...chosen, ...change };
  edited.pre = Math.min(edited.pre, edited.depth - 1);
  editProject(() => ({ triggers: triggers().map((trigger) => (trigger === chosen ? edited : trigger)) }));
}

/** The trigger keeps its place in the window, as a share of the depth. */
export function setTriggerDepth(depth: number): void {
  const chosen = chosenTrigger();
  editTrigger({ depth, pre: Math.round((chosen.pre / chosen.depth) * depth) });
}

export function addTrigger(): void {
  editProject(() => ({ triggers: [...triggers(), blankTrigger(triggers())] }));
  chooseTrigger(Infinity);
}

export function removeTrigger(): void {
  const { id } = currentDocument();
  const { index } = useTriggerChoice.getState();
  const removed = chosenTrigger();
  editProject((project) => ({ triggers: project.triggers.filter((trigger) => trigger !== removed) }));
  chooseTrigger(index);

  function undo(): void {
    if (currentDocument().id !== id) return;
    editProject(({ triggers: now }) => ({
      triggers: [...now.slice(0, index), removed, ...now.slice(index)],
    }));
    chooseTrigger(index);
  }
  showToast({ tone: 'info', message: `Removed “${removed.name}”`, action: { label: 'Undo', run: undo } });
}
