// Restores a faulty machine to a checkpoint, and compares it with one, a page at a time.
//
// A page of a memory needs neither if the faulty run has not written it, and both checkpoints share it. So a large
// memory costs little.
import { bytesFor, type Slot } from '../../compile/layout.ts';
import type { Observer } from '../../netlist/observer.ts';
import { PAGE_BYTES } from '../../sim/checkpoints.ts';
import type { Machine, Snapshot } from '../../sim/machine.ts';
import type { CompiledDesign } from '../../sim/program/design.ts';
import type { ObserverCode } from '../../sim/program/observer.ts';
import { isWatchable, writePorts } from './touches.ts';

/** With less state, it is quicker to copy it all than to note writes. */
const LEAST_TRACKED_BYTES = 2 ** 16;
const MOST_DIFFERENCES = 256;

/** Bytes of memories that differ from the fault-free run's, and in which bits. */
export type Differences = { address: number; mask: number }[];

export class Pages {
  /** Inputs and registers lie from `start` to `middle`, and memories from there to `end`. The rest is scratch. */
  private readonly bounds: { start: number; middle: number; end: number };
  /** An observer's memory, with a byte for each page that is 1 once the page may have been written. */
  private readonly marks?: number;
  private machine!: Machine;
  private written?: Uint8Array;
  private restored?: Snapshot;

  constructor(observer: Observer, design: CompiledDesign) {
    const { variables, memories } = design.placement;
    const slots = [...variables.values()];
    const endOf = ({ address, width }: Slot, count = 1): number => address + count * bytesFor(width);
    const middle = slots.length > 0 ? endOf(slots[slots.length - 1]) : 0;
    const last = memories.at(-1);
    this.bounds = {
      start: slots.at(0)?.address ?? 0,
      middle: memories.at(0)?.address ?? middle,
      end: last ? endOf(last, last.depth) : middle,
    };
    if (this.bounds.end - this.bounds.middle < LEAST_TRACKED_BYTES || !isWatchable(design)) return;

    const marks = observer.memory(1, Math.ceil(design.code.stateEnd / PAGE_BYTES));
    const number = (value: number): number => observer.constant(32, value);
    for (const { memory, word } of writePorts(observer)) {
      const { address, width } = memories[memory];
      const first = observer.add(number(address), observer.binary('multiply', word, number(bytesFor(width))));
      // A wide word may lie in several pages.
      const offsets = new Set([
        ...Array.from({ length: Math.ceil(bytesFor(width) / PAGE_BYTES) }, (_, page) => page * PAGE_BYTES),
        bytesFor(width) > 8 ? bytesFor(width) - 1 : 0,
      ]);
      for (const offset of offsets) {
        const page = observer.shift(
          'shiftRight',
          observer.add(first, number(offset)),
          number(Math.log2(PAGE_BYTES)),
        );
        observer.write(marks, observer.constant(1, 1), page, observer.constant(1, 1));
      }
    }
    this.marks = marks - memories.length;
  }

  /** Once the machine's memory has its final size. */
  bind(machine: Machine, code: ObserverCode): void {
    this.machine = machine;
    if (this.marks === undefined) return;
    const { address, depth } = code.memories[this.marks];
    this.written = new Uint8Array(machine.view.buffer, address, depth);
    this.forget();
  }

  /** For when the whole state has been replaced. */
  forget(): void {
    this.restored = undefined;
  }

  /** For a change that is not the design's own. */
  note(address: number): void {
    if (this.written) this.written[Math.floor(address / PAGE_BYTES)] = 1;
  }

  restore(snapshot: Snapshot, differences: Differences = []): void {
    const { state } = this.machine;
    snapshot.pages.forEach((page, position) => {
      if (this.mayDiffer(snapshot, position)) state.set(page, position * PAGE_BYTES);
    });
    this.written?.fill(0);
    this.restored = snapshot;
    for (const { address, mask } of differences) {
      state[address] ^= mask;
      this.note(address);
    }
    this.machine.resumeAt(snapshot.time);
  }

  /** Nothing if an input or a register differs, or too much of the memories does. */
  differences(snapshot: Snapshot): Differences | undefined {
    const { start, middle, end } = this.bounds;
    const { state } = this.machine;
    const found: Differences = [];
    for (let position = Math.floor(start / PAGE_BYTES); position * PAGE_BYTES < end; position++) {
      if (!this.mayDiffer(snapshot, position)) continue;
      const [page, base] = [snapshot.pages[position], position * PAGE_BYTES];
      const [from, to] = [Math.max(start, base), Math.min(end, base + PAGE_BYTES)];
      if (Buffer.compare(state.subarray(from, to), page.subarray(from - base, to - base)) === 0) continue;
      for (let address = from; address < to; address++) {
        const mask = state[address] ^ page[address - base];
        if (mask !== 0 && (address < middle || found.push({ address, mask }) > MOST_DIFFERENCES))
          return undefined;
      }
    }
    return found;
  }

  private mayDiffer({ pages }: Snapshot, position: number): boolean {
    const { written, restored, bounds } = this;
    const isMemory = position * PAGE_BYTES >= bounds.middle && (position + 1) * PAGE_BYTES <= bounds.end;
    return !written || !isMemory || written[position] === 1 || restored?.pages[position] !== pages[position];
  }
}
