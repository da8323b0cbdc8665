// Undo and redo. It watches the open project, so every edit is covered however it was made.
import { create } from 'zustand';
import type { Project } from '../../shared/project.ts';
import { currentDocument, updateDocument, useDocument, type OpenDocument } from './document.ts';
import { clearSelection } from './rows.ts';
import { chooseTrigger } from './triggers.ts';

const MOST_STEPS = 500;

/** Edits leave most of a project shared with the one before, so whole projects are cheap to keep. */
export const useHistory = create<{ undo: Project[]; redo: Project[] }>(() => ({ undo: [], redo: [] }));

let gesture: unknown;
/** What the step changed that the gesture may still add to. */
let openStep: string | undefined;
let isRestoring = false;

/** Until it is called with something else, edits to one part of the project are one step. */
export function setGesture(current: unknown): void {
  if (current !== gesture) openStep = undefined;
  gesture = current;
}

function differs(one: unknown, other: unknown): boolean {
  return one !== other && JSON.stringify(one) !== JSON.stringify(other);
}

/** The view is no part: moving it is not an edit. */
function changedParts(one: Project, other: Project): string[] {
  const partsOf = ({ waves, ...rest }: Project): Record<string, unknown> => ({
    ...rest,
    ...waves,
    view: null,
  });
  const [before, after] = [partsOf(one), partsOf(other)];
  return Object.keys({ ...before, ...after }).filter((part) => differs(before[part], after[part]));
}

function record(now: OpenDocument | undefined, before: OpenDocument | undefined): void {
  // The rows that new sources start with are not the user's edit.
  if (!now || now.id !== before?.id || (before.fresh && !now.fresh)) {
    openStep = undefined;
    return useHistory.setState({ undo: [], redo: [] });
  }
  // A save ends the step, so that undoing can come back to what was saved.
  if (isRestoring || now.baseline !== before.baseline) openStep = undefined;
  const parts = isRestoring ? '' : changedParts(before.project, now.project).join();
  if (parts === '') return;
  const continues = gesture !== undefined && openStep === parts;
  openStep = parts;
  if (continues) return;
  useHistory.setState(({ undo }) => ({ undo: [...undo, before.project].slice(-MOST_STEPS), redo: [] }));
}

export function startHistory(): () => void {
  return useDocument.subscribe((now, before) => record(now.document, before.document));
}

/** Returns whether the design must now be built again. */
export function travel(direction: 'undo' | 'redo'): boolean {
  const opposite = direction === 'undo' ? 'redo' : 'undo';
  const history = useHistory.getState();
  const target = history[direction].at(-1);
  if (!target) return false;
  const { project } = currentDocument();
  const parts = changedParts(project, target);
  useHistory.setState({
    [direction]: history[direction].slice(0, -1),
    [opposite]: [...history[opposite], project],
  });

  // Choices are positions, which must be valid before and after, since panels follow each change at once.
  if (parts.includes('rows')) clearSelection();
  if (parts.includes('triggers')) chooseTrigger(0);
  isRestoring = true;
  try {
    updateDocument({ project: { ...target, waves: { ...target.waves, view: project.waves.view } } });
  } finally {
    isRestoring = false;
  }
  if (parts.includes('triggers')) {
    const changed = target.triggers.findIndex((trigger, index) => differs(trigger, project.triggers[index]));
    chooseTrigger(changed < 0 ? Infinity : changed);
  }
  return parts.includes('design') || parts.includes('run');
}
