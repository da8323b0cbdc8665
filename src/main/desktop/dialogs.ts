// The system's file dialogs.
import { dialog, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { CHOICES, SAVED_KINDS, type Choice, type ChoiceId, type SavedKind } from '../../shared/desktop.ts';
import type { PageLink } from './ipc.ts';

const choiceSchema = z.enum(Object.keys(CHOICES) as ChoiceId[]);
const savedKindSchema = z.enum(Object.keys(SAVED_KINDS) as SavedKind[]);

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

  page.handle('chooseSavePath', z.tuple([savedKindSchema, z.string()]), async (kind, suggested) => {
    const { name, extension } = SAVED_KINDS[kind];
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: suggested,
      filters: [{ name, extensions: [extension.slice(1)] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  });
}
