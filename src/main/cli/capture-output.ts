// Shows captures as tables or as JSON, and writes them to waveform files.
import { formatQuantity, formatTicks } from '../../shared/format.ts';
import type { Timebase } from '../../shared/wave.ts';
import { WAVE_FORMATS, waveFormatOf } from '../../shared/wave-formats.ts';
import type { Capture, Segment } from '../engine/trace/analyser.ts';
import { exportCapture } from '../engine/trace/export.ts';
import type { Subject } from '../engine/trace/sampling.ts';
import type { CaptureOptions } from './options.ts';
import { hex, print, printJson, printTable } from './output.ts';
import { writeWaves } from './simulation.ts';

/** `out.vcd` for the first analyser, and `out.NAME.vcd` for each other. Names that come out alike are numbered. */
function fileFor(file: string, captures: Capture[], position: number): string {
  const format = waveFormatOf(file);
  const stem = file.length - (format ? WAVE_FORMATS[format].extension.length : 0);
  if (position === 0) return file;
  const names = captures.slice(1, position + 1).map(({ name }) => name.replace(/[^\p{L}\p{N}]+/gu, '-'));
  const name = names[position - 1];
  const { length: alike } = names.filter((each) => each.toLowerCase() === name.toLowerCase());
  return `${file.slice(0, stem)}.${name}${alike > 1 ? `.${alike}` : ''}${file.slice(stem)}`;
}

function captureJson({ segments, marks, isClocked }: Capture): object {
  return {
    segments: segments.map(({ stamps, position, values }) => ({
      trigger: stamps[position].cycle,
      cycles: stamps.map(({ cycle }) => cycle),
      ...(isClocked && { times: stamps.map(({ to }) => to), position }),
      values: Object.fromEntries([...values].map(([name, all]) => [name, all.map(hex)])),
    })),
    marks: marks.length > 0 ? marks.map(({ cycle }) => cycle) : undefined,
  };
}

function printSamples(
  { stamps, position, values }: Segment,
  { marks, isClocked }: Capture,
  timebase: Timebase,
): void {
  const marked = new Set(marks.map(({ from }) => from));
  const columns = [...values.values()];
  const rows = stamps.flatMap(({ cycle, from, to }, sample) => [
    ...(sample > 0 && stamps[sample - 1].to !== from ? [['', '...']] : []),
    [
      sample === position ? '>' : marked.has(from) ? '*' : '',
      String(cycle),
      ...(isClocked ? [formatTicks(to, timebase)] : []),
      ...columns.map((all) => hex(all[sample])),
    ],
  ]);
  printTable([['', 'cycle', ...(isClocked ? ['time'] : []), ...values.keys()], ...rows]);
}

function printCapture(capture: Capture, timebase: Timebase, withSamples: boolean): void {
  for (const segment of capture.segments) {
    const { stamps, position } = segment;
    const range = `${stamps[0].cycle} to ${stamps[stamps.length - 1].cycle}`;
    print(
      `Triggered at cycle ${stamps[position].cycle}: ${formatQuantity(stamps.length, 'sample')}, of cycles ${range}`,
    );
    if (withSamples) printSamples(segment, capture, timebase);
  }
  const { marks } = capture;
  if (marks.length > 0)
    print(`${formatQuantity(marks.length, 'mark')}, the last in cycle ${marks[marks.length - 1].cycle}`);
}

/** `fields` are for the JSON. */
export async function showCaptures(
  subject: Omit<Subject, 'clocks'>,
  captures: Capture[],
  fields: object,
  { vcd, json }: CaptureOptions,
  signal: AbortSignal,
): Promise<void> {
  for (const [position, each] of captures.entries()) {
    if (vcd === undefined || each.segments.length === 0) continue;
    const file = fileFor(vcd, captures, position);
    await writeWaves(file, (onProgress) => exportCapture(subject, each, file, { signal, onProgress }));
  }
  const [first, ...others] = captures;
  if (json) {
    const more = others.map((each) => ({ name: each.name, ...captureJson(each) }));
    return printJson({ ...captureJson(first), ...fields, others: more.length > 0 ? more : undefined });
  }
  for (const each of captures) {
    if (others.length > 0) print(`${each.name}:${each.segments.length === 0 ? ' never fired' : ''}`);
    printCapture(each, subject.timebase, vcd === undefined);
  }
}
