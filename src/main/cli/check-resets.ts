// `overscope check-resets`
import { formatQuantity } from '../../shared/format.ts';
import { formatProblem } from '../../shared/problem.ts';
import { checkResets } from '../engine/reset/check.ts';
import { planProject } from '../engine/stimulus/start.ts';
import { loadProject } from './design.ts';
import { EXIT } from './exit.ts';
import { catchInterrupts } from './interrupt.ts';
import type { CheckResetsOptions } from './options.ts';
import { print, reportProblems, shortPath, showStage } from './output.ts';

export async function checkResetsCommand(files: string[], options: CheckResetsOptions): Promise<void> {
  const project = loadProject(files, options);
  const signal = catchInterrupts();
  const plan = await planProject(project, { signal, onStage: showStage });
  reportProblems(plan.warnings);
  const { cycles, trials, distrustInitial } = options;
  const onProgress = (fraction: number): void => showStage('Checking resets', fraction);
  const { warnings, ...report } = await checkResets(plan, project.run, {
    cycles,
    trials,
    distrustInitial,
    signal,
    onProgress,
  });
  reportProblems(warnings);

  const { missing } = report;
  if (missing.length > 0) process.exitCode = EXIT.checkFailed;
  if (options.json) return print(JSON.stringify(report));
  for (const { signal: name, kind, source, output, cycle } of missing) {
    const message = `the ${kind} "${name}" is unknown after reset, and affects "${output}" in cycle ${cycle}`;
    print(
      formatProblem({ ...source, file: source?.file && shortPath(source.file), severity: 'error', message }),
    );
  }
  const found = missing.length > 0 ? formatQuantity(missing.length, 'missing reset') : 'No missing reset';
  print(
    `${found} found in ${formatQuantity(report.trials, 'trial')} of ${formatQuantity(report.cycles, 'cycle')}.`,
  );
}
