// From the rows of a controller's trace RAM to segments, and from those to a capture like any other.
import type { Timebase } from '../../../shared/wave.ts';
import type { Capture } from '../trace/analyser.ts';
import type { ControllerShape, Window } from './controller.ts';
import type { Status } from './frames.ts';

export interface RawSegment {
  /** Counted from power-up. */
  cycles: number[];
  /** Which sample is the trigger's. */
  position: number;
  words: bigint[];
}

export interface Layout extends ControllerShape, Window {
  /** Registers between the design and the controller, which make each sample this many cycles late. */
  latency?: number;
}

/** The low bits of a row: it is a trigger's; its ring had been filled before it. */
const [FIRED, WRAPPED, FLAG_BITS] = [1n, 2n, 2];

export const startedSegments = (
  { full, triggered, position }: Status,
  { depth, segments }: Window,
): number => (full ? segments : Math.min(segments, Math.floor(position / depth) + Number(triggered)));

/** `rows` are those of the segments that have triggered. Undefined if they are not what a controller writes. */
export function segmentsOf(rows: bigint[], status: Status, layout: Layout): RawSegment[] | undefined {
  const { depth, pre, stampBits, latency = 0 } = layout;
  const segments: RawSegment[] = [];
  let edges = 0n;
  // The counter may have gone round since the sample before.
  const cycleOf = (row: bigint): number => {
    edges += BigInt.asUintN(stampBits - FLAG_BITS, (row >> BigInt(FLAG_BITS)) - edges);
    return Number(edges) - 1 - latency;
  };
  for (let base = 0; base < rows.length; base += depth) {
    const ring = rows.slice(base, base + depth);
    // Only rows after the trigger's can be left from an earlier capture.
    const slot = ring.findIndex((row) => (row & FIRED) !== 0n);
    if (slot < 0) return undefined;
    const position = ring[slot] & WRAPPED ? pre : Math.min(pre, slot);
    const isOpen = !status.full && status.position < base + depth;
    const rest = isOpen ? (status.position - base - slot + depth) % depth : depth - pre;
    const kept = Array.from(
      { length: position + rest },
      (_, sample) => ring[(slot - position + sample + depth) % depth],
    );
    segments.push({
      cycles: kept.map(cycleOf),
      position,
      words: kept.map((row) => row >> BigInt(stampBits)),
    });
  }
  return segments;
}

/** What there would have been, had the board stopped after a cycle. */
export function upTo(segments: RawSegment[], lastCycle: number): RawSegment[] {
  return segments.flatMap(({ cycles, position, words }) => {
    const kept = cycles.filter((cycle) => cycle <= lastCycle);
    return kept.length > position ? { cycles: kept, position, words: words.slice(0, kept.length) } : [];
  });
}

export interface Probes {
  /** By signal, in bits. */
  widths: ReadonlyMap<string, number>;
  /** In the order of `widths`. */
  valuesOf(word: bigint): bigint[];
}

export function captureOf(
  name: string,
  segments: RawSegment[],
  probes: Probes,
  { ticksPerCycle }: Pick<Timebase, 'ticksPerCycle'>,
): Capture {
  const { widths } = probes;
  const timeOf = (cycle: number): bigint => BigInt(cycle) * BigInt(ticksPerCycle);
  return {
    name,
    widths,
    isClocked: false,
    marks: [],
    segments: segments.map(({ cycles, position, words }) => {
      const samples = words.map((word) => probes.valuesOf(word));
      return {
        stamps: cycles.map((cycle) => ({ cycle, from: timeOf(cycle), to: timeOf(cycle + 1) })),
        position,
        values: new Map(
          [...widths.keys()].map((signal, column) => [signal, samples.map((row) => row[column])]),
        ),
      };
    }),
  };
}
