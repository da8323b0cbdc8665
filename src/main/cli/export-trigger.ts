// `overscope export-trigger`
import { loadDesign } from '../engine/frontend/load.ts';
import { writeTrigger } from '../engine/trace/trigger-file.ts';
import { loadProject } from './design.ts';
import type { ExportTriggerOptions } from './options.ts';
import { note, printJson, reportProblems } from './output.ts';
import { requireWritable } from './simulation.ts';
import { chooseTriggers, withTexts } from './triggers.ts';

export async function exportTrigger(files: string[], options: ExportTriggerOptions): Promise<void> {
  const { output } = options;
  const project = loadProject(files, options);
  const triggers = chooseTriggers(project.triggers, options);
  requireWritable(output);
  const { netlist, warnings } = await loadDesign(project.design);
  reportProblems(warnings);
  const module = await writeTrigger(output, netlist, triggers[0]).catch((error: unknown) => {
    throw withTexts(triggers, error);
  });
  note(`Wrote ${output}${module ? `, with the module ${module.name}` : ''}.`);
  if (options.json) printJson({ file: output, module: module?.name, ports: module?.ports });
}
