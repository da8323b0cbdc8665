// The window keeps past captures as bytes. To be opened or compared, one becomes a file in the cache.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../engine/system/locations.ts';
import { replaceFile } from '../engine/system/replace-file.ts';
import { fileError } from '../engine/system/text.ts';

export const CAPTURE_EXTENSION = '.vcd.gz';
/** Files can be made again at any time, so only the latest stay. */
const MOST_FILES = 50;

export async function unpackCapture(name: string, bytes: Uint8Array): Promise<{ path: string }> {
  const root = cacheFolder('captures');
  const folder = join(root, createHash('sha1').update(bytes).digest('hex').slice(0, 16));
  const path = join(folder, name.replace(/[^\p{L}\p{N} ,_-]+/gu, '_').slice(0, 80) + CAPTURE_EXTENSION);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError('write', path, error);
  }
  await replaceFile(path, async (write) => write(bytes));
  const byAge = readdirSync(root)
    .map((entry) => ({ entry: join(root, entry), time: statSync(join(root, entry)).mtimeMs }))
    .sort((one, other) => other.time - one.time);
  for (const { entry } of byAge.slice(MOST_FILES)) rmSync(entry, { recursive: true, force: true });
  return { path };
}
