// The one place that reads users' files, so that encodings and failures are handled alike everywhere.
import { readFileSync } from 'node:fs';
import { InputError } from '../../../shared/problem.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'this is a folder, not a file',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Says in plain words why the system refused to read or write a file. */
export function fileError(action: 'read' | 'write', file: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action} this file: ${CAUSES[code ?? ''] ?? message}`, { file });
}

function utf16Kind(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  // Without a byte-order mark, a zero beside an ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** UTF-8 or UTF-16, else one byte a character. Drops a byte-order mark and makes every line end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Kind(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}

export function readText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw fileError('read', file, error);
  }
}
