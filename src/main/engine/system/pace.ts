// Lets long work on a thread be cancelled, and lets the thread answer meanwhile.
import { setImmediate } from 'node:timers/promises';

const SLICE_MILLISECONDS = 20;

/** Await the result often. Once a slice, it reports, lets other events in, and throws if cancelled. */
export function pacer(signal?: AbortSignal, report?: () => void): () => Promise<void> {
  let due = performance.now() + SLICE_MILLISECONDS;
  return async () => {
    if (performance.now() >= due) {
      report?.();
      await setImmediate();
      due = performance.now() + SLICE_MILLISECONDS;
    }
    signal?.throwIfAborted();
  };
}
