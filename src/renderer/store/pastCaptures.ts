// The captures that each project has made, kept in the database up to a limit.
import { create } from 'zustand';
import { formatBytes } from '../../shared/format.ts';
import { database, type PastCapture } from './database.ts';
import { useDocument } from './document.ts';
import { followProject, projectKey, type Allowance } from './keeping.ts';
import { Shelf } from './shelf.ts';
import { attempt, showToast } from './toasts.ts';

export const FOR_A_PROJECT: Allowance = { count: 30, bytes: 64_000_000 };

const shelf = new Shelf('capture', database.captures, database.captureFiles);

/** Those of the open project, the latest first, and which is chosen. */
export const usePastCaptures = create<{ captures: PastCapture[]; index: number }>(() => ({
  captures: [],
  index: 0,
}));

export function chosenPastCapture(): PastCapture | undefined {
  const { captures, index } = usePastCaptures.getState();
  return captures.at(index);
}

export const titleOf = ({ name, trigger, isFromOverlay }: PastCapture): string =>
  name ?? `${trigger.name}${isFromOverlay ? ', through the overlay' : ''}`;

async function refresh(): Promise<void> {
  const { document } = useDocument.getState();
  const captures = document ? await shelf.of(projectKey(document)) : [];
  if (useDocument.getState().document?.id !== document?.id) return;
  usePastCaptures.setState(({ index }) => ({
    captures,
    index: Math.max(0, Math.min(index, captures.length - 1)),
  }));
}

async function change<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = await database.transaction('rw', database.captures, database.captureFiles, work);
  await refresh();
  return result;
}

async function twinOf(capture: NewCapture, bytes: Uint8Array): Promise<PastCapture | undefined> {
  for (const other of await shelf.of(capture.project)) {
    if (other.isFromOverlay !== capture.isFromOverlay) continue;
    if (other.size !== bytes.length || JSON.stringify(other.trigger) !== JSON.stringify(capture.trigger))
      continue;
    if ((await database.captureFiles.get(other.id))?.bytes.every((byte, at) => byte === bytes[at]))
      return other;
  }
  return undefined;
}

type NewCapture = Omit<PastCapture, 'id' | 'name' | 'keptAt' | 'size'>;

/**
 * One that is there already only gets a new date. `outgrown` is what this one was when it was less full.
 * Returns its id, if it is a new entry.
 */
export async function keepCapture(
  capture: NewCapture,
  bytes: Uint8Array,
  outgrown?: number,
  allowance = FOR_A_PROJECT,
): Promise<number | undefined> {
  if (bytes.length > allowance.bytes) {
    const detail = `It takes ${formatBytes(bytes.length)}, and a project keeps ${formatBytes(allowance.bytes)}. Export it instead.`;
    return void showToast({ tone: 'info', message: 'This capture is too large to keep.', detail });
  }
  return change(async () => {
    const twin = await twinOf(capture, bytes);
    const earlier = outgrown === undefined ? undefined : await database.captures.get(outgrown);
    if (earlier && earlier.id !== twin?.id && !earlier.name) await shelf.drop([earlier.id]);
    if (twin) return void (await database.captures.update(twin.id, { keptAt: Date.now() }));
    const id = await database.captures.add({ ...capture, keptAt: Date.now(), size: bytes.length });
    await database.captureFiles.add({ id, bytes });
    await shelf.makeRoom(id, capture.project, allowance);
    return id;
  });
}

export const bytesOf = (capture: PastCapture): Promise<Uint8Array<ArrayBuffer>> => shelf.bytesOf(capture);

export async function renameCapture({ id }: PastCapture, name: string): Promise<void> {
  await change(() => database.captures.update(id, { name: name || undefined }));
}

export async function deleteCapture(capture: PastCapture): Promise<void> {
  const bytes = await bytesOf(capture);
  await change(() => shelf.drop([capture.id]));
  const undo = (): Promise<unknown> =>
    change(() =>
      Promise.all([database.captures.put(capture), database.captureFiles.put({ id: capture.id, bytes })]),
    );
  const action = { label: 'Undo', run: () => attempt(undo()) };
  showToast({ tone: 'info', message: `Deleted “${titleOf(capture)}”`, action });
}

/** Follows the open project. One that is saved for the first time takes its captures along. */
export function startPastCaptures(): () => void {
  return followProject({
    onSaved: (old, project) => change(() => database.captures.where({ project: old }).modify({ project })),
    onOther() {
      usePastCaptures.setState({ captures: [], index: 0 });
      return refresh();
    },
  });
}
