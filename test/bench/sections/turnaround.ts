// How long an engineer waits for the first cycle after an edit, and on reopening, against Verilator's build.
import { appendFileSync, copyFileSync, mkdtempSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { startRun } from '../../../src/main/engine/stimulus/start.ts';
import { packageRoot } from '../../../src/main/engine/system/locations.ts';
import { writeProject } from '../../../src/main/project/file.ts';
import { buildPeer } from '../peers/build.ts';
import { run, secondsFor } from '../processes.ts';
import { figure, median, paragraphs, progress, table, verdict } from '../report.ts';
import type { Subject } from '../subject.ts';

const EDIT_TARGET = 1 / 3;
const REOPEN_TARGET = 1 / 10;
/** Loading reports one of these only when the cache has missed. */
const UNCACHED_STAGES = ['Elaborating', 'Reading the netlist'];

/** In seconds. */
export interface Turnaround {
  design: string;
  verilatorBuild: number;
  /** In the folder of the first build, where Verilator's own library is already compiled. */
  verilatorRebuild: number;
  editInApp: number;
  editOnCommandLine: number;
  reopen: number;
}

/** The same design with its first source copied into `folder`, where it may be edited. */
function editable(subject: Subject, folder: string): Subject {
  const { design } = subject.project;
  const [first, ...others] = design.sources;
  const copy = join(folder, basename(first));
  copyFileSync(first, copy);
  const includeDirs = [dirname(first), ...design.includeDirs, subject.folder];
  return {
    ...subject,
    project: { ...subject.project, design: { ...design, sources: [copy, ...others], includeDirs } },
  };
}

/** V8 reuses machine code for equal WebAssembly, so each build has slower clocks, which are constants in it. */
async function buildInApp({ project, clocks, outputs }: Subject, slowdown: number): Promise<void> {
  const slower = clocks.flatMap(({ name, period, pin }) => (pin ? { name, period: period * slowdown } : []));
  const stages: string[] = [];
  const setup = { ...project, run: { ...project.run, clocks: slower } };
  const simulation = await startRun(setup, { onStage: (stage) => stages.push(stage) });
  simulation.step();
  for (const { path } of outputs.slice(0, 1)) simulation.get(path);
  if (!stages.some((stage) => UNCACHED_STAGES.includes(stage)))
    throw new Error('an edit was served from the cache');
}

export async function measureTurnaround(
  original: Subject,
  scratch: string,
  rounds: number,
): Promise<Turnaround> {
  const design = original.name;
  const folder = mkdtempSync(join(scratch, 'edit-'));
  const subject = editable(original, folder);
  const projectFile = join(folder, 'edited.overscope');
  await writeProject(projectFile, subject.project);
  // A blank line is an edit in every format.
  const edit = (): void => appendFileSync(subject.project.design.sources[0], '\n');
  const verilate = (): Promise<unknown> => buildPeer('verilator', subject, join(folder, 'verilator'));
  const commandLine = (): Promise<void> =>
    run(process.execPath, [join(packageRoot(), 'bin/overscope.js'), 'run', projectFile, '--cycles', '1']);

  progress(`${design}: timing Verilator's build`);
  const verilatorBuild = await secondsFor(verilate);
  edit();
  const verilatorRebuild = await secondsFor(verilate);

  await buildInApp(subject, 2);
  const [inApp, cold, reopened]: number[][] = [[], [], []];
  for (let round = 1; round <= rounds; round++) {
    progress(`${design}: edit ${round} of ${rounds}`);
    edit();
    inApp.push(await secondsFor(() => buildInApp(subject, 2 + round)));
    edit();
    cold.push(await secondsFor(commandLine));
    reopened.push(await secondsFor(commandLine));
  }
  const [editInApp, editOnCommandLine, reopen] = [inApp, cold, reopened].map(median);
  return { design, verilatorBuild, verilatorRebuild, editInApp, editOnCommandLine, reopen };
}

export function describeTurnarounds(results: Turnaround[]): string {
  const rows = results.map((result) => [
    result.design,
    ...[result.verilatorBuild, result.verilatorRebuild].map((seconds) => `${figure(seconds)} s`),
    ...[result.editInApp, result.editOnCommandLine, result.reopen].map(
      (seconds) => `${figure(seconds)} s (${(seconds / result.verilatorBuild).toFixed(2)})`,
    ),
  ]);
  const judge = (what: 'editInApp' | 'editOnCommandLine' | 'reopen', target: number): string => {
    const worst = Math.max(...results.map((result) => result[what] / result.verilatorBuild));
    return `${worst.toFixed(2)} (at most ${target.toFixed(2)}: ${verdict(worst <= target)})`;
  };
  return paragraphs(
    '### Time to the first cycle',
    table(
      ['Design', 'Verilator build', 'Verilator rebuild', 'Edit, in the app', 'Edit, command line', 'Reopen'],
      rows,
    ),
    [
      "Brackets hold the share of Verilator's build. The worst shares:\n",
      `- An edit in the app: ${judge('editInApp', EDIT_TARGET)}.`,
      `- An edit, from a cold command line: ${judge('editOnCommandLine', EDIT_TARGET)}.`,
      `- Reopening: ${judge('reopen', REOPEN_TARGET)}.`,
    ].join('\n'),
  );
}
