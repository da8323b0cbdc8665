// The main process's end of the bridge. Nothing is acted on before its sender and its payload are checked.
import { ipcMain, type BrowserWindow } from 'electron';
import type { z } from 'zod';
import type { DesktopChannel } from '../../shared/desktop.ts';
import { PAGE_URL } from './security.ts';

export interface PageLink {
  handle<Values extends unknown[]>(
    channel: DesktopChannel,
    schema: z.ZodType<Values>,
    handler: (...values: Values) => unknown,
  ): void;
  send(channel: DesktopChannel, value?: unknown): void;
}

export function linkPage({ webContents }: BrowserWindow): PageLink {
  return {
    handle(channel, schema, handler) {
      ipcMain.handle(channel, ({ sender, senderFrame }, ...values) => {
        const isOurPage =
          sender === webContents && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);
        if (!isOurPage) throw new Error(`${channel} is refused: it does not come from the window`);
        const parsed = schema.safeParse(values);
        if (!parsed.success) throw new Error(`${channel} is refused: ${parsed.error.issues[0].message}`);
        return handler(...parsed.data);
      });
    },
    send(channel, value) {
      if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(channel, value);
    },
  };
}
