// Streams output to a file so that a failure leaves the old file whole.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../shared/problem.ts';
import { fileError } from './text.ts';

/** The same under every name and link. Undefined for a file that cannot be seen. */
function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

export function refuseToReplace(file: string, sources: string[]): void {
  const target = identity(file);
  if (target !== undefined && sources.some((source) => identity(source) === target))
    throw new InputError("this is one of the design's own sources; choose another file", { file });
}

/**
 * What `produce` writes goes to a temporary file, which takes the place of `path` if all goes well.
 * A write with an `offset` changes a few bytes that are already there.
 */
export async function replaceFile<Result>(
  path: string,
  produce: (write: (bytes: Uint8Array, offset?: number) => void) => Promise<Result>,
): Promise<Result> {
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw fileError('write', path, error);
    }
  };
  const fill = async (file: string, mode?: number): Promise<Result> => {
    const descriptor = attempt(() => openSync(file, 'w', mode));
    try {
      return await produce((bytes, offset) => {
        if (offset === undefined) attempt(() => writeFileSync(descriptor, bytes));
        else attempt(() => writeSync(descriptor, bytes, 0, bytes.length, offset));
      });
    } finally {
      attempt(() => closeSync(descriptor));
    }
  };

  const old = attempt(() => statSync(path, { throwIfNoEntry: false }));
  // A pipe or a device is written to, never replaced.
  if (old && !old.isFile()) return fill(path);
  const target = old ? attempt(() => realpathSync(path)) : path;
  const temporary = join(dirname(target), `.overscope-${randomBytes(6).toString('hex')}.tmp`);
  try {
    const result = await fill(temporary, old?.mode);
    attempt(() => renameSync(temporary, target));
    return result;
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}
