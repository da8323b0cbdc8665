// Adds the rows and markers of a GTKWave save file to the waveform, and says what could not be carried over.
import { fileName, formatQuantity } from '../../shared/format.ts';
import { InputError } from '../../shared/problem.ts';
import { call } from '../connection/backend.ts';
import {
  currentDocument,
  editProject,
  projectFolder,
  updateDocument,
  useDocument,
} from '../store/document.ts';
import { showPanel } from '../store/layout.ts';
import { revealRow } from '../store/rows.ts';
import { isReady, useSession } from '../store/session.ts';
import { showToast } from '../store/toasts.ts';
import { chooseFiles } from '../widgets/chooseFiles.tsx';
import { copyText } from '../widgets/clipboard.ts';

const MOST_NAMED = 5;

export function isSignalList(path: string): boolean {
  return /\.gtkw$/i.test(path);
}

/** A list that is opened together with its waveforms `replaces` the rows that they came with. */
export async function importSignalList(path: string, replaces = false): Promise<void> {
  const id = useDocument.getState().document?.id;
  if (!id || !isReady(useSession.getState())) {
    throw new InputError('A signal list needs waveforms: open its design or its dump first.', { file: path });
  }
  const { rows, markers, missing, ignored } = await call('readSignalList', { path });
  if (useDocument.getState().document?.id !== id) return;
  const found = rows.filter((row) => 'signal' in row).length;

  if (found > 0 || missing.length === 0) {
    // The rows that new waveforms start with may still be on their way, and must not take the place of these.
    updateDocument({ fresh: false });
    editProject(({ waves }) => {
      const kept = waves.markers?.filter(({ name }) => !markers.some((marker) => marker.name === name)) ?? [];
      const marked = markers.length > 0 && { markers: [...kept, ...markers] };
      return { waves: { ...waves, rows: replaces ? rows : [...waves.rows, ...rows], ...marked } };
    });
    if (!replaces && rows.length > 0) revealRow(currentDocument().project.waves.rows.length - rows.length);
    showPanel('waveform');
    const andMarkers = markers.length > 0 ? ` and ${formatQuantity(markers.length, 'marker')}` : '';
    showToast({
      tone: 'success',
      message: `Added ${formatQuantity(found, 'signal')}${andMarkers} from ${fileName(path)}`,
      detail: ignored.length > 0 ? `Not applied: ${ignored.join(', ')}.` : undefined,
    });
  }
  if (missing.length === 0) return;
  showToast({
    tone: 'error',
    message: `${formatQuantity(missing.length, 'signal')} of ${fileName(path)} could not be found`,
    detail: missing.slice(0, MOST_NAMED).join(', ') + (missing.length > MOST_NAMED ? ', …' : ''),
    action: { label: 'Copy names', run: () => copyText(missing.join('\n')) },
  });
}

export async function chooseSignalList(): Promise<void> {
  for (const path of await chooseFiles('signalList', projectFolder())) await importSignalList(path);
}
