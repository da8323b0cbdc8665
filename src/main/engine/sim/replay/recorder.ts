// An observer that lists the changes of some signals.
//
// Time is divided into buckets of 2^n ticks, and a signal gets at most one entry a bucket, so a view of
// millions of cycles costs no more memory than one of a thousand. An entry is a 64-bit stamp and then the
// value. The stamp is the time of the last change; its top bit is set if there were several.
import { bytesFor } from '../../compile/layout.ts';
import { Observer } from '../../netlist/observer.ts';
import type { CompiledDesign } from '../program/design.ts';
import { compileObserver, type ObserverCode } from '../program/observer.ts';
import { channelNode } from './channels.ts';
import { extremesNode } from './extremes.ts';

/** The numbers are addresses. */
export interface Recorder {
  code: ObserverCode;
  /** A byte that holds n. */
  bucketBits: number;
  /** 32 bits: samples since the entries were last taken out. It pauses the run before any list can overflow. */
  samples: number;
  signals: { width: number; count: number; entries: number; stride: number }[];
}

export const STAMP_BITS = 64;
const BUFFER_BYTES = 2 ** 25;
const [FEWEST_ENTRIES, MOST_ENTRIES] = [16, 16_384];

export function buildRecorder(design: CompiledDesign, names: readonly string[]): Recorder {
  const observer = new Observer(design.netlist);
  const channels = names.map((name) => channelNode(observer, name));
  const widths = channels.map(({ node, ordering }) => observer.width(node) * (ordering ? 3 : 1));
  const strides = widths.map((width) => bytesFor(STAMP_BITS + width));
  const fitting = Math.floor(BUFFER_BYTES / strides.reduce((sum, stride) => sum + stride, 1));
  const capacity = Math.max(FEWEST_ENTRIES, Math.min(MOST_ENTRIES, fitting));

  const one = observer.constant(32, 1);
  const [bucketBits, samples, first] = [
    observer.register(6),
    observer.register(32),
    observer.register(1, 1n),
  ];
  first.next = observer.constant(1, 0);
  samples.next = observer.add(samples.stored, one);
  observer.pause = observer.not(observer.compare('less', samples.next, observer.constant(32, capacity - 1)));
  const now = observer.slice(observer.time, 0, STAMP_BITS - 1);

  const counts = channels.map(({ node, ordering }, signal) => {
    const width = observer.width(node);
    const [last, count, stamp] = [
      observer.register(width),
      observer.register(32),
      observer.register(STAMP_BITS),
    ];
    const countRegister = observer.registers.indexOf(count, -2);
    const changed = observer.or(first.stored, observer.not(observer.equal(node, last.stored)));
    const elapsed = observer.xor(now, observer.slice(stamp.stored, 0, STAMP_BITS - 1));
    const sameBucket = observer.equals(observer.shift('shiftRight', elapsed, bucketBits.stored), 0);
    const merges = observer.and(sameBucket, observer.any(count.stored));
    const several = observer.and(
      merges,
      observer.or(observer.any(elapsed), observer.slice(stamp.stored, STAMP_BITS - 1, 1)),
    );
    const newStamp = observer.concat([now, several]);
    const entry = observer.subtract(count.stored, observer.resize(merges, 32));
    const recorded = ordering
      ? extremesNode(observer, ordering, {
          value: node,
          old: last.stored,
          changed,
          merges,
          lasted: observer.any(elapsed),
        })
      : node;
    observer.write(
      observer.memory(STAMP_BITS + widths[signal], capacity),
      changed,
      entry,
      observer.concat([newStamp, recorded]),
    );
    last.next = observer.mux(changed, node, last.stored);
    stamp.next = observer.mux(changed, newStamp, stamp.stored);
    count.next = observer.mux(changed, observer.add(entry, one), count.stored);
    return countRegister;
  });

  const code = compileObserver(design, observer, 'instant');
  return {
    code,
    bucketBits: code.registers[0].address,
    samples: code.registers[1].address,
    signals: widths.map((width, signal) => ({
      width,
      count: code.registers[counts[signal]].address,
      entries: code.memories[signal].address,
      stride: strides[signal],
    })),
  };
}
