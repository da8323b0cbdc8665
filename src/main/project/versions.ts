// The versions of the project format, and the way from each to the next.
import { InputError } from '../../shared/problem.ts';
import type { JsonDocument } from './json.ts';

type Contents = Record<string, unknown>;

/** Entry n turns the contents of version n + 1 into those of the next. Add a stored sample with each. */
const MIGRATIONS: ((contents: Contents) => Contents)[] = [];

export const HEADER = { format: 'overscope-project', version: MIGRATIONS.length + 1 };

/** What follows the header, as the current version would hold it. */
export function currentContents({ value, placeOf }: JsonDocument): Contents {
  const { format, version, ...contents } = (value ?? {}) as Contents;
  if (format !== HEADER.format) {
    throw new InputError(`this is not a project: it needs "format": "${HEADER.format}"`, placeOf(['format']));
  }
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new InputError(`"version" must be a whole number, such as ${HEADER.version}`, placeOf(['version']));
  }
  if (version > HEADER.version) {
    throw new InputError(
      `this project is of version ${version}, and this Overscope reads up to ${HEADER.version}; open it with a newer one`,
      placeOf(['version']),
    );
  }
  return MIGRATIONS.slice(version - 1).reduce((older, migrate) => migrate(older), contents);
}
