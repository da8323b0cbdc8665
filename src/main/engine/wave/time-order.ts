// Interleaves the changes of many signals in time order, in linear time: a counting sort over a sliding window.
import { withRoom } from '../system/arrays.ts';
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
  /** In a window: how many changes each signal has, and the moment of each change, signal by signal. */
  const taken = new Int32Array(block.length);
  let moments = new Int32Array(0);
  let order = new Int32Array(0);
  let waiting = [...block.keys()].filter((signal) => block[signal].times.length > 0);

  for (let start = origin; waiting.length > 0;) {
    const limit = start + WINDOW * step;
    ends.fill(0);
    // A half keeps the product's rounding from reaching the moment before.
    const [lead, scale] = [step / 2, 1 / step];
    let found = 0;
    for (const signal of waiting) {
      const { times } = block[signal];
      const first = cursors[signal];
      moments = withRoom(moments, found + times.length - first);
      let change = first;
      for (; change < times.length && times[change] < limit; change++) {
        const moment = ((times[change] - start + lead) * scale) | 0;
        moments[found++] = moment;
        ends[moment]++;
      }
      taken[signal] = change - first;
    }
    let total = 0;
    for (let moment = 0; moment < WINDOW; moment++) {
      const count = ends[moment];
      ends[moment] = total;
      total += count;
    }
    if (order.length < total) order = new Int32Array(2 * total);

    let nextStart = Infinity;
    let placed = 0;
    for (const signal of waiting) {
      const { times } = block[signal];
      for (const end = placed + taken[signal]; placed < end; placed++)
        order[ends[moments[placed]]++] = signal;
      const change = (cursors[signal] += taken[signal]);
      if (change < times.length) nextStart = Math.min(nextStart, times[change]);
    }
    for (let moment = 0, from = 0; from < total; from = ends[moment++]) {
      if (ends[moment] > from) visit(start + moment * step, order, from, ends[moment]);
    }
    waiting = waiting.filter((signal) => cursors[signal] < block[signal].times.length);
    start = nextStart;
  }
}
