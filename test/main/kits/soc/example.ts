/** The files of the `soc` example. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const EXAMPLE_FOLDER = fileURLToPath(new URL('../../../../resources/examples/soc', import.meta.url));

export function readExampleFile(name: string): string {
  return readFileSync(join(EXAMPLE_FOLDER, name), 'utf8');
}

export const project = JSON.parse(readExampleFile('soc.overscope')) as {
  design: { sources: string[] };
  triggers: { condition: string }[];
  waves: { rows: { signal: string }[] };
};
