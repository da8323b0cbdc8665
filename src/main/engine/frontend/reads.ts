// Remembers which files an elaboration looked at, so that they can be watched and the cache can be checked.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readText } from '../system/text.ts';

/** A path and the digest of its text, or null when a search found no file there. */
export type Lookup = [path: string, digest: string | null];

export const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

export function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

export class Reads {
  readonly lookups = new Map<Lookup[0], Lookup[1]>();
  private readonly files: Map<string, { text: string; digest: string }>;

  /** With `other`, the two share what they read but not their lists of lookups. */
  constructor(other?: Reads) {
    this.files = other?.files ?? new Map();
  }

  /** Each file is read once, so that an edit during a build cannot mix two versions. */
  private read(path: string): { text: string; digest: string } {
    let file = this.files.get(path);
    if (!file) {
      const text = readText(path);
      this.files.set(path, (file = { text, digest: digest(text) }));
    }
    this.lookups.set(path, file.digest);
    return file;
  }

  /** From now on, this is what the file is taken to hold. */
  substitute(path: string, text: string): void {
    this.files.set(path, { text, digest: digest(text) });
  }

  text(path: string): string {
    return this.read(path).text;
  }

  digest(path: string): string {
    return this.read(path).digest;
  }

  /** The first of `paths` that is a file. */
  find(paths: string[]): string | undefined {
    return paths.find((path) => {
      if (kindOf(path) === 'file') return true;
      this.lookups.set(path, null);
      return false;
    });
  }
}
