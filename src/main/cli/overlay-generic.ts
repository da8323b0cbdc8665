// `overscope overlay build --device generic`, and how such an overlay is described.
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { ENGINE_PARTS, type EnginePart, type GenericSummary } from '../../shared/generic-overlay.ts';
import { buildGeneric } from '../engine/overlay/generic/build.ts';
import { saveGeneric } from '../engine/overlay/generic/store.ts';
import type { Subject } from '../engine/overlay/subject.ts';
import { note, printJson, printTable, reportProblems } from './output.ts';
import type { OverlayBuildOptions } from './overlay-options.ts';

export function printGeneric(summary: GenericSummary): void {
  const { top, signals, pins, samples, engine, clock, frequency, baud, ports, sources } = summary;
  const parts = Object.entries(engine).map(([part, count]) =>
    formatQuantity(count, ENGINE_PARTS[part as EnginePart]),
  );
  printTable([
    ['Top module', `${top} in ${sources[0]}, with the new ports ${ports.join(', ')}`],
    [
      'Signals',
      `${formatQuantity(signals, 'bit')} probed, and any ${formatCount(Math.min(signals, pins))} traced at once`,
    ],
    ['Trace RAM', `${formatCount(samples)} samples of ${formatCount(pins)} bits`],
    ['Trigger engine', parts.join(', ')],
    ['UART', `${formatCount(baud)} baud, if ${clock || ports[0]} runs at ${frequency} MHz`],
  ]);
}

export async function buildGenericCommand(subject: Subject, options: OverlayBuildOptions): Promise<void> {
  const built = buildGeneric(subject, options);
  reportProblems(built.warnings);
  await saveGeneric(options.output, built);
  note(`Wrote ${options.output}.`);
  (options.json ? printJson : printGeneric)(built.record.summary);
}
