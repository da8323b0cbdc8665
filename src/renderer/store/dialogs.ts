// The stack of modal dialogs. Each is opened as a promise of its answer.
import type { ReactNode } from 'react';
import { create } from 'zustand';

export const useDialogs = create<{ dialogs: { id: number; content: ReactNode }[] }>(() => ({ dialogs: [] }));
let lastId = 0;

/** Resolves with what the dialog passes to `close`: undefined when it is dismissed. */
export function openDialog<T = never>(
  render: (close: (answer?: T) => void) => ReactNode,
): Promise<T | undefined> {
  const id = ++lastId;
  return new Promise((resolve) => {
    const content = render((answer) => {
      useDialogs.setState(({ dialogs }) => ({ dialogs: dialogs.filter((dialog) => dialog.id !== id) }));
      resolve(answer);
    });
    useDialogs.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, content }] }));
  });
}
