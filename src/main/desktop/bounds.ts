// Remembers where the window was.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, screen, type BrowserWindow, type Rectangle } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';

const FIRST_SIZE = { width: 1440, height: 900 };

const placementSchema = z.object({
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32(), height: z.int32() }),
  maximized: z.boolean(),
});

const placementFile = (): string => join(app.getPath('userData'), 'window.json');

function readPlacement(): z.infer<typeof placementSchema> | undefined {
  try {
    return placementSchema.parse(JSON.parse(readFileSync(placementFile(), 'utf8')));
  } catch {
    return undefined;
  }
}

/** Moved and shrunk onto a screen, since the one that it was on may be gone. */
function onScreen(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

function centred({ width, height }: typeof FIRST_SIZE): Rectangle {
  const area = screen.getPrimaryDisplay().workArea;
  return {
    x: area.x + ((area.width - width) >> 1),
    y: area.y + ((area.height - height) >> 1),
    width,
    height,
  };
}

export function lastPlacement(): { bounds: Rectangle; maximized: boolean } {
  const { bounds, maximized } = readPlacement() ?? { bounds: centred(FIRST_SIZE), maximized: false };
  return { bounds: onScreen(bounds), maximized };
}

export function rememberPlacement(window: BrowserWindow): void {
  const placement = { bounds: window.getNormalBounds(), maximized: window.isMaximized() };
  try {
    writeFileAtomic.sync(placementFile(), JSON.stringify(placement));
  } catch (error) {
    // A full disk must not keep the window open.
    console.error(error);
  }
}
