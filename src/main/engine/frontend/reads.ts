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
  private readonly texts = new Map<string, string>();

  /** Each file is read once, so that an edit during a build cannot mix two versions. */
  text(path: string): string {
    let text = this.texts.get(path);
    if (text === undefined) {
      this.texts.set(path, (text = readText(path)));
      this.lookups.set(path, digest(text));
    }
    return text;
  }

  /** The first of `paths` that is a file. */
  find(paths: string[]): string | undefined {
    return paths.find((path) => {
      if (kindOf(path) === 'file') return true;
      this.lookups.set(path, null);
      return false;
    });
  }

  get files(): string[] {
    return [...this.lookups].filter(([, found]) => found !== null).map(([path]) => path);
  }
}
