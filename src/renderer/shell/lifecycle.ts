// Opening, saving and closing projects, asking before anything is lost.
import type { OpenedProject } from '../../shared/api.ts';
import { fileName } from '../../shared/format.ts';
import { call } from '../connection/backend.ts';
import { build } from '../store/building.ts';
import { clearCampaign } from '../store/campaign.ts';
import { clearComparison } from '../store/comparing.ts';
import { database, type Bookmark, type Draft } from '../store/database.ts';
import {
  currentDocument,
  fingerprint,
  isEdited,
  suggestedStem,
  updateDocument,
  useDocument,
  viewedFile,
  type OpenDocument,
} from '../store/document.ts';
import { focusPanel, useSourceMark } from '../store/layout.ts';
import { clearLog } from '../store/log.ts';
import {
  bookmarkKey,
  discardDraft,
  projectWithView,
  writeBookmark,
  writeDraft,
} from '../store/persistence.ts';
import { clearCoverage } from '../store/coverage.ts';
import { clearHardening } from '../store/hardening.ts';
import { clearOverlay } from '../store/overlay.ts';
import { clearResetCheck } from '../store/resetCheck.ts';
import { clearSelection } from '../store/rows.ts';
import { abandonRun } from '../store/running.ts';
import { resetSession, useSession } from '../store/session.ts';
import { attempt, showToast, useToasts } from '../store/toasts.ts';
import { useTriggerChoice } from '../store/triggers.ts';
import { loadView } from '../store/view.ts';
import { askQuestion } from '../widgets/Question.tsx';
import { chooseFiles, chooseSavePath } from '../widgets/chooseFiles.tsx';
import { importSignalList, isSignalList } from './signalList.ts';

async function noteRecent(opened: OpenedProject): Promise<void> {
  const path = opened.path ?? viewedFile(opened);
  const name = opened.path ? opened.name : fileName(path ?? '');
  if (path) await database.recents.put({ path, name, openedAt: Date.now() });
}

/** Resolves with whether the project was saved. */
export async function saveProject(choosePath = false): Promise<boolean> {
  const known = choosePath ? undefined : currentDocument().path;
  const path = known ?? (await chooseSavePath('project', suggestedStem()));
  if (!path) return false;
  const document = currentDocument();
  const saved = await call('save', { path, project: projectWithView(document) });
  if (useDocument.getState().document?.id !== document.id) return true;
  updateDocument({ path: saved.path, name: saved.name, baseline: fingerprint(document.project) });
  await Promise.all([noteRecent(saved), writeBookmark(), database.bookmarks.delete(document.id)]);
  showToast({ tone: 'success', message: `Saved ${fileName(saved.path ?? path)}` });
  return true;
}

/** Asks about unsaved changes. Resolves with whether the project may now go away. */
export async function releaseProject(): Promise<boolean> {
  const { document } = useDocument.getState();
  if (!document) return true;
  if (isEdited(document)) {
    const answer = await askQuestion({
      title: `Save the changes to ${document.name}?`,
      message: 'Changes to its settings, triggers or waveform rows will otherwise be lost.',
      answers: ['Don’t save', 'Save'],
    });
    if (!answer || (answer === 'Save' && !(await saveProject()))) return false;
  }
  await writeBookmark();
  useDocument.setState({ document: undefined });
  await discardDraft(document.id);
  return true;
}

/** The overlay stays, for a visit to a capture and the way back. */
async function leaveDocument(): Promise<boolean> {
  if (!(await releaseProject())) return false;
  abandonRun();
  await call('close', {});
  resetSession();
  clearSelection();
  clearLog();
  clearResetCheck();
  clearCoverage();
  clearComparison();
  clearCampaign();
  clearHardening();
  useTriggerChoice.setState({ index: 0, reveal: undefined });
  useSourceMark.setState({ mark: undefined });
  useToasts.setState({ toasts: [] });
  return true;
}

export async function closeProject(): Promise<boolean> {
  if (!(await leaveDocument())) return false;
  await clearOverlay();
  return true;
}

async function enter(document: OpenDocument, place?: Omit<Bookmark, 'key'>): Promise<void> {
  const bookmark = place ?? (await database.bookmarks.get(bookmarkKey(document)));
  loadView(bookmark?.view ?? document.project.waves.view);
  useSession.setState({ position: bookmark?.position });
  const waves = viewedFile(document) && bookmark?.waves;
  const triggers = bookmark?.triggers ?? [];
  useDocument.setState({
    document: waves
      ? { ...document, fresh: false, project: { ...document.project, waves, triggers } }
      : document,
  });
  if (!document.visitFrom) attempt(noteRecent(document));
  await build();
}

/** Opens a waveform file in place of the project, which waits as it is. Resolves with whether it did. */
export async function visitFile(path: string, isFromOverlay?: boolean): Promise<boolean> {
  const opened = await call('open', { paths: [path] });
  const question = {
    title: 'Leave the run?',
    message: 'The project is kept, but the inputs that were set by hand will be lost.',
    answers: ['Reopen the capture'],
  };
  if (useSession.getState().run.handSet && !(await askQuestion(question))) return false;
  await Promise.all([writeDraft(), writeBookmark()]);
  const document = { ...currentDocument(), project: projectWithView(currentDocument()) };
  const visitFrom = { document, position: useSession.getState().position, isFromOverlay };
  // With no project open, closing asks nothing and leaves the draft.
  useDocument.setState({ document: undefined });
  await leaveDocument();
  await enter({ ...opened, id: crypto.randomUUID(), baseline: fingerprint(opened.project), visitFrom });
  return true;
}

export async function returnFromVisit(): Promise<void> {
  const { document, position, isFromOverlay } = currentDocument().visitFrom!;
  if (!(await leaveDocument())) return;
  await enter(document, { position, view: document.project.waves.view });
  if (isFromOverlay) focusPanel('overlay');
}

export async function recoverDraft({ id, path, name, project }: Draft): Promise<void> {
  if (await closeProject()) await enter({ id, path, name, project });
}

async function offerDraft(path: string): Promise<void> {
  const draft = await database.drafts
    .orderBy('editedAt')
    .filter((other) => other.path === path)
    .last();
  if (!draft) return;
  showToast({
    tone: 'info',
    message: `${draft.name} has unsaved changes from an earlier session.`,
    action: { label: 'Recover', run: () => attempt(recoverDraft(draft)) },
  });
}

/** The new project is read first, so that a bad file leaves the open one alone. */
async function replaceProject(read: () => Promise<OpenedProject>, isExample = false): Promise<void> {
  let opened = await read();
  const isSameFile = opened.path !== undefined && opened.path === useDocument.getState().document?.path;
  if (!(await closeProject())) return;
  // Closing may have saved it.
  if (isSameFile) opened = await read();
  if (opened.path) await offerDraft(opened.path);
  const baseline = fingerprint(opened.project);
  await enter({ ...opened, id: crypto.randomUUID(), baseline, fresh: !opened.path, isExample });
}

export async function openPaths(paths: string[]): Promise<void> {
  const others = paths.filter((path) => !isSignalList(path));
  const before = useDocument.getState().document?.id;
  if (others.length > 0) {
    await replaceProject(() => call('open', { paths: others }));
    if (useDocument.getState().document?.id === before) return;
  }
  for (const [index, list] of paths.filter(isSignalList).entries()) {
    await importSignalList(list, others.length > 0 && index === 0);
  }
}

export function openExample(name: string): Promise<void> {
  return replaceProject(() => call('openExample', { name }), true);
}

export async function chooseAndOpen(): Promise<void> {
  await openPaths(await chooseFiles('anything'));
}
