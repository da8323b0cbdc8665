// Snapshots of a run, from which any cycle can be reached again.
//
// A page that has not changed since the last snapshot is shared with it, so a large, quiet memory costs
// little. Over budget, every other snapshot is dropped and the spacing doubles.
import { firstWhere } from '../../../shared/bisect.ts';
import type { Snapshot } from './machine.ts';

export const PAGE_BYTES = 4096;
/** What a typed array and a reference to it cost beyond their contents, roughly. */
const PAGE_OVERHEAD = 200;
const REFERENCE_BYTES = 8;

export class Checkpoints {
  /** How many times further apart than wished the snapshots are kept, to stay within budget. */
  sparseness = 1;
  bytes = 0;
  private snapshots: Snapshot[] = [];

  get latest(): Snapshot | undefined {
    return this.snapshots.at(-1);
  }

  /** `time` must be later than any before. */
  add(time: number, state: Uint8Array, budget: number): void {
    const previous = this.latest;
    const pages: Uint8Array[] = [];
    for (let offset = 0; offset < state.length; offset += PAGE_BYTES) {
      const page = state.subarray(offset, offset + PAGE_BYTES);
      const old = previous?.pages[pages.length];
      pages.push(old && Buffer.compare(old, page) === 0 ? old : page.slice());
    }
    this.snapshots.push({ time, pages });
    this.bytes += addedBytes({ time, pages }, previous);
    while (this.bytes > budget && this.snapshots.length > 2) {
      this.keep((_, position) => position % 2 === 0);
      this.sparseness *= 2;
    }
  }

  /** The latest one at or before a time, or else the first. */
  before(time: number): Snapshot {
    const { snapshots } = this;
    return snapshots[firstWhere(1, snapshots.length, (position) => snapshots[position].time > time) - 1];
  }

  copy(): Checkpoints {
    return Object.assign(new Checkpoints(), this, { snapshots: [...this.snapshots] });
  }

  dropAfter(time: number): void {
    if (this.latest && this.latest.time > time) this.keep((snapshot) => snapshot.time <= time);
  }

  private keep(wanted: (snapshot: Snapshot, position: number) => boolean): void {
    const kept = (this.snapshots = this.snapshots.filter(wanted));
    this.bytes = kept.reduce((sum, snapshot, position) => sum + addedBytes(snapshot, kept[position - 1]), 0);
  }
}

function addedBytes({ pages }: Snapshot, previous: Snapshot | undefined): number {
  return pages.reduce(
    (sum, page, position) =>
      sum + REFERENCE_BYTES + (page === previous?.pages[position] ? 0 : page.length + PAGE_OVERHEAD),
    0,
  );
}
