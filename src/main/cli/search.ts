// `overscope search`
import type { TriggerSearch } from '../../shared/capture.ts';
import { formatCount, formatQuantity, formatTicks } from '../../shared/format.ts';
import type { Timebase } from '../../shared/wave.ts';
import { searchDump, searchRun, subjectOf } from '../engine/trace/search.ts';
import { buildSurvey } from '../engine/trace/survey.ts';
import type { Subject } from '../engine/trace/sampling.ts';
import { openDump } from '../engine/wave/dump/open.ts';
import { openFiles } from '../project/open.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_RUN_CYCLES, type SearchOptions } from './options.ts';
import { note, percentage, printJson, printTable, reportProblems } from './output.ts';
import { lastCycleOf, reportEnding, runTo, startSimulation } from './simulation.ts';
import { chooseTriggers, describeTerms, showingMistakes, underlined } from './triggers.ts';

function printHits({ hits }: TriggerSearch, timebase: Timebase): void {
  const rows = hits.map(({ kind, time, cycle }) => [
    ...(cycle === undefined ? [] : [String(cycle)]),
    formatTicks(time, timebase),
    kind === 'mark' ? kind : '',
  ]);
  if (rows.length > 0) printTable([[...(timebase.clockless ? [] : ['cycle']), 'time'], ...rows]);
}

export async function search(files: string[], options: SearchOptions): Promise<void> {
  const { waveform, triggers: stored } = openFiles(files).project;
  const triggers = chooseTriggers(stored, options);
  const signal = catchInterrupts();
  const work = { limit: options.limit, signal, onProgress: percentage('Searching') };
  /** Before the long part. */
  const check = (subject: Subject): Timebase => {
    const { warnings } = showingMistakes(triggers, () => buildSurvey(subject, triggers, 0));
    reportProblems(warnings.map((warning) => underlined(triggers, warning)));
    return subject.timebase;
  };

  let found: TriggerSearch;
  let timebase: Timebase;
  if (waveform === undefined) {
    const project = loadProject(files, options);
    const simulation = await startSimulation(project, options, signal);
    timebase = check(simulation);
    await runTo(
      simulation,
      lastCycleOf(project, simulation) ?? simulation.stimulusCycles ?? DEFAULT_RUN_CYCLES,
      signal,
    );
    reportEnding(simulation);
    found = await searchRun(simulation, triggers, work);
  } else {
    const dump = await openDump(waveform, { signal, onProgress: percentage(`Reading ${files[0]}`) });
    reportProblems(dump.warnings);
    timebase = check(subjectOf(dump));
    found = await searchDump(dump, triggers, work);
  }

  const { hits, triggers: fired, marks, samples } = found;
  if (options.json) printJson(found);
  else printHits(found, timebase);
  const marked = marks > 0 ? ` and ${formatQuantity(marks, 'mark')}` : '';
  const listed =
    hits.length < fired + marks ? `; --limit lists more than the first ${formatCount(hits.length)}` : '';
  note(`${formatQuantity(fired, 'hit')}${marked} in ${formatQuantity(samples, 'sample')}${listed}.`);
  if (fired === 0 || options.terms) describeTerms(found).forEach((line) => note(line));
  if (fired + marks === 0) process.exitCode = EXIT.checkFailed;
}
