// The desktop app's life: one instance, with one window.
import { resolve } from 'node:path';
import { app } from 'electron';
import { z } from 'zod';
import { inOwnProcess } from '../workbench/placement.ts';
import { createWorkbench } from '../workbench/workbench.ts';
import { confinePages } from './security.ts';
import { openWindow } from './window.ts';

const handoverSchema = z.object({ files: z.array(z.string()) });

function namedFiles(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  // Unless the app is packaged, the first word is its own folder.
  return words.slice(process.defaultApp ? 1 : 0).map((word) => resolve(word));
}

function start(files: string[]): void {
  const workbench = createWorkbench({ files, placement: inOwnProcess });
  const window = confinePages().then(() => openWindow(workbench));
  window.catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
  const present = (more: string[]): void => void window.then((opened) => opened.present(more));

  app.on('second-instance', (_event, _argv, _folder, handover) => {
    present(handoverSchema.safeParse(handover).data?.files ?? []);
  });
  // macOS sends one event a file, and sources that are opened together belong together.
  const arriving: string[] = [];
  app.on('open-file', (event, path) => {
    event.preventDefault();
    if (arriving.push(path) === 1) void window.then(() => setImmediate(() => present(arriving.splice(0))));
  });

  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    // Electron ignores a request to quit until this event is over.
    void workbench.close().then(() => setImmediate(() => app.quit()));
  });
}

// Two instances cannot share the database of drafts and recent projects, so a second hands its files over.
const files = namedFiles();
if (app.requestSingleInstanceLock({ files })) start(files);
else app.quit();
