// `overscope coverage`
import { resolve } from 'node:path';
import {
  formatShare,
  groupCoverage,
  missesOf,
  totalsOf,
  wholeOf,
  type CoverageReport,
  type Grouping,
  type Tally,
  type Totals,
} from '../../shared/coverage.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { writeLcov } from '../engine/coverage/lcov.ts';
import { measureCoverage } from '../engine/coverage/measure.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import { DEFAULT_RUN_CYCLES, type CoverageOptions } from './options.ts';
import { note, percentage, print, printJson, printTable, reportProblems, shortPath } from './output.ts';
import { lastCycleOf, reportEnding, requireWritable, runTo, startSimulation } from './simulation.ts';

const MISSES_LISTED = 40;

function printMisses(report: CoverageReport, { by, all }: CoverageOptions): void {
  const misses = missesOf(wholeOf(report, by));
  for (const kind of ['branches', 'toggles']) {
    const own = misses.filter((miss) => miss.kind === kind);
    for (const { source, subject, verdict, instance, signal } of all ? own : own.slice(0, MISSES_LISTED)) {
      const place = source?.file
        ? `${[shortPath(source.file), source.line, source.column].filter(Boolean).join(':')}: `
        : '';
      print(
        `${place}${subject} ${verdict}${by === 'instance' && !signal ? ` in ${instance || report.top}` : ''}`,
      );
    }
    if (!all && own.length > MISSES_LISTED)
      print(`… and ${formatCount(own.length - MISSES_LISTED)} more, which --all lists`);
    if (own.length > 0) print('');
  }
}

function printSummary(report: CoverageReport, by: Grouping): void {
  const cells = (tally: Tally): string[] => [
    formatShare(tally).padStart(6),
    tally.total > 0 ? `${tally.covered}/${tally.total}` : '',
  ];
  const row = (name: string, { arms, bits }: Totals): string[] => [name, ...cells(arms), ...cells(bits)];
  const groups = [...groupCoverage(report, by)];
  const nameOf = (name: string): string => (by === 'file' ? name && shortPath(name) : name) || report.top;
  printTable([
    [by, '  arms', '', '  bits'],
    ...groups.map(([name, own]) => row(nameOf(name), totalsOf(own))),
    row('total', totalsOf(wholeOf(report, by))),
  ]);
}

function requireShare(what: string, tally: Tally, least: number | undefined): void {
  if (least === undefined || least === 0 || (tally.total > 0 && 100 * tally.covered >= least * tally.total))
    return;
  note(
    tally.total > 0
      ? `${what} coverage is ${formatShare(tally)}, below ${least}%.`
      : `${what} coverage has nothing to count, so it is not ${least}%.`,
  );
  process.exitCode = EXIT.checkFailed;
}

export async function coverage(files: string[], options: CoverageOptions): Promise<void> {
  const project = loadProject(files, options);
  const outputs = (
    [
      ['branches', options.output],
      ['toggles', options.toggles],
    ] as const
  ).flatMap(([kind, path]) => (path === undefined ? [] : { kind, path }));
  if (outputs.length === 2 && resolve(outputs[0].path) === resolve(outputs[1].path))
    throw new InputError('-o and --toggles need a file each', { file: outputs[0].path });
  for (const { path } of outputs) requireWritable(path);
  const signal = catchInterrupts();
  const simulation = await startSimulation(project, options, signal);
  const cycles = lastCycleOf(project, simulation) ?? simulation.stimulusCycles ?? DEFAULT_RUN_CYCLES;
  const measuring = { signal, onProgress: percentage('Measuring coverage') };
  let report: CoverageReport;
  if (options.overlay === undefined) {
    await runTo(simulation, cycles, signal);
    reportEnding(simulation);
    report = await measureCoverage(simulation, measuring);
  } else {
    const { coverFromFolder } = await import('../engine/overlay/target.ts');
    const covered = await coverFromFolder(
      options.overlay,
      { plan: simulation.plan, settings: project.run, cycles },
      measuring,
    );
    note(`The overlay's monitors took ${formatQuantity(covered.runs, 'run')}.`);
    report = covered;
  }
  reportProblems(report.warnings);

  if (options.json) {
    const groups = [...groupCoverage(report, options.by)].map(([name, own]) => ({ name, ...totalsOf(own) }));
    printJson({ ...report, groups });
  } else {
    printMisses(report, options);
    printSummary(report, options.by);
    note(`Measured over ${formatQuantity(report.cycles, 'cycle')}.`);
  }
  for (const { kind, path } of outputs) {
    await writeLcov(path, report, kind);
    note(`Wrote ${path}.`);
  }
  const { arms, bits } = totalsOf(wholeOf(report, options.by));
  requireShare('Branch', arms, options.min);
  requireShare('Toggle', bits, options.minToggles);
}
