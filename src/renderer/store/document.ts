// The open project, and whether it differs from what was saved.
import { create } from 'zustand';
import type { OpenedProject } from '../../shared/api.ts';
import { folderOf } from '../../shared/format.ts';
import type { Project } from '../../shared/project.ts';
import type { Position } from './database.ts';

export interface OpenDocument extends OpenedProject {
  /** Names this sitting's draft. */
  id: string;
  /** The fingerprint of the project as opened or saved. Absent for a recovered draft. */
  baseline?: string;
  /** Sources that have yet to be built for the first time. */
  fresh?: boolean;
  isExample?: boolean;
  /** For a past capture: the project that it is open in place of, and where that one's run was. */
  visitFrom?: { document: OpenDocument; position?: Position; isFromOverlay?: boolean };
}

export const useDocument = create<{ document?: OpenDocument }>(() => ({}));

/** Everything whose change is worth asking about, which leaves out the view. */
export function fingerprint(project: Project): string {
  return JSON.stringify({ ...project, waves: { ...project.waves, view: undefined } });
}

/** A waveform file that is viewed without a project. Its layout is remembered, so there is nothing to save. */
export function viewedFile({ path, project }: OpenedProject): string | undefined {
  return path === undefined ? project.waveform : undefined;
}

/** Whether the project names a waveform file instead of a design. */
export function isWaveformOpen(): boolean {
  return useDocument.getState().document?.project.waveform !== undefined;
}

export function isEdited(document: OpenDocument | undefined): boolean {
  return (
    document !== undefined && !viewedFile(document) && document.baseline !== fingerprint(document.project)
  );
}

export function currentDocument(): OpenDocument {
  const { document } = useDocument.getState();
  if (!document) throw new Error('No project is open.');
  return document;
}

/** Where the project's files go. An unsaved example has no such place, since its sources are ours. */
export function projectFolder(): string {
  const { path, project, isExample } = currentDocument();
  return isExample && !path ? '' : folderOf(path ?? project.waveform ?? project.design.sources[0]);
}

/** A path, without its extension, for a file that belongs with the project. */
export function suggestedStem(): string {
  return projectFolder() + currentDocument().name;
}

export function updateDocument(change: Partial<OpenDocument>): void {
  useDocument.setState({ document: { ...currentDocument(), ...change } });
}

export function editProject(edit: (project: Project) => Partial<Project>): void {
  const { project } = currentDocument();
  updateDocument({ project: { ...project, ...edit(project) } });
}

/** Stands in during the moment between closing a project and unmounting its panels. */
const NO_PROJECT: Project = {
  design: { sources: [], includeDirs: [], defines: {}, parameters: {} },
  run: { clocks: [], resets: [], seed: 1 },
  triggers: [],
  faults: [],
  waves: { rows: [] },
};

export function useProject<T>(select: (project: Project) => T): T {
  return useDocument(({ document }) => select(document?.project ?? NO_PROJECT));
}
