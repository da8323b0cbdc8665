// The changes of several series, in time order.
import FlatQueue from 'flatqueue';
import type { Time } from '../../../../shared/wave.ts';
import type { Change } from '../source.ts';
import type { Series } from './series.ts';

/** Each one's value at `from`, if it has one by then, and every change before `to`. */
export function* merged(list: Series[], from: Time, to: Time): Generator<Change> {
  if (from >= to) return;
  const cursors = list.map((series) => series.changeAt(from));
  // The queue orders by float. Times that a float cannot tell apart are sorted exactly as they leave.
  const queue = new FlatQueue<Change>();
  const offer = (signal: number): void => {
    const [series, change] = [list[signal], ++cursors[signal]];
    const time = change < series.count ? series.timeOf(change) : to;
    if (time < to) queue.push({ time, signal, value: series.valueOf(change) }, Number(time - from));
  };
  for (const [signal, series] of list.entries()) {
    if (cursors[signal] >= 0) yield { time: from, signal, value: series.valueOf(cursors[signal]) };
    offer(signal);
  }
  for (let soonest = queue.peekValue(); soonest !== undefined; soonest = queue.peekValue()) {
    const together: Change[] = [];
    while (queue.peekValue() === soonest) {
      together.push(queue.pop() as Change);
      offer(together[together.length - 1].signal);
    }
    if (together.length > 1)
      together.sort((one, other) => Number(one.time - other.time) || one.signal - other.signal);
    yield* together;
  }
}
