// The circuits that overlays are measured on.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildOverlay } from '../../src/main/engine/overlay/build.ts';
import type { Overlay } from '../../src/main/engine/overlay/overlay.ts';
import { subjectOf, type Subject } from '../../src/main/engine/overlay/subject.ts';
import { packageRoot } from '../../src/main/engine/system/locations.ts';
import { readProject } from '../../src/main/project/file.ts';
import { overlaySettingsSchema, type OverlaySettings } from '../../src/shared/overlay.ts';
import { projectSchema } from '../../src/shared/project.ts';
import { DESIGNS } from './options.ts';
import { NotMeasured } from './processes.ts';
import { progress } from './report.ts';

export const MCNC = ['tseng', 'diffeq', 'des', 's38417', 'clma'] as const;

export function openCircuit(name: string): Promise<Subject> {
  if (name === 'soc') return subjectOf(readProject(DESIGNS.soc));
  const file = join(packageRoot(), `../shared/data/mcnc/${name}.blif`);
  if (!existsSync(file)) throw new NotMeasured('its netlist is not in ../shared/data/mcnc');
  return subjectOf(projectSchema.parse({ design: { sources: [file] } }));
}

export async function overlayOf(name: string, settings: Partial<OverlaySettings>): Promise<Overlay> {
  progress(`${name}: building an overlay`);
  return (await buildOverlay(await openCircuit(name), overlaySettingsSchema.parse(settings))).overlay;
}

export const namesIn = ({ names }: Overlay, kind?: string): string[] =>
  [...names.netlist.signals.values()]
    .filter((signal) => (kind ?? signal.kind) === signal.kind)
    .map(({ path }) => path);

export function timed<Result>(work: () => Result): [milliseconds: number, Result] {
  const started = performance.now();
  const result = work();
  return [performance.now() - started, result];
}
