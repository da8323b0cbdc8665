// The one window, joined to its workbench.
import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import { z } from 'zod';
import type { Method } from '../../shared/api.ts';
import type { AnswerMessage } from '../../shared/wire.ts';
import { packageRoot } from '../engine/system/locations.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { lastPlacement, rememberPlacement } from './bounds.ts';
import { offerClipboard } from './clipboard.ts';
import { offerFileDialogs } from './dialogs.ts';
import { guardDocument } from './document.ts';
import { linkPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { PAGE_URL } from './security.ts';

export interface MainWindow {
  /** Comes to the front, and opens the files if there are any. */
  present(files: string[]): void;
}

export async function openWindow(workbench: Workbench): Promise<MainWindow> {
  const { bounds, maximized } = lastPlacement();
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 720,
    minHeight: 480,
    title: app.name,
    show: false,
    webPreferences: {
      preload: join(packageRoot(), 'out', 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => {
    if (maximized) window.maximize();
    window.show();
  });
  window.on('close', () => rememberPlacement(window));

  const page = linkPage(window);
  // Replies take the events' channel, since what a handler returns can overtake what was sent before it.
  const answer = (message: AnswerMessage): void => page.send('listen', message);
  page.handle('request', z.tuple([z.number(), z.string(), z.unknown()]), async (id, method, request) =>
    answer({ id, reply: await workbench.request(method as Method, request) }),
  );
  workbench.listen((event) => answer({ event }));
  page.handle('setTheme', z.tuple([z.enum(['light', 'dark', 'system'])]), (theme) => {
    nativeTheme.themeSource = theme;
  });
  offerFileDialogs(window, page);
  offerClipboard(page);
  guardDocument(window, page);
  installMenu((id) => page.send('onCommand', id));

  await window.loadURL(PAGE_URL);
  return {
    present(files) {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
      if (files.length > 0) page.send('onOpenFiles', files);
    },
  };
}
