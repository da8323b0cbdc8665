// Shows which project is open and whether it is edited, and guards unsaved changes when the window closes.
import { app, dialog, type BrowserWindow } from 'electron';
import { z } from 'zod';
import type { PageLink } from './ipc.ts';

/** How long the page has to show that it heard a request to close. */
const PATIENCE_MILLISECONDS = 3000;

const documentSchema = z.strictObject({ title: z.string(), edited: z.boolean() });

export function guardDocument(window: BrowserWindow, page: PageLink): void {
  let edited = false;
  let unheard: NodeJS.Timeout | undefined;

  function stopWaiting(): void {
    clearTimeout(unheard);
    unheard = undefined;
  }

  /** Whether the user takes the first way out rather than closing the window. */
  async function carriesOn(message: string, wayOut: string): Promise<boolean> {
    const buttons = [wayOut, 'Close Window'];
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message,
      buttons,
      cancelId: 0,
    });
    // A page that is stuck cannot take part in an orderly close.
    if (response !== 0) window.destroy();
    return response === 0;
  }

  page.handle('setDocument', z.tuple([documentSchema]), (state) => {
    edited = state.edited;
    window.setDocumentEdited(edited);
    const name = state.title && state.title !== app.name ? `${state.title} — ${app.name}` : app.name;
    window.setTitle(edited ? `● ${name}` : name);
  });
  page.handle('closeRequestHeard', z.tuple([]), stopWaiting);
  page.handle('confirmClose', z.tuple([]), () => {
    edited = false;
    window.close();
  });

  window.on('page-title-updated', (event) => event.preventDefault());
  window.on('closed', stopWaiting);
  window.on('close', (event) => {
    if (!edited) return;
    event.preventDefault();
    page.send('onCloseRequested');
    unheard ??= setTimeout(() => {
      void carriesOn('The window is not responding, and the project has unsaved changes.', 'Wait').then(
        stopWaiting,
      );
    }, PATIENCE_MILLISECONDS);
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    edited = false;
    stopWaiting();
    if (reason === 'clean-exit') return;
    void carriesOn(`The window stopped unexpectedly (${reason}).`, 'Reload').then((reload) => {
      if (reload) window.reload();
    });
  });
}
