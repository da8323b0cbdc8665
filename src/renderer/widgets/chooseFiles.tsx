// Asks for files with the system's dialogs on the desktop, and with our own chooser in a browser.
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
export function chooseFiles(title: string, suggested?: string): Promise<string[]> {
  return window.overscope?.chooseFiles() ?? showChooser({ title, suggested, mode: 'open' });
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
