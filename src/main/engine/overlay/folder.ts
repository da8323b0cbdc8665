// An overlay's folder, whatever its device. `overlay.json.gz` is its record, and `configuration.bin` its latest turn.
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../../../shared/problem.ts';
import { kindOf } from '../frontend/reads.ts';
import type { Gate } from '../netlist/gates.ts';
import { replaceFile } from '../system/replace-file.ts';
import { fileError } from '../system/text.ts';
import type { Identity } from './identity.ts';

export const GENERIC_FORMAT = 'overscope-generic-overlay';
const [OVERLAY_FILE, CONFIGURATION_FILE] = ['overlay.json.gz', 'configuration.bin'];

interface Header {
  format: string;
  version: number;
}

/** What every record has. */
interface Common {
  design: Identity;
  gates: Gate[];
}

/** Paths are relative to the folder. A gate is its operator and then its operands. */
export type Stored<Own extends Common> = Header & Omit<Own, 'gates'> & { gates: [Gate['op'], ...number[]][] };

export const pathWithin = (folder: string, path: string): string =>
  relative(folder, path).split(sep).join('/');

const withPaths = (design: Identity, move: (path: string) => string): Identity => ({
  ...design,
  files: design.files.map((file) => ({ ...file, path: move(file.path) })),
});

export function storable<Own extends Common>(
  record: Own,
  folder: string,
): Omit<Own, 'gates'> & Pick<Stored<Own>, 'gates'> {
  return {
    ...record,
    design: withPaths(record.design, (path) => pathWithin(folder, path)),
    gates: record.gates.map(({ op, operands }) => [op, ...operands]),
  };
}

export function loaded<Own extends Stored<Common>>(
  { format, version, design, gates, ...rest }: Own,
  folder: string,
): Omit<Own, keyof Stored<Common>> & Common {
  return {
    ...rest,
    design: withPaths(design, (path) => resolve(folder, path)),
    gates: gates.map(([op, ...operands]) => ({ op, operands })),
  };
}

export function requireHeader({ format, version }: Header, own: Header, folder: string): void {
  if (format !== own.format || !Number.isInteger(version)) throw new Error('it has no header');
  if (version > own.version)
    throw new InputError(
      `this overlay is of version ${version}, and this Overscope reads up to ${own.version}; open it with a newer one`,
      { file: join(folder, OVERLAY_FILE) },
    );
}

/** Call it before a long build, too, to fail early. */
export function prepareFolder(folder: string): void {
  if (kindOf(folder) === 'file')
    throw new InputError('this is a file, and an overlay needs a folder', { file: folder });
  if (existsSync(join(folder, CONFIGURATION_FILE)) && !existsSync(join(folder, OVERLAY_FILE)))
    throw new InputError('an overlay in this folder would replace this file; choose another folder', {
      file: join(folder, CONFIGURATION_FILE),
    });
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

export const writeBytes = (file: string, bytes: Uint8Array): Promise<void> =>
  replaceFile(file, (put) => Promise.resolve(put(bytes)));

/** It replaces whatever overlay was there, and forgets that one's turn. */
export async function writeRecord(folder: string, stored: Header): Promise<void> {
  await writeBytes(join(folder, OVERLAY_FILE), gzipSync(JSON.stringify(stored)));
  rmSync(join(folder, CONFIGURATION_FILE), { force: true });
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** Whatever `restore` cannot make sense of is damaged. */
export function readRecord<Result>(folder: string, restore: (stored: never) => Result): Result {
  const file = join(folder, OVERLAY_FILE);
  if (!existsSync(file)) {
    const cause = {
      folder: `it has no ${OVERLAY_FILE}`,
      file: 'it is a file, not a folder',
      none: 'there is no such folder',
    };
    throw new InputError(`this is not an overlay: ${cause[kindOf(folder) ?? 'none']}`, { file: folder });
  }
  try {
    return restore(JSON.parse(gunzipSync(readBytes(file)).toString()) as never);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `this overlay is damaged (${(error as Error).message.split('\n')[0]}); build it again`,
      { file },
    );
  }
}

/** Returns the file. */
export async function writeConfiguration(folder: string, bytes: Uint8Array): Promise<string> {
  const file = join(folder, CONFIGURATION_FILE);
  await writeBytes(file, bytes);
  return file;
}

/** Undefined if there has been no turn. */
export function readConfiguration(folder: string): Buffer | undefined {
  const file = join(folder, CONFIGURATION_FILE);
  return existsSync(file) ? readBytes(file) : undefined;
}
