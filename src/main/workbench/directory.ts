// Lists a folder for the browser's file chooser.
import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Responses } from '../../shared/api.ts';
import { fileError } from '../engine/system/text.ts';

const byName = new Intl.Collator('en', { numeric: true }).compare;

async function isFolder(entry: Dirent, path: string): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  const target = await stat(path).catch(() => undefined);
  return target?.isDirectory() ?? false;
}

/** Folders first, without hidden entries. The default is the working folder, and `~` is the home folder. */
export async function listDirectory(requested = '.'): Promise<Responses['listDirectory']> {
  const folder = resolve(requested.replace(/^~(?=$|[/\\])/, homedir));
  const found = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError('read', folder, error);
  });
  const entries = await Promise.all(
    found
      .filter(({ name }) => !name.startsWith('.'))
      .map(async (entry) => {
        const path = join(folder, entry.name);
        return { name: entry.name, path, folder: await isFolder(entry, path) };
      }),
  );
  entries.sort((one, other) => Number(other.folder) - Number(one.folder) || byName(one.name, other.name));
  const parent = dirname(folder);
  return { path: folder, ...(parent !== folder && { parent }), entries };
}
