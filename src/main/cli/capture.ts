// `overscope capture`
import type { TriggerSearch } from '../../shared/capture.ts';
import { formatCount, formatQuantity, formatTicks } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { tracedBy, type Trigger } from '../../shared/project.ts';
import type { Timebase } from '../../shared/wave.ts';
import { WAVE_FORMATS, waveFormatOf } from '../../shared/wave-formats.ts';
import { matchSignals } from '../engine/netlist/names.ts';
import { buildAnalysers, type Capture, type Segment } from '../engine/trace/analyser.ts';
import { Arming } from '../engine/trace/arming.ts';
import { exportCapture } from '../engine/trace/export.ts';
import { searchRun } from '../engine/trace/search.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_CAPTURE_CYCLES, type CaptureOptions } from './options.ts';
import { hex, note, percentage, print, printJson, printTable, reportProblems } from './output.ts';
import {
  lastCycleOf,
  reportEnding,
  requireWritable,
  runTo,
  startSimulation,
  writeWaves,
} from './simulation.ts';
import { chooseTriggers, describeTerms, showingMistakes, underlined } from './triggers.ts';

function overridesOf(options: CaptureOptions): Partial<Trigger> {
  const { depth, pre, segments, signals, storeIf, storeStart, storeStop, storeEvery, storeOnChange } =
    options;
  const half = depth === undefined ? undefined : Math.floor(depth / 2);
  return {
    depth,
    pre: pre ?? half,
    segments,
    signals,
    storeIf,
    storeStart,
    storeStop,
    storeEvery,
    storeOnChange,
  };
}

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

export async function capture(files: string[], options: CaptureOptions): Promise<void> {
  const project = loadProject(files, options);
  const { vcd } = options;
  const triggers = chooseTriggers(project.triggers, options, overridesOf(options));
  const globsOf = (trigger: Trigger): string[] => {
    const globs = tracedBy(trigger, project.waves.rows);
    return globs.length > 0 ? globs : (triggers[0].signals ?? []);
  };
  if (globsOf(triggers[0]).length === 0)
    throw new InputError('there is nothing to trace; name signals with --signals GLOB,...');
  if (vcd !== undefined) requireWritable(vcd);

  const signal = catchInterrupts();
  const simulation = await startSimulation(project, options, signal);
  const settings = triggers.map((each) => ({
    ...each,
    signals: matchSignals(simulation.netlist, globsOf(each)),
  }));
  const analysers = showingMistakes(triggers, () => buildAnalysers(simulation, settings));
  reportProblems(analysers.warnings.map((warning) => underlined(triggers, warning)));

  const arming = new Arming(simulation, analysers);
  await runTo(simulation, lastCycleOf(project, simulation) ?? DEFAULT_CAPTURE_CYCLES, signal, arming);
  const { captures, status } = arming;
  const { cycle, ending } = simulation;
  const complete = status.state === 'complete';
  const paused = status.analysers.some(({ pauses }) => pauses > 0);
  reportEnding(simulation);
  const advice = ending || paused ? '' : '; --cycles sets another limit';
  if (paused) note(`The trigger paused the run in cycle ${formatCount(cycle)}.`);
  let search: TriggerSearch | undefined;
  if (status.state === 'waiting') {
    note(`The trigger never fired in ${formatQuantity(cycle, 'cycle')}${advice}.`);
    search = await searchRun(simulation, triggers, {
      limit: 0,
      signal,
      onProgress: percentage('Counting its terms'),
    });
    describeTerms(search).forEach((line) => note(line));
    process.exitCode = EXIT.checkFailed;
  } else if (!complete) {
    note(`The run ended at cycle ${formatCount(cycle)}, before the capture was full${advice}.`);
  }

  for (const [position, each] of captures.entries()) {
    if (vcd === undefined || each.segments.length === 0) continue;
    const file = fileFor(vcd, captures, position);
    await writeWaves(file, (onProgress) => exportCapture(simulation, each, file, { signal, onProgress }));
  }
  const [first, ...others] = captures;
  if (options.json) {
    const more = others.map((each) => ({ name: each.name, ...captureJson(each) }));
    return printJson({
      ...captureJson(first),
      complete,
      ending,
      paused: paused || undefined,
      search,
      others: more.length > 0 ? more : undefined,
    });
  }
  for (const each of captures) {
    if (others.length > 0) print(`${each.name}:${each.segments.length === 0 ? ' never fired' : ''}`);
    printCapture(each, simulation.timebase, vcd === undefined);
  }
}
