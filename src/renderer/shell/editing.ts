// Ties undo to the page: what counts as one gesture, and when the keys belong to a text field.
import { COMMANDS, shortcutsOf } from '../../shared/commands.ts';
import { build } from '../store/building.ts';
import { setGesture, startHistory, travel } from '../store/undo.ts';
import { matchesShortcut } from '../widgets/shortcuts.ts';

const TEXT_FIELD =
  'textarea, [contenteditable=true]:not([aria-readonly=true]), input:not([type=checkbox], [type=radio], [type=range])';

/** A drag is one gesture, and so is typing in one field, up to Enter. */
export function startUndo(): void {
  startHistory();
  let ending: ReturnType<typeof setTimeout> | undefined;
  function begin(gesture: unknown): void {
    clearTimeout(ending);
    setGesture(gesture);
  }
  const options = { capture: true };
  window.addEventListener('pointerdown', begin, options);
  for (const type of ['pointerup', 'pointercancel']) {
    // Once the release has had its own effect.
    window.addEventListener(type, () => (ending = setTimeout(() => setGesture(undefined))), options);
  }
  window.addEventListener(
    'keydown',
    ({ key, target }) => {
      const isField = target instanceof Element && target.matches(`input, ${TEXT_FIELD}`);
      begin(isField && key !== 'Enter' ? target : undefined);
    },
    options,
  );
}

export async function undoOrRedo(direction: 'undo' | 'redo'): Promise<void> {
  if (travel(direction)) await build();
}

/** Whether the key is undo or redo in a text field, which has a history of its own. */
export function passToField(event: KeyboardEvent): boolean {
  const field = event.target;
  const direction = (['undo', 'redo'] as const).find((id) =>
    shortcutsOf(COMMANDS[id]).some((shortcut) => matchesShortcut(event, shortcut)),
  );
  if (!direction || !(field instanceof HTMLElement) || !field.matches(TEXT_FIELD)) return false;
  // An editor handles the keys itself. A plain field on a Mac would wait for the system's own menu entry.
  if (!field.isContentEditable) {
    event.preventDefault();
    document.execCommand(direction);
  }
  return true;
}
