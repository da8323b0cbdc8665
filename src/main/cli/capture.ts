// `overscope capture`
import type { TriggerSearch } from '../../shared/capture.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { tracedBy, type Project, type Trigger } from '../../shared/project.ts';
import { matchSignals } from '../engine/netlist/names.ts';
import { buildAnalysers } from '../engine/trace/analyser.ts';
import { Arming } from '../engine/trace/arming.ts';
import { searchRun } from '../engine/trace/search.ts';
import { showCaptures } from './capture-output.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_CAPTURE_CYCLES } from './options.ts';
import { note, percentage, reportProblems, showStage } from './output.ts';
import type { TurnOptions } from './overlay-options.ts';
import { lastCycleOf, reportEnding, requireWritable, runTo, startSimulation } from './simulation.ts';
import {
  chooseTriggers,
  describeTerms,
  overridesOf,
  showingMistakes,
  underlined,
  withTexts,
  type ChosenTrigger,
} from './triggers.ts';

const BOARD_OPTIONS = ['wait', 'again'] as const;
const OVERLAY_OPTIONS = ['priority', 'method', 'baud', 'port', ...BOARD_OPTIONS] as const;
const MORE_CYCLES = '; --cycles sets another limit';

function reportShortfall(hasFired: boolean, cycle: number | undefined, advice: string): void {
  const [end, span] =
    cycle === undefined
      ? ['The wait ended', 'the time given']
      : [`The run ended at cycle ${formatCount(cycle)}`, formatQuantity(cycle, 'cycle')];
  if (hasFired) return note(`${end}, before the capture was full${advice}.`);
  note(`The trigger never fired in ${span}${advice}.`);
  process.exitCode = EXIT.checkFailed;
}

async function captureThrough(
  folder: string,
  project: Project,
  triggers: ChosenTrigger[],
  globs: string[],
  options: TurnOptions,
): Promise<void> {
  const [{ openTarget }, { describeTurn, fitted, reportBlocked, turnRequest }] = await Promise.all([
    import('../engine/overlay/target.ts'),
    import('./overlay-turn.ts'),
  ]);
  const [asked, other] = triggers;
  if (other)
    throw new InputError(`an overlay holds one trigger at a time, so "${other.name}" cannot be armed too`);
  const stray = BOARD_OPTIONS.find((name) => options[name] !== undefined);
  if (stray && options.port === undefined) throw new InputError(`--${stray} goes with --port`);
  const target = openTarget(folder);
  const trigger = fitted(asked, options, target);
  const { port, baud, wait: seconds, again } = options;
  const signal = catchInterrupts();
  const simulation = await startSimulation(project, options, signal);
  const run = {
    plan: simulation.plan,
    settings: project.run,
    cycles: lastCycleOf(project, simulation) ?? DEFAULT_CAPTURE_CYCLES,
    signal,
  };
  const { report, capture, complete, cycle, ...subject } = await target
    .capture(
      { ...turnRequest(globs, options, trigger), trigger },
      {
        ...run,
        ...{ port, baud, seconds, again },
        onProgress: showStage,
        onTurn(turn, files) {
          reportBlocked(turn, triggers);
          describeTurn(turn).forEach((line) => note(line));
          for (const file of files)
            note(`Wrote ${file}. Load it on the board, unless the board has it already.`);
        },
      },
    )
    .catch((error: unknown) => {
      throw withTexts(triggers, error);
    });
  if (!complete)
    reportShortfall(
      capture.segments.length > 0,
      cycle,
      cycle === undefined ? '; --wait sets another limit' : MORE_CYCLES,
    );
  await showCaptures(subject, [capture], { complete, overlay: report }, options, signal);
}

export async function capture(files: string[], options: TurnOptions): Promise<void> {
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
  if (options.overlay !== undefined)
    return captureThrough(options.overlay, project, triggers, globsOf(triggers[0]), options);
  const stray = OVERLAY_OPTIONS.find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`--${stray} goes with --overlay`);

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
  const advice = ending || paused ? '' : MORE_CYCLES;
  if (paused) note(`The trigger paused the run in cycle ${formatCount(cycle)}.`);
  if (!complete) reportShortfall(status.state !== 'waiting', cycle, advice);
  let search: TriggerSearch | undefined;
  if (status.state === 'waiting') {
    search = await searchRun(simulation, triggers, {
      limit: 0,
      signal,
      onProgress: percentage('Counting its terms'),
    });
    describeTerms(search).forEach((line) => note(line));
  }
  await showCaptures(
    simulation,
    captures,
    { complete, ending, paused: paused || undefined, search },
    options,
    signal,
  );
}
