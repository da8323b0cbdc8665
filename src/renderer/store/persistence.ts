// Keeps the draft and the bookmark of the open project up to date, so that a crash loses nothing.
import type { Project } from '../../shared/project.ts';
import { latestOnly } from '../connection/latest.ts';
import { database } from './database.ts';
import { isEdited, useDocument, viewedFile, type OpenDocument } from './document.ts';
import { useSession } from './session.ts';
import { attempt, reportError } from './toasts.ts';
import { savedView, useView } from './view.ts';

/** The view moves at frame rate, and is written once it has rested this long. */
const VIEW_REST_MILLISECONDS = 250;

export function bookmarkKey(document: OpenDocument): string {
  return document.path ?? viewedFile(document) ?? document.id;
}

export function projectWithView({ project }: OpenDocument): Project {
  return { ...project, waves: { ...project.waves, view: savedView() } };
}

export async function writeDraft(): Promise<void> {
  const { document } = useDocument.getState();
  if (!document) return;
  const { id, path, name } = document;
  if (!isEdited(document)) return database.drafts.delete(id);
  await database.drafts.put({ id, path, name, project: projectWithView(document), editedAt: Date.now() });
}

export async function writeBookmark(): Promise<void> {
  const { document } = useDocument.getState();
  // Nothing can reopen a project that has neither a file nor a draft.
  if (!document || (bookmarkKey(document) === document.id && !isEdited(document))) return;
  const { position } = useSession.getState();
  const waves = viewedFile(document) && !document.fresh ? document.project.waves : undefined;
  const triggers = waves && document.project.triggers;
  await database.bookmarks.put({ key: bookmarkKey(document), position, view: savedView(), waves, triggers });
}

export async function discardDraft(id: string): Promise<void> {
  await Promise.all([database.drafts.delete(id), database.bookmarks.delete(id)]);
}

export function startPersistence(): void {
  const submit = latestOnly();
  const write = (): void => submit(() => writeDraft().then(writeBookmark).catch(reportError));
  useDocument.subscribe(write);
  useSession.subscribe((now, before) => {
    if (now.position !== before.position) write();
  });
  let resting: ReturnType<typeof setTimeout> | undefined;
  useView.subscribe(() => {
    clearTimeout(resting);
    resting = setTimeout(write, VIEW_REST_MILLISECONDS);
  });
  window.addEventListener('pagehide', () => attempt(writeBookmark()));
}
