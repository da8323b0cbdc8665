// Asks for files with the system's dialogs on the desktop, and with our own chooser in a browser.
import { CHOICES, SAVED_KINDS, type Choice, type ChoiceId, type SavedKind } from '../../shared/desktop.ts';
import { openDialog } from '../store/dialogs.ts';
import { FileChooser, type ChooserOptions } from './FileChooser.tsx';

export async function showChooser(options: ChooserOptions): Promise<string[]> {
  return (await openDialog<string[]>((close) => <FileChooser {...options} close={close} />)) ?? [];
}

/** Empty if the user cancels. */
export function chooseFiles(choice: ChoiceId, folder?: string): Promise<string[]> {
  if (window.overscope) return window.overscope.chooseFiles(choice, folder);
  const { title, extensions }: Choice = CHOICES[choice];
  return showChooser({ title, suggested: folder, mode: extensions ? 'open' : 'folder' });
}

/** `stem` is the suggested path without its extension. */
export async function chooseSavePath(kind: SavedKind, stem: string): Promise<string | undefined> {
  const { name, extension } = SAVED_KINDS[kind];
  const suggested = stem + extension;
  if (window.overscope) return window.overscope.chooseSavePath(kind, suggested);
  return (await showChooser({ title: `Save as ${name}`, extension, suggested, mode: 'save' })).at(0);
}
