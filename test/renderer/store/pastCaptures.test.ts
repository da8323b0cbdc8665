import 'fake-indexeddb/auto';
import { Dexie } from 'dexie';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { database } from '../../../src/renderer/store/database.ts';
import { updateDocument, useDocument } from '../../../src/renderer/store/document.ts';
import * as past from '../../../src/renderer/store/pastCaptures.ts';
import { useToasts } from '../../../src/renderer/store/toasts.ts';
import { projectSchema } from '../../../src/shared/project.ts';

const trigger = { name: 'Full', condition: 'full', depth: 8, pre: 4 };
const project = projectSchema.parse({ design: { sources: ['top.v'] }, triggers: [trigger] });
const listed = () => past.usePastCaptures.getState().captures;
const cycles = () => listed().map(({ cycle }) => cycle);
const keep = (cycle, { size = 10, outgrown, key = 'top.v' } = {}) =>
  past.keepCapture({ project: key, trigger, cycle }, new Uint8Array(size).fill(cycle), outgrown, {
    count: 3,
    bytes: 100,
  });

beforeEach(async () => {
  await database.delete({ disableAutoOpen: false });
  useDocument.setState({ document: { id: 'one', name: 'top', project } });
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => ++now);
  return () => clock.mockRestore();
});

it('upgrades a database of version 2, and loses nothing', async () => {
  const old = new Dexie('overscope');
  old.version(2).stores({
    recents: 'path, openedAt',
    bookmarks: 'key',
    drafts: 'id, editedAt',
    preferences: 'id',
    trusted: 'path',
  });
  const stored = {
    recents: { path: 'a', name: 'a', openedAt: 1 },
    bookmarks: { key: 'a', position: { cycle: 9, furthest: 9, arming: { trigger, from: 0 } } },
    drafts: { id: 'd', name: 'a', project, editedAt: 2 },
    preferences: { id: 'window', theme: 'dark' },
    trusted: { path: 'bench.ts' },
  };
  for (const [table, row] of Object.entries(stored)) await old.table(table).put(row);
  old.close();

  await keep(7);
  for (const [table, row] of Object.entries(stored))
    expect(await database.table(table).toArray()).toEqual([row]);
  expect(await past.bytesOf(listed()[0])).toEqual(new Uint8Array(10).fill(7));
});

it('makes room by count and by bytes, and drops a renamed capture last', async () => {
  await keep(9, { key: 'other.v' });
  await keep(1);
  await past.renameCapture(listed()[0], 'Golden');
  for (const cycle of [2, 3, 4]) await keep(cycle);
  expect(cycles()).toEqual([4, 3, 1]);
  await keep(5, { size: 85 });
  expect(cycles()).toEqual([5, 1]);
  await keep(6, { size: 101 });
  expect([cycles(), useToasts.getState().toasts.at(-1).message]).toEqual([
    [5, 1],
    'This capture is too large to keep.',
  ]);
  expect([await database.captures.count(), await database.captureFiles.count()]).toEqual([3, 3]);
});

it('keeps the same capture once, and a fuller one in place of its start', async () => {
  await keep(1);
  const outgrown = await keep(2);
  await keep(1);
  expect(cycles()).toEqual([1, 2]);
  await keep(2, { size: 20, outgrown });
  expect(listed().map(({ size }) => size)).toEqual([20, 10]);
});

it('brings a deleted capture back, and takes captures along when a project is first saved', async () => {
  onTestFinished(past.startPastCaptures());
  await keep(1);
  await past.deleteCapture(listed()[0]);
  expect(await database.captureFiles.count()).toBe(0);
  useToasts.getState().toasts.at(-1).action.run();
  await expect.poll(cycles).toEqual([1]);
  updateDocument({ path: 'top.overscope' });
  await expect.poll(() => listed()[0]?.project).toBe('top.overscope');
});
