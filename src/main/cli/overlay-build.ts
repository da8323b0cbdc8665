// `overscope overlay build` and `overscope overlay report`
import { formatCount, formatQuantity } from '../../shared/format.ts';
import {
  formatDelay,
  overlaySettingsSchema,
  RESOURCE_LABELS,
  type OverlaySummary,
  type Usage,
} from '../../shared/overlay.ts';
import { stimulusKind } from '../../shared/project.ts';
import { buildOverlay } from '../engine/overlay/build.ts';
import { prepareFolder } from '../engine/overlay/folder.ts';
import { checkSources } from '../engine/overlay/identity.ts';
import { matchCurves } from '../engine/overlay/network/quality.ts';
import { saveOverlay } from '../engine/overlay/store.ts';
import { summarise } from '../engine/overlay/summary.ts';
import { subjectOf } from '../engine/overlay/subject.ts';
import { loadAnyOverlay } from '../engine/overlay/target.ts';
import { paced } from '../engine/system/steps.ts';
import { loadProject } from './design.ts';
import { catchInterrupts } from './interrupt.ts';
import { note, percentage, print, printJson, printTable, reportProblems, showStage } from './output.ts';
import type { OverlayBuildOptions, OverlayReportOptions } from './overlay-options.ts';
import { buildGenericCommand, printGeneric } from './overlay-generic.ts';

const ofTotal = ({ used, total }: Usage): string => `${formatCount(used)} of ${formatCount(total)}`;
const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

function printSummary(summary: OverlaySummary): void {
  const {
    device,
    registers,
    leastChannelWidth,
    usage,
    domains,
    connectivity,
    cells,
    conditions,
    criticalPath,
    milliseconds,
  } = summary;
  const least = leastChannelWidth === undefined ? '' : `, where ${leastChannelWidth} would do`;
  printTable([
    ['Device', device + least],
    ...Object.entries(RESOURCE_LABELS).map(([key, label]) => [
      label,
      ofTotal(usage[key as keyof typeof usage]),
    ]),
    ...domains.map(({ clock, signals, connected, pins }) => [
      domains.length > 1 ? `Signals on ${clock}` : 'Signals',
      `${ofTotal({ used: connected, total: signals })} reach the ${formatQuantity(pins, 'trace pin')}`,
    ]),
    [
      'Connectivity',
      `${connectivity.mean.toFixed(1)} trees a signal, and at least ${connectivity.least} for 99.8% of them`,
    ],
    ...(cells
      ? [
          [
            'Trigger cells',
            `${cells.count} in the ${cells.shape} overlay, with ${ofTotal(cells.links)} links`,
          ],
        ]
      : []),
    ...(registers
      ? [
          [
            'Named flip-flops',
            ofTotal({ used: registers.total - registers.unnamed.length, total: registers.total }),
          ],
        ]
      : []),
    ...(conditions === undefined ? [] : [['Branch conditions', formatCount(conditions)]]),
    [
      'Critical path',
      `${formatDelay(criticalPath.circuit)}, and ${formatDelay(criticalPath.network, criticalPath.circuit)} with the slowest probe`,
    ],
    [
      'Time',
      `${seconds(milliseconds.compile)} to compile, and ${seconds(milliseconds.overlay)} for the overlay`,
    ],
  ]);
}

export async function buildCommand(files: string[], options: OverlayBuildOptions): Promise<void> {
  // Only a Verilog testbench is run, for the parameters that it gives the design.
  const { stimulus = '' } = loadProject(files, { ...options, trust: true }).run;
  const project = loadProject(files, {
    ...options,
    trust: options.trust ?? stimulusKind(stimulus) !== 'verilog',
  });
  const settings =
    options.device === 'generic'
      ? undefined
      : overlaySettingsSchema.strip().parse({ ...options, seed: project.run.seed });
  prepareFolder(options.output);
  const signal = catchInterrupts();
  const subject = await subjectOf(project, { signal, onStage: showStage });
  reportProblems(subject.warnings);
  if (!settings) return buildGenericCommand(subject, options);
  const { overlay, warnings } = await buildOverlay(subject, settings, { signal, onProgress: showStage });
  reportProblems(warnings);
  await saveOverlay(options.output, overlay);
  note(`Wrote ${options.output}.`);
  (options.json ? printJson : printSummary)(summarise(overlay));
}

export async function reportCommand(folder: string, { trials, json }: OverlayReportOptions): Promise<void> {
  const overlay = loadAnyOverlay(folder);
  if ('generic' in overlay) {
    reportProblems(checkSources(overlay.generic.record.design, folder));
    return (json ? printJson : printGeneric)(overlay.generic.record.summary);
  }
  reportProblems(checkSources(overlay.record.design, folder));
  const summary = summarise(overlay);
  const { connectivity, seed } = summary.settings;
  const connectivities = [1, 2, 4, 8, 16, 32].filter((count) => count < connectivity).concat(connectivity);
  const signal = catchInterrupts();
  const matching = [];
  for (const { clock, reach } of overlay.domains)
    matching.push({
      clock,
      curves: await paced(matchCurves(reach, connectivities, trials, seed), signal, percentage('Matching')),
    });
  if (json) return printJson({ ...summary, matching });
  printSummary(summary);
  for (const { name, reason } of summary.registers?.unnamed ?? [])
    print(`The flip-flop ${name} has no name: ${reason}.`);
  for (const { clock, curves } of matching) {
    print(
      `\nSignals matched${matching.length > 1 ? ` on ${clock}` : ''}, on average, when each is in at most so many trees:`,
    );
    const rows = curves[0].points.map(({ requested }, point) => [
      String(requested),
      ...curves.map(({ points }) => points[point].matched.toFixed(1)),
    ]);
    printTable(
      [['Asked', ...connectivities.map(String)], ...rows].map((row) => row.map((cell) => cell.padStart(7))),
    );
  }
}
