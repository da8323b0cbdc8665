// Reads and writes .overscope files. Paths are absolute in memory, and relative to the file within it.
import { dirname, relative, resolve, sep } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../shared/problem.ts';
import {
  openProjectSchema,
  projectSchema,
  waveformProjectSchema,
  type Project,
} from '../../shared/project.ts';
import { fileError, readText } from '../engine/system/text.ts';
import { parseJson, printJson } from './json.ts';
import { describeMistakes } from './mistakes.ts';
import { currentContents, HEADER } from './versions.ts';

export const PROJECT_EXTENSION = '.overscope';
const RANDOM = 'random';

function mapPaths(project: Project, map: (path: string) => string): Project {
  const { design, run, waveform } = project;
  if (waveform !== undefined) return { ...project, waveform: map(waveform) };
  const { stimulus } = run;
  return {
    ...project,
    design: { ...design, sources: design.sources.map(map), includeDirs: design.includeDirs.map(map) },
    run: stimulus === undefined || stimulus === RANDOM ? run : { ...run, stimulus: map(stimulus) },
  };
}

export function resolvePaths(project: Project, folder: string): Project {
  return mapPaths(project, (path) => resolve(folder, path));
}

function portablePath(folder: string, path: string): string {
  const portable = relative(folder, path).replaceAll(sep, '/') || '.';
  return portable === RANDOM ? `./${portable}` : portable;
}

export function readProject(file: string): Project {
  const document = parseJson(readText(file), file);
  const contents = currentContents(document);
  const schema = 'waveform' in contents && !('design' in contents) ? waveformProjectSchema : projectSchema;
  const parsed = schema.safeParse(contents, { reportInput: true });
  if (!parsed.success) throw new InputError(describeMistakes(schema, parsed.error.issues, document));
  return resolvePaths(openProjectSchema.parse(parsed.data), dirname(file));
}

/** The file is replaced whole or not at all. */
export async function writeProject(file: string, project: Project): Promise<void> {
  // Parsing puts the keys in the schema's order, however the project was put together.
  const { waveform, ...rest } = mapPaths(project, (path) => portablePath(dirname(file), path));
  if (waveform === undefined && rest.design.sources.length === 0)
    throw new InputError('a project needs sources or a waveform file', { file });
  const { triggers, waves } = rest;
  const contents =
    waveform === undefined
      ? projectSchema.parse(rest)
      : waveformProjectSchema.parse({ waveform, ...(triggers.length > 0 && { triggers }), waves });
  try {
    await writeFileAtomic(file, printJson({ ...HEADER, ...contents }));
  } catch (error) {
    throw fileError('write', file, error);
  }
}
