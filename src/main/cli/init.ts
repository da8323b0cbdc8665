// `overscope init`
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../shared/problem.ts';
import { projectPath, saveProject } from '../project/open.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import type { InitOptions } from './options.ts';
import { print, shortPath } from './output.ts';
import { requireWritable, startSimulation } from './simulation.ts';

export async function init(files: string[], options: InitOptions): Promise<void> {
  // Its output may be the project that it reads.
  const project = loadProject(files, { ...options, output: undefined });
  const path = projectPath(options.output);
  const updating = files.some((file) => resolve(file) === path);
  if (existsSync(path) && !updating && !options.force) {
    throw new InputError('this project exists already; add --force to replace it', { file: path });
  }
  requireWritable(path);

  const { top } = (await startSimulation(project, options, catchInterrupts())).netlist;
  // With the top module written down, a testbench that is added later cannot make it ambiguous.
  await saveProject(path, { ...project, design: { ...project.design, top: project.design.top ?? top } });
  print(
    options.json ? JSON.stringify({ project: path, top }) : `Wrote ${shortPath(path)}, with ${top} on top.`,
  );
}
