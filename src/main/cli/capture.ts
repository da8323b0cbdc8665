// `overscope capture`
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { signalsIn, stimulusKind, triggerSchema, type Project, type Trigger } from '../../shared/project.ts';
import { DERIVED } from '../../shared/wave.ts';
import { matchSignals } from '../engine/netlist/names.ts';
import type { Netlist } from '../engine/netlist/netlist.ts';
import { Observer } from '../engine/netlist/observer.ts';
import { exportRun } from '../engine/sim/export.ts';
import type { Simulation } from '../engine/sim/simulation.ts';
import { buildAnalyser, type Segment } from '../engine/trace/analyser.ts';
import { segmentChanges } from '../engine/trace/segment-changes.ts';
import { compileCondition } from '../engine/trigger/compile.ts';
import { writeVcd } from '../engine/wave/vcd/writer.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_CAPTURE_CYCLES, type CaptureOptions } from './options.ts';
import { hex, note, print, printTable } from './output.ts';
import { reportEnding, requireWritable, runTo, startSimulation, writeWaves } from './simulation.ts';

function chooseTrigger({ triggers }: Project, { trigger: asked, depth, pre }: CaptureOptions): Trigger {
  const stored = triggers.find(({ name }) => asked === undefined || name === asked);
  if (!stored && asked === undefined)
    throw new InputError('there is no trigger; give one with --trigger EXPR');
  const trigger = stored ?? triggerSchema.parse({ name: '--trigger', condition: asked });
  const resized = depth === undefined ? trigger : { ...trigger, depth, pre: Math.floor(depth / 2) };
  return { ...resized, pre: pre ?? resized.pre };
}

/** A mistake is shown under the expression, since it has no file to point into. */
function checkExpression(netlist: Netlist, origin: string, text: string): void {
  try {
    compileCondition(new Observer(netlist), text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map(({ severity, message, line = 1, column = 1, length = 1 }) => {
        const underline = ' '.repeat(column - 1) + '^'.repeat(Math.max(1, length));
        return {
          severity,
          message: `in ${origin}: ${message}\n  ${text.split('\n')[line - 1]}\n  ${underline}`,
        };
      }),
    );
  }
}

function exportSegments(
  simulation: Simulation,
  segments: Segment[],
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const { netlist, timebase } = simulation;
  const signals = [...segments[0].values.keys()];
  const triggers = segments.map(({ trigger }) => trigger);
  const cycles = segments.flatMap((segment) => segment.cycles);
  const [from, to] = [cycles[0], cycles[cycles.length - 1]];
  const ticks = (cycle: number): number => cycle * timebase.ticksPerCycle;
  return writeWaves(file, (onProgress) => {
    // Without gaps, a replay holds the same cycles and also what happens within them, such as clock edges.
    if (to - from + 1 === cycles.length) {
      return exportRun(simulation, file, { signals, from, to, triggers, signal, onProgress });
    }
    return writeVcd(
      file,
      {
        netlist,
        timebase,
        signals,
        record: (names) => segmentChanges(segments, names, timebase),
        end: ticks(to + 1) - 1,
        triggers: triggers.map(ticks),
      },
      { signal },
    );
  });
}

function segmentJson({ trigger, cycles, values }: Segment): object {
  return {
    trigger,
    cycles,
    values: Object.fromEntries([...values].map(([name, all]) => [name, all.map(hex)])),
  };
}

function printSegment({ trigger, cycles, values }: Segment, withSamples: boolean): void {
  const range = `${cycles[0]} to ${cycles[cycles.length - 1]}`;
  print(`Triggered at cycle ${trigger}: ${formatQuantity(cycles.length, 'sample')}, of cycles ${range}`);
  if (!withSamples) return;
  const columns = [...values.values()];
  printTable([
    ['', 'cycle', ...values.keys()],
    ...cycles.map((cycle, sample) => [
      cycle === trigger ? '>' : '',
      String(cycle),
      ...columns.map((all) => hex(all[sample])),
    ]),
  ]);
}

export async function capture(files: string[], options: CaptureOptions): Promise<void> {
  const project = loadProject(files, options);
  const { vcd, storeIf } = options;
  const trigger = chooseTrigger(project, options);
  const globs =
    options.signals ?? signalsIn(project.waves.rows).filter((signal) => !signal.startsWith(DERIVED));
  if (globs.length === 0)
    throw new InputError('there is nothing to trace; name signals with --signals GLOB,...');
  if (vcd !== undefined) requireWritable(vcd);

  const signal = catchInterrupts();
  const simulation = await startSimulation(project, options, signal);
  const { netlist } = simulation;
  checkExpression(netlist, 'the trigger', trigger.condition);
  if (storeIf !== undefined) checkExpression(netlist, '--store-if', storeIf);
  const signals = matchSignals(netlist, globs);
  const analyser = buildAnalyser(netlist, { ...trigger, signals, storeIf, segments: options.segments });

  // A table's last row holds, but a dump or a testbench is over when it ends.
  const isTable = stimulusKind(project.run.stimulus ?? '') === 'table';
  const recordedCycles = isTable ? undefined : simulation.stimulusCycles;
  const state = simulation.attach(analyser.observer);
  await runTo(simulation, project.run.cycles ?? recordedCycles ?? DEFAULT_CAPTURE_CYCLES, signal);
  const segments = analyser.segments(state);
  const complete = analyser.status(state).state === 'complete';
  const { cycle, ending } = simulation;
  reportEnding(simulation);
  const advice = ending ? '' : '; --cycles sets another limit';
  if (segments.length === 0) {
    note(`The trigger never fired in ${formatQuantity(cycle, 'cycle')}${advice}.`);
    process.exitCode = EXIT.checkFailed;
  } else {
    if (!complete)
      note(`The run ended at cycle ${formatCount(cycle)}, before the capture was full${advice}.`);
    if (vcd !== undefined) await exportSegments(simulation, segments, vcd, signal);
  }

  if (options.json) print(JSON.stringify({ segments: segments.map(segmentJson), complete, ending }));
  else for (const segment of segments) printSegment(segment, vcd === undefined);
}
