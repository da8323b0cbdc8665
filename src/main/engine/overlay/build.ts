// Builds an overlay: has the design compiled, freezes it, and lays the instruments in what is left.
import type { OverlaySettings } from '../../../shared/overlay.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import { stage, type BuildOptions } from './compiled.ts';
import { freeze } from './frozen.ts';
import { compileForIce40 } from './ice40/compile.ts';
import { identityOf } from './identity.ts';
import { compileForIsland } from './island/compile.ts';
import { growNetwork } from './network/trees.ts';
import { openRecord, type Overlay } from './overlay.ts';
import type { Subject } from './subject.ts';
import { nodesOf } from './trigger/cells.ts';
import { buildCells } from './trigger/shapes.ts';

export type { BuildOptions };

const ISLAND_ONLY = {
  coverage: 'coverage',
  tight: 'a tight fit',
  spareClusters: 'spare clusters',
  channelWidth: 'a channel width',
} as const;

/** With the defaults that depend on other settings. */
function completed(
  settings: OverlaySettings,
): OverlaySettings & Required<Pick<OverlaySettings, 'keep' | 'triggers'>> {
  const isIsland = settings.device === 'island';
  const {
    coverage,
    triggers = coverage ? 'triangular' : 'incremental',
    keep = isIsland ? 'all' : 'registers',
  } = settings;
  if (coverage && triggers !== 'triangular')
    throw new InputError(`coverage needs the triangular overlay, so triggers cannot be "${triggers}"`);
  if (isIsland && (settings.package ?? settings.pcf))
    throw new InputError('only an iCE40 has a package and a pin file');
  for (const [name, what] of Object.entries(ISLAND_ONLY))
    if (!isIsland && settings[name as keyof typeof ISLAND_ONLY])
      throw new InputError(`only the island can be given ${what}`);
  return { ...settings, triggers, keep };
}

export async function buildOverlay(
  subject: Subject,
  given: OverlaySettings,
  options: BuildOptions = {},
): Promise<{ overlay: Overlay; warnings: Problem[] }> {
  const settings = completed(given);
  const { device: part, triggers: shape, connectivity, flipFlops, seed } = settings;
  const { device, warnings, built, ...compiled } =
    part === 'island'
      ? await compileForIsland(subject, settings, options)
      : await compileForIce40(subject, { ...settings, device: part }, options);

  const started = performance.now();
  const { domains } = compiled;
  const frozen = freeze(device, compiled.bits, compiled.sources);
  const clock = { line: domains[0].line, rising: true };
  const cells =
    shape === 'incremental'
      ? undefined
      : await stage(
          options,
          'Laying the trigger cells',
          buildCells(frozen, { shape, flipFlops, clock, seed }),
        );
  const blocked = frozen.taken.slice();
  for (const node of nodesOf(device, cells)) blocked[node] = 1;
  const network = await stage(
    options,
    'Growing the trace network',
    growNetwork(frozen, { domains, blocked, connectivity, seed }),
  );

  const design = identityOf(subject.netlist.top, subject.origin);
  const milliseconds = { ...built.milliseconds, overlay: performance.now() - started };
  return {
    overlay: openRecord(
      { ...compiled, network, cells, design, built: { ...built, settings, milliseconds } },
      frozen,
    ),
    warnings,
  };
}
