// `overscope harden`
import { formatCount } from '../../shared/format.ts';
import { AREA_LABELS, formatGrowth, type Area, type HardenSummary } from '../../shared/harden.ts';
import { InputError } from '../../shared/problem.ts';
import { loadDesign } from '../engine/frontend/load.ts';
import { mostVulnerableIn } from '../engine/harden/choose.ts';
import { checkHardening, hardenNetlist, writeHardened } from '../engine/harden/harden.ts';
import { designOnly } from '../engine/stimulus/start.ts';
import { loadProject } from './design.ts';
import type { HardenOptions } from './options.ts';
import { note, print, printJson, printTable, reportProblems, showProgress, showStage } from './output.ts';
import { requireWritable } from './simulation.ts';

function printSummary(
  { area: { before, after }, mismatch, ...summary }: HardenSummary,
  isPartial: boolean,
): void {
  if (isPartial) print(`Protected ${summary.protected.join(', ')}.`);
  if (mismatch !== undefined) print(`The alarm is ${mismatch}: give it to campaign --detect.`);
  const rows = (Object.keys(AREA_LABELS) as (keyof Area)[]).map((key) => [
    AREA_LABELS[key],
    formatCount(before[key]),
    formatCount(after[key]),
    formatGrowth(before[key], after[key]),
  ]);
  const table = [['', 'Before', 'After', ''], ...rows];
  const widest = Math.max(...table.flatMap((row) => row.slice(1, 3).map(({ length }) => length)));
  printTable(
    table.map((row) =>
      row.map((cell, column) => (column === 1 || column === 2 ? cell.padStart(widest) : cell)),
    ),
  );
  print('Gates are one-bit NOT, AND, OR, XOR and two-way multiplexers, before synthesis. A voter is four.');
}

export async function harden(files: string[], options: HardenOptions): Promise<void> {
  const { scheme, output, vulnerable, report, mismatchPort } = options;
  if ((vulnerable === undefined) !== (report === undefined))
    throw new InputError(
      '--vulnerable and --report go together: how many to protect, and the campaign that ranks them',
    );
  // The stimulus is never run, so it need not be trusted.
  const project = loadProject(files, { ...options, trust: true });
  const isPartial = (options.protect ?? report) !== undefined;
  const settings = {
    scheme,
    mismatchPort,
    seed: project.run.seed,
    protect: isPartial ? [...(options.protect ?? [])] : undefined,
  };
  checkHardening(settings);
  requireWritable(output);
  const design = await loadDesign(designOnly(project), { onStage: showStage });
  reportProblems(design.warnings);
  if (report !== undefined)
    settings.protect?.push(...mostVulnerableIn(design.netlist, report, vulnerable as number));
  showProgress('Hardening…');
  const { verilog, warnings, ...summary } = hardenNetlist(design.netlist, settings);
  await writeHardened(output, verilog, [...design.files, ...project.design.sources]);
  reportProblems(warnings);
  note(`Wrote ${output}, with the module ${summary.top}.`);
  if (options.json) printJson({ file: output, ...summary });
  else printSummary(summary, isPartial);
}
