// Interleaves the changes of many signals in time order, in linear time: a counting sort over a sliding window.
import type { ChangeBlock } from './changes.ts';

/** Moments in a window. Few enough that its changes stay in the processor's cache. */
const WINDOW = 1024;

/** `signals[from]` up to `signals[to]`, exclusive, each take their next value at `time`. */
export type MomentVisitor = (time: number, signals: Int32Array, from: number, to: number) => void;

/** The first time in a block, and the largest step that all its times lie on. */
function grid(block: ChangeBlock): { origin: number; step: number } {
  const origin = block.reduce(
    (least, { times }) => (times.length ? Math.min(least, times[0]) : least),
    Infinity,
  );
  let step = 0;
  for (const { times } of block) {
    for (let change = 0; change < times.length && step !== 1; change++) {
      let rest = times[change] - origin;
      if (Math.floor(rest / step) * step === rest) continue;
      while (rest > 0) [step, rest] = [rest, step % rest];
    }
  }
  return { origin, step: step || 1 };
}

export function inTimeOrder(block: ChangeBlock, visit: MomentVisitor): void {
  const { origin, step } = grid(block);
  const cursors = new Int32Array(block.length);
  const ends = new Int32Array(WINDOW);
  let order = new Int32Array(0);
  let waiting = [...block.keys()].filter((signal) => block[signal].times.length > 0);

  for (let start = origin; waiting.length > 0;) {
    const limit = start + WINDOW * step;
    ends.fill(0);
    for (const signal of waiting) {
      const { times } = block[signal];
      for (let change = cursors[signal]; change < times.length && times[change] < limit; change++) {
        ends[((times[change] - start) / step) | 0]++;
      }
    }
    let total = 0;
    for (let moment = 0; moment < WINDOW; moment++) {
      const count = ends[moment];
      ends[moment] = total;
      total += count;
    }
    if (order.length < total) order = new Int32Array(2 * total);

    let nextStart = Infinity;
    for (const signal of waiting) {
      const { times } = block[signal];
      let change = cursors[signal];
      for (; change < times.length && times[change] < limit; change++) {
        order[ends[((times[change] - start) / step) | 0]++] = signal;
      }
      cursors[signal] = change;
      if (change < times.length) nextStart = Math.min(nextStart, times[change]);
    }
    for (let moment = 0, from = 0; from < total; from = ends[moment++]) {
      if (ends[moment] > from) visit(start + moment * step, order, from, ends[moment]);
    }
    waiting = waiting.filter((signal) => cursors[signal] < block[signal].times.length);
    start = nextStart;
  }
}
