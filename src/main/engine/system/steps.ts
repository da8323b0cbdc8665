// Work that can pause is a generator, so that one text serves callers that wait and callers that do not.
import { pacer } from './pace.ts';

/** Each pause says how much is done, from 0 to 1. */
export type Steps<Result> = Generator<number, Result>;

export function finished<Result>(work: Generator<unknown, Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets other events in as it goes, and throws if cancelled. */
export async function paced<Result>(
  work: Steps<Result>,
  signal?: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<Result> {
  let fraction = 0;
  const pace = pacer(signal, () => onProgress?.(fraction));
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    fraction = step.value;
    await pace();
  }
}

/** Work that is the part between two fractions of some greater work. */
export function* share<Result>(work: Steps<Result>, from: number, to: number): Steps<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}
