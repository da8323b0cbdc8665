// Turns the files that a user names into a project: one project file, one waveform file, or sources.
import { statSync } from 'node:fs';
import { extname, parse, resolve } from 'node:path';
import type { OpenedProject } from '../../shared/api.ts';
import { InputError } from '../../shared/problem.ts';
import { openProjectSchema, projectSchema, type Project } from '../../shared/project.ts';
import { isWaveformFile } from '../../shared/wave-formats.ts';
import { fileError } from '../engine/system/text.ts';
import { PROJECT_EXTENSION, readProject, writeProject } from './file.ts';

export const isProjectFile = (path: string): boolean => extname(path).toLowerCase() === PROJECT_EXTENSION;

export function requireFile(path: string): void {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw fileError('read', path, error);
  }
  if (isFolder) throw fileError('read', path, { code: 'EISDIR' });
}

function openWaveform(waveform: string, files: string[]): OpenedProject {
  if (files.length > 1) {
    const advice = files.every(isWaveformFile)
      ? 'compare it with another afterwards'
      : 'to drive a design with it, choose it as the stimulus';
    throw new InputError(`open a waveform file on its own; ${advice}`, { file: waveform });
  }
  return { name: parse(waveform.replace(/\.gz$/i, '')).name, project: openProjectSchema.parse({ waveform }) };
}

export function openFiles(paths: string[]): OpenedProject {
  const files = [...new Set(paths.map((path) => resolve(path)))];
  const path = files.find(isProjectFile);
  if (path === undefined) {
    files.forEach(requireFile);
    const waveform = files.find(isWaveformFile);
    if (waveform !== undefined) return openWaveform(waveform, files);
    return { name: parse(files[0]).name, project: projectSchema.parse({ design: { sources: files } }) };
  }
  if (files.length > 1) {
    throw new InputError('a project names its own sources, so open it without other files', { file: path });
  }
  return { path, name: parse(path).name, project: readProject(path) };
}

/** Adds the extension if it is missing, since a project is known by it. */
export function projectPath(path: string): string {
  return resolve(isProjectFile(path) ? path : path + PROJECT_EXTENSION);
}

export async function saveProject(target: string, project: Project): Promise<OpenedProject> {
  const path = projectPath(target);
  await writeProject(path, project);
  return { path, name: parse(path).name, project };
}
