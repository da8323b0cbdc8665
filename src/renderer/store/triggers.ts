// The project's named triggers, and which of them is being edited.
import { create } from 'zustand';
import type { Place } from '../../shared/problem.ts';
import type { Trigger } from '../../shared/project.ts';
import { followingRename } from '../../shared/trigger/references.ts';
import { currentDocument, editProject, isWaveformOpen, useProject } from './document.ts';
import { showToast } from './toasts.ts';

export type TriggerTab = 'builder' | 'diagram' | 'text' | 'settings';

/** `tab` is the editor's, and `reveal` a place for it to show in the text. */
export const useTriggerChoice = create<{ index: number; tab: TriggerTab; reveal?: Place }>(() => ({
  index: 0,
  tab: 'builder',
}));

export const isBlank = ({ condition }: Trigger): boolean => condition.trim() === '';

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

/** Those that could be armed with it. */
export function othersOf({ name }: Trigger): Trigger[] {
  return triggers().filter((other) => other.name !== name && !isBlank(other));
}

export function chooseTrigger(index: number): void {
  useTriggerChoice.setState({
    index: Math.max(0, Math.min(index, triggers().length - 1)),
    reveal: undefined,
  });
}

export function editTrigger(change: Partial<Trigger>): void {
  const chosen = chosenTrigger();
  const edited = { ...chosen, ...change };
  edited.pre = Math.min(edited.pre, edited.depth - 1);
  editProject(() => ({ triggers: triggers().map((trigger) => (trigger === chosen ? edited : trigger)) }));
}

export function renameTrigger(to: string): void {
  const from = chosenTrigger().name;
  editProject(() => ({ triggers: triggers().map((trigger) => followingRename(trigger, from, to)) }));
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

/** Adds and chooses a trigger, under a name that is free. It takes the place of the chosen one if that is blank. */
export function adoptTrigger(wanted: Pick<Trigger, 'name' | 'condition'> & Partial<Trigger>): void {
  const chosen = chosenTrigger();
  let name = wanted.name;
  for (let number = 2; triggers().some((other) => other.name === name); number++)
    name = `${wanted.name} ${number}`;
  if (isBlank(chosen))
    return editTrigger({ ...wanted, name: /^Trigger \d+$/.test(chosen.name) ? name : chosen.name });
  // In a file, the clock is as good for one trigger as for another.
  const sampleOn = isWaveformOpen() ? chosen.sampleOn : undefined;
  editProject(() => ({ triggers: [...triggers(), { ...FIRST_TRIGGER, sampleOn, ...wanted, name }] }));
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
