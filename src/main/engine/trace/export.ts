// Writes what a trace buffer holds to a waveform file, with its triggers, marks and gaps beside the signals.
import { wordsFor, type Time } from '../../../shared/wave.ts';
import type { ChangeBlock } from '../wave/changes.ts';
import type { Work } from '../wave/source.ts';
import { writeVcd } from '../wave/vcd/writer.ts';
import type { Written } from '../wave/write/file.ts';
import type { Capture } from './analyser.ts';
import { edgesOf, layoutOf, triggersOf } from './layout.ts';
import type { Subject } from './sampling.ts';

/** One block a segment. A sample starts with its period, and holds through any gap after it. */
function* changesOf({ segments, widths }: Capture, signals: readonly string[]): Generator<ChangeBlock> {
  const latest: (bigint | undefined)[] = [];
  for (const { values, stamps } of segments) {
    yield signals.map((signal, position) => {
      const [samples, width] = [values.get(signal), widths.get(signal)];
      if (!samples || !width) throw new Error(`${signal} was not captured`);
      const times: number[] = [];
      const words: number[] = [];
      samples.forEach((value, sample) => {
        if (value === latest[position]) return;
        latest[position] = value;
        times.push(Number(stamps[sample].from));
        for (let word = 0; word < wordsFor(width); word++) {
          words.push(Number(BigInt.asUintN(32, value >> BigInt(32 * word))));
        }
      });
      return { times: Float64Array.from(times), values: Uint32Array.from(words) };
    });
  }
}

/** The capture must have triggered. Without gaps, a replay has the same cycles and also what happens within them. */
export function exportCapture(
  run: Omit<Subject, 'clocks'>,
  capture: Capture,
  path: string,
  { signal, onProgress }: Work = {},
): Promise<Written> {
  const { netlist, timebase, history } = run;
  const { stored, triggers } = layoutOf(capture);
  const [start, end] = [stored[0], stored[stored.length - 1]];
  const isWhole = stored.length === 2 && !capture.isClocked;
  const marker = (name: string, edges: Time[]): { name: string; edges: number[] } => ({
    name,
    edges: edges.map(Number),
  });
  const markers = [
    marker('trigger', edgesOf(triggersOf(capture))),
    marker('mark', edgesOf(capture.marks.filter(({ from }) => from >= start && from < end))),
    marker('gap', stored.slice(1, -1)),
  ];
  return writeVcd(
    path,
    {
      netlist,
      timebase,
      signals: [...capture.widths.keys()],
      record: (names) =>
        history && isWhole
          ? history.replay(history.job(names, Number(start), Number(end)))
          : changesOf(capture, names),
      end: Number(end) - 1,
      triggers: triggers.map(Number),
      markers: markers.filter(({ edges }) => edges.length > 0),
    },
    { signal, onProgress: (time) => onProgress?.((time - Number(start)) / Number(end - start)) },
  );
}
