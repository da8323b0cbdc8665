// `overscope run`
import { formatCount } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { matchSignals } from '../engine/netlist/names.ts';
import type { Netlist } from '../engine/netlist/netlist.ts';
import { exportRun } from '../engine/sim/export.ts';
import type { Simulation } from '../engine/sim/simulation.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_RUN_CYCLES, type RunOptions } from './options.ts';
import { hex, note, print, printTable, reportProblems } from './output.ts';
import { reportEnding, requireWritable, runTo, startSimulation, writeWaves } from './simulation.ts';

function checkExport({ vcd, signals, from, to }: RunOptions): void {
  if (vcd !== undefined) requireWritable(vcd);
  else if ((signals ?? from ?? to) !== undefined) {
    reportProblems([
      {
        severity: 'warning',
        message: '--signals, --from and --to shape the file of --vcd, which is not given',
      },
    ]);
  }
  if (from !== undefined && to !== undefined && from > to)
    throw new InputError(`--from ${from} is after --to ${to}`);
}

function outputsOf({ signals }: Netlist): string[] {
  return [...signals.values()]
    .filter(({ scope, direction }) => scope === '' && direction === 'output')
    .map(({ path }) => path);
}

/** The last cycle that the stimulus or the export speaks of. */
function impliedLimit({ stimulusCycles }: Simulation, { to }: RunOptions): number | undefined {
  return stimulusCycles === undefined ? to : Math.max(stimulusCycles, to ?? 0);
}

export async function run(files: string[], options: RunOptions): Promise<void> {
  const project = loadProject(files, options);
  checkExport(options);
  const signal = catchInterrupts();
  const simulation = await startSimulation(project, options, signal);
  const { netlist } = simulation;
  const printed = options.print ? matchSignals(netlist, options.print) : outputsOf(netlist);
  const signals = options.signals && matchSignals(netlist, options.signals);

  const limit = project.run.cycles ?? impliedLimit(simulation, options);
  await runTo(simulation, limit ?? DEFAULT_RUN_CYCLES, signal);
  const { cycle, ending } = simulation;
  const values = printed.map((name) => [name, hex(simulation.get(name))]);
  reportEnding(simulation);
  if (limit === undefined && !ending)
    note(`Stopped after ${formatCount(cycle)} cycles; --cycles sets another limit.`);

  const { vcd, from = 0, to = cycle } = options;
  if (vcd !== undefined) {
    if (from > cycle) throw new InputError(`--from ${from} is after the run's last cycle, ${cycle}`);
    if (to > cycle) note(`The run ends at cycle ${formatCount(cycle)}, so the file does too.`);
    await writeWaves(vcd, (onProgress) =>
      exportRun(simulation, vcd, { signals, from, to: Math.min(to, cycle), signal, onProgress }),
    );
  }

  if (options.json) print(JSON.stringify({ cycles: cycle, values: Object.fromEntries(values), ending }));
  else printTable([['cycle', String(cycle)], ...values]);
}
