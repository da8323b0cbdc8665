// Asks for files with the system's dialogs on the desktop, and with our own chooser in a browser.
import { CHOICES, type Choice, type ChoiceId } from '../../shared/desktop.ts';
import { openDialog } from '../store/dialogs.ts';
import { FileChooser, type ChooserOptions } from './FileChooser.tsx';

const SAVED_KINDS = {
  project: { title: 'Save the project', extension: '.overscope' },
  vcd: { title: 'Save the VCD', extension: '.vcd' },
};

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
export async function chooseSavePath(
  kind: keyof typeof SAVED_KINDS,
  stem: string,
): Promise<string | undefined> {
  const suggested = stem + SAVED_KINDS[kind].extension;
  if (window.overscope) return window.overscope.chooseSavePath(kind, suggested);
  return (await showChooser({ ...SAVED_KINDS[kind], suggested, mode: 'save' })).at(0);
}
