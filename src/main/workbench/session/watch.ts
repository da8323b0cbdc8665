// Notices when files are saved.
import { statSync, watch, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';

/** Editors save in several steps, and "save all" writes several files. */
const QUIET_MILLISECONDS = 40;

function fingerprint(files: Iterable<string>): string {
  const stamps = [...files].map((file) => {
    try {
      const { mtimeMs, size } = statSync(file);
      return [mtimeMs, size];
    } catch {
      return null;
    }
  });
  return JSON.stringify(stamps);
}

/** Watches folders, because many editors save by replacing the file. Returns a function that stops it. */
export function watchFiles(
  files: ReadonlySet<string>,
  onChange: () => void,
  quiet = QUIET_MILLISECONDS,
): () => void {
  let known = fingerprint(files);
  let timer: NodeJS.Timeout | undefined;
  const check = (): void => {
    const previous = known;
    known = fingerprint(files);
    if (known !== previous) onChange();
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(check, quiet);
  };
  const watchers = [...new Set([...files].map(dirname))].flatMap((folder): FSWatcher[] => {
    try {
      return [watch(folder, { persistent: false }, schedule).on('error', schedule)];
    } catch {
      // The build reports a missing folder, and the user can still rebuild by hand.
      return [];
    }
  });
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}
