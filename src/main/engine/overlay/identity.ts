// Tells whether a design is still the one that an overlay was built for. It goes by the texts and the settings, and
// not by the netlist, so that a newer front end does not make an overlay stale.
import { isDeepStrictEqual } from 'node:util';
import { fileName } from '../../../shared/format.ts';
import { parseLiteral } from '../../../shared/literal.ts';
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

/** Those whose paths end most like this one, since a design may have moved. For a new name, that is all of them. */
function counterparts(path: string, files: Identity['files']): Identity['files'] {
  const partsOf = (each: string): string[] => each.split(/[\\/]/).reverse();
  const own = partsOf(path);
  const likeness = files.map((file) => {
    const differing = partsOf(file.path).findIndex((part, index) => part !== own[index]);
    return differing < 0 ? Infinity : differing;
  });
  const most = Math.max(...likeness);
  return files.filter((_, index) => likeness[index] === most);
}

/** The same for every spelling of a number of one width and sign. Anything else stays as it is. */
function numberOf(text: string): unknown {
  const literal = parseLiteral(text.trim());
  return typeof literal === 'string' ? text : { ...literal, sized: undefined };
}

/** `folder` is the overlay's, for the message. */
export function requireSameDesign(built: Identity, now: Identity, folder?: string): void {
  const lacking = (own: Identity, other: Identity): string | undefined =>
    own.files.find(
      (file) => !counterparts(file.path, other.files).some((each) => each.digest === file.digest),
    )?.path;
  const [fresh, gone] = [lacking(now, built), lacking(built, now)];
  if (built.top !== now.top) throw stale(`its top module was "${built.top}", and is "${now.top}"`, folder);
  if (fresh !== undefined) throw stale(`${fileName(fresh)} is not as it was`, folder);
  if (gone !== undefined) throw stale(`${fileName(gone)} is no longer part of it`, folder);
  for (const setting of ['defines', 'parameters'] as const) {
    const [before, after] = [built, now].map((identity) => new Map(Object.entries(identity[setting])));
    // A testbench's 3 arrives as 32 binary digits. A macro is text, and may be pasted into other text.
    const meaningOf = (text?: string): unknown => (setting === 'parameters' && text ? numberOf(text) : text);
    const name = [...before.keys(), ...after.keys()].find(
      (each) => !isDeepStrictEqual(meaningOf(before.get(each)), meaningOf(after.get(each))),
    );
    if (name === undefined) continue;
    const [was, is] = [before, after].map((values) =>
      values.has(name) ? `"${values.get(name)}"` : 'not given',
    );
    throw stale(`its ${setting} differ (${name} was ${was}, and is ${is})`, folder);
  }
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
