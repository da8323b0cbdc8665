// `overscope why`
import {
  isLeaf,
  nameText,
  originText,
  valueText,
  type Explanation,
  type Reason,
} from '../../shared/explain.ts';
import { formatCount } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { Explainer } from '../engine/explain/explain.ts';
import { describeSignal } from '../engine/netlist/names.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import type { WhyOptions } from './options.ts';
import { hex, print, printTable, shortPath, showProgress } from './output.ts';
import { runTo, startSimulation } from './simulation.ts';

/** `causes` is absent at the greatest depth, and where the same value has been explained above. */
interface Tree {
  reason: Reason;
  causes?: Tree[];
  repeated?: boolean;
}

async function grow(
  explainer: Explainer,
  { reason, causes }: Explanation,
  depth: number,
  seen: Map<string, Reason>,
): Promise<Tree> {
  if (depth === 0) return { reason, causes: isLeaf(reason) ? [] : undefined };
  const trees: Tree[] = [];
  for (const cause of causes) {
    const { subject, alias } = cause;
    const key = `${subject?.node} ${subject?.word} ${subject?.mask} ${subject?.time}`;
    const known = seen.get(key);
    if (!subject || isLeaf(cause)) trees.push({ reason: cause, causes: [] });
    else if (known) trees.push({ reason: { ...known, alias }, repeated: true });
    else {
      const step = await explainer.explain(subject);
      if (depth > 1) seen.set(key, step.reason);
      trees.push(await grow(explainer, { ...step, reason: { ...step.reason, alias } }, depth - 1, seen));
    }
  }
  return { reason, causes: trees };
}

function toJson({ reason, causes, repeated }: Tree): unknown {
  const { signal, alias, kind, value, label, cycle, written, source } = reason;
  const when = typeof written === 'object' ? written.cycle : written;
  return {
    signal,
    alias,
    kind,
    value: hex(value),
    label,
    cycle,
    written: when,
    source,
    repeated,
    causes: causes?.map(toJson),
  };
}

function toRows({ reason, causes = [], repeated }: Tree, indent = ''): string[][] {
  const { file, line } = reason.source ?? {};
  const row = [
    `${indent}${nameText(reason)} = ${valueText(reason)}`,
    repeated ? 'as above' : originText(reason),
    file ? `${shortPath(file)}:${line ?? 1}` : '',
  ];
  return [row, ...causes.flatMap((cause) => toRows(cause, `${indent}  `))];
}

export async function why(files: string[], options: WhyOptions): Promise<void> {
  const project = loadProject(files, options);
  const signal = catchInterrupts();
  const simulation = await startSimulation(project, { json: true }, signal);
  // A wrong name is refused before the run.
  describeSignal(simulation.netlist, options.signal);
  await runTo(simulation, options.cycle, signal);
  if (simulation.cycle < options.cycle) {
    throw new InputError(
      `--cycle ${options.cycle} is after the run's last cycle, ${formatCount(simulation.cycle)}`,
    );
  }

  const explainer = new Explainer(simulation, project.run.resets, {
    signal,
    onProgress: (fraction) => showProgress(`Looking for the last write: ${Math.floor(fraction * 100)}%`),
  });
  const root = await explainer.explainSignal(
    options.signal,
    (options.cycle + 1) * simulation.timebase.ticksPerCycle - 1,
  );
  const tree = await grow(explainer, root, options.depth, new Map());
  if (options.json) print(JSON.stringify(toJson(tree)));
  else printTable(toRows(tree));
}
