// The system's file dialogs.
import { dialog, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { CHOICES, type Choice, type ChoiceId } from '../../shared/desktop.ts';
import type { PageLink } from './ipc.ts';

const SAVED = {
  project: { name: 'Overscope projects', extensions: ['overscope'] },
  vcd: { name: 'Value change dumps', extensions: ['vcd'] },
};

const choiceSchema = z.enum(Object.keys(CHOICES) as ChoiceId[]);

export function offerFileDialogs(window: BrowserWindow, page: PageLink): void {
  page.handle('chooseFiles', z.tuple([choiceSchema, z.string()]), async (choice, folder) => {
    const { title, name, extensions, several }: Choice = CHOICES[choice];
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      ...(folder && { defaultPath: folder }),
      properties: [
        extensions ? 'openFile' : 'openDirectory',
        ...(several ? ['multiSelections' as const] : []),
      ],
      filters: extensions
        ? [
            { name, extensions },
            { name: 'All files', extensions: ['*'] },
          ]
        : [],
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
