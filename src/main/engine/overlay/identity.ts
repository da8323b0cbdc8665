// Tells whether a design is still the one that an overlay was built for. It goes by the texts and the settings, and
// not by the netlist, so that a newer front end does not make an overlay stale.
import { isDeepStrictEqual } from 'node:util';
import { fileName } from '../../../shared/format.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import type { Origin } from '../frontend/load.ts';
import { digest, kindOf } from '../frontend/reads.ts';
import { readText } from '../system/text.ts';

export interface Identity extends Pick<DesignSettings, 'defines' | 'parameters'> {
  top: string;
  files: { path: string; digest: string }[];
}

export function identityOf(top: string, { settings: { defines, parameters }, lookups }: Origin): Identity {
  const files = [...new Map(lookups)].flatMap(([path, own]) => (own === null ? [] : { path, digest: own }));
  return { top, defines: { ...defines }, parameters: { ...parameters }, files };
}

const stale = (cause: string, file?: string): InputError =>
  new InputError(`the design has changed since this overlay was built: ${cause}; build it again`, { file });

/** `folder` is the overlay's, for the message. */
export function requireSameDesign(built: Identity, now: Identity, folder?: string): void {
  const lacking = (own: Identity, other: Identity): string | undefined =>
    own.files.find((file) => !other.files.some((each) => each.digest === file.digest))?.path;
  const [fresh, gone] = [lacking(now, built), lacking(built, now)];
  if (built.top !== now.top) throw stale(`its top module was "${built.top}", and is "${now.top}"`, folder);
  if (fresh !== undefined) throw stale(`${fileName(fresh)} is not as it was`, folder);
  if (gone !== undefined) throw stale(`${fileName(gone)} is no longer part of it`, folder);
  for (const setting of ['defines', 'parameters'] as const)
    if (!isDeepStrictEqual({ ...built[setting] }, { ...now[setting] }))
      throw stale(`its ${setting} differ`, folder);
}

/** For when no design is named: looks at the files where they were. One that has gone gives only a warning. */
export function checkSources({ files }: Identity, folder: string): Problem[] {
  const missing = files.filter(({ path }) => kindOf(path) !== 'file');
  for (const file of files)
    if (!missing.includes(file) && digest(readText(file.path)) !== file.digest)
      throw stale(`${fileName(file.path)} is not as it was`, folder);
  return missing.slice(0, 1).map(({ path }) => ({
    severity: 'warning',
    file: path,
    message: 'this source is no longer here, so whether the design has changed is not known',
  }));
}
