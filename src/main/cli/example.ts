// `overscope example`
import { SELF_CHECKS } from '../kits/index.ts';
import { listExamples, openExample } from '../project/examples.ts';
import { EXIT } from './exit.ts';
import type { OutputOptions } from './options.ts';
import { print, printTable, showProgress } from './output.ts';
import { startSimulation } from './simulation.ts';

function list({ json }: OutputOptions): void {
  const examples = listExamples();
  if (json) print(JSON.stringify({ examples }));
  else printTable(examples.map(({ name, summary }) => [name, summary]));
}

export async function example(name: string | undefined, options: OutputOptions): Promise<void> {
  if (name === undefined) return list(options);
  const { project } = openExample(name);
  const selfCheck = await SELF_CHECKS[name]();
  // A check never yields and writes no file, so Ctrl-C is left to end the process at once.
  const checks = await selfCheck(async ({ parameters } = {}) => {
    const design = { ...project.design, parameters: { ...project.design.parameters, ...parameters } };
    const simulation = await startSimulation({ ...project, design }, options);
    showProgress(`Checking ${name}…`);
    return simulation;
  });

  const passed = checks.every((check) => check.passed);
  if (!passed) process.exitCode = EXIT.checkFailed;
  if (options.json) print(JSON.stringify({ example: name, passed, checks }));
  else printTable(checks.map((check) => [check.passed ? 'ok' : 'FAILED', `${check.name}: ${check.detail}`]));
}
