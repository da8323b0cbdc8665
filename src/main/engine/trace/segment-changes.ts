// Turns captured segments into value changes, to export exactly what the trace buffer holds.
import { wordsFor, type Timebase } from '../../../shared/wave.ts';
import type { ChangeBlock } from '../wave/changes.ts';
import type { Segment } from './analyser.ts';

/** One block a segment. A sample starts with its cycle, and holds through any cycles that were not stored. */
export function* segmentChanges(
  segments: Iterable<Segment>,
  signals: readonly string[],
  { ticksPerCycle }: Timebase,
): Generator<ChangeBlock> {
  const latest: (bigint | undefined)[] = [];
  for (const segment of segments) {
    yield signals.map((signal, position) => {
      const [samples, width] = [segment.values.get(signal), segment.widths.get(signal)];
      if (!samples || !width) throw new Error(`${signal} was not captured`);
      const times: number[] = [];
      const words: number[] = [];
      samples.forEach((value, sample) => {
        if (value === latest[position]) return;
        latest[position] = value;
        times.push(segment.cycles[sample] * ticksPerCycle);
        for (let word = 0; word < wordsFor(width); word++) {
          words.push(Number(BigInt.asUintN(32, value >> BigInt(32 * word))));
        }
      });
      return { times: Float64Array.from(times), values: Uint32Array.from(words) };
    });
  }
}
