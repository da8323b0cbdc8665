// Puts a picture on the clipboard for the page, which has no permission to.
import * as electron from 'electron';
import { z } from 'zod';
import type { PageLink } from './ipc.ts';

/** What older versions of Electron have instead of `ClipboardItem`. */
interface ImageClipboard {
  writeImage?(image: electron.NativeImage): void;
}

export function offerClipboard(page: PageLink): void {
  page.handle('copyImage', z.tuple([z.instanceof(Uint8Array)]), async (png) => {
    const clipboard: electron.Clipboard & ImageClipboard = electron.clipboard;
    if (clipboard.writeImage)
      return clipboard.writeImage(electron.nativeImage.createFromBuffer(Buffer.from(png)));
    await clipboard.write([
      new electron.ClipboardItem({ 'image/png': new Blob([png], { type: 'image/png' }) }),
    ]);
  });
}
