// The system's file dialogs.
import { dialog, type BrowserWindow } from 'electron';
import { z } from 'zod';
import type { PageLink } from './ipc.ts';

const PROJECTS = { name: 'Overscope projects', extensions: ['overscope'] };
const SOURCE_EXTENSIONS = ['v', 'sv', 'vh', 'svh', 'f', 'json'];
const SAVED = { project: PROJECTS, vcd: { name: 'Value change dumps', extensions: ['vcd'] } };

export function offerFileDialogs(window: BrowserWindow, page: PageLink): void {
  page.handle('chooseFiles', z.tuple([]), async () => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      properties: ['openFile', 'multiSelections'],
      filters: [
        { name: 'Projects and sources', extensions: [...PROJECTS.extensions, ...SOURCE_EXTENSIONS] },
        { name: 'All files', extensions: ['*'] },
      ],
    });
    return filePaths;
  });

  page.handle(
    'chooseSavePath',
    z.tuple([z.enum(['project', 'vcd']), z.string()]),
    async (kind, suggested) => {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: suggested,
        filters: [SAVED[kind]],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : filePath;
    },
  );
}
