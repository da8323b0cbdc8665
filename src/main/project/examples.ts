// The examples: each folder of resources/examples holds a README and a project named after the folder.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Example, OpenedProject } from '../../shared/api.ts';
import { InputError } from '../../shared/problem.ts';
import { packageRoot } from '../engine/system/locations.ts';
import { didYouMean } from '../../shared/suggest.ts';
import { readText } from '../engine/system/text.ts';
import { PROJECT_EXTENSION, readProject } from './file.ts';

const examplePath = (...parts: string[]): string => join(packageRoot(), 'resources', 'examples', ...parts);

function exampleNames(): string[] {
  return readdirSync(examplePath(), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

function firstParagraph(markdown: string): string {
  const [paragraph] = markdown
    .replace(/^#.*$/gm, '')
    .trim()
    .split(/\n\s*\n/);
  return paragraph.replace(/\s+/g, ' ');
}

export function listExamples(): Example[] {
  return exampleNames().map((name) => ({
    name,
    summary: firstParagraph(readText(examplePath(name, 'README.md'))),
  }));
}

/** Without its path, so that saving cannot overwrite the package's copy. */
export function openExample(name: string): OpenedProject {
  const names = exampleNames();
  if (!names.includes(name)) {
    const hint = didYouMean(name, names) || `; the examples are ${names.join(', ')}`;
    throw new InputError(`unknown example "${name}"${hint}`);
  }
  return { name, project: readProject(examplePath(name, name + PROJECT_EXTENSION)) };
}
