import 'fake-indexeddb/auto';
import { Dexie } from 'dexie';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { database } from '../../../src/renderer/store/database.ts';
import { updateDocument, useDocument } from '../../../src/renderer/store/document.ts';
import * as past from '../../../src/renderer/store/pastCampaigns.ts';
import { useToasts } from '../../../src/renderer/store/toasts.ts';
import { campaignSchema } from '../../../src/shared/campaign.ts';
import { projectSchema } from '../../../src/shared/project.ts';

const project = projectSchema.parse({ design: { sources: ['top.v'] } });
const settings = campaignSchema.parse({ model: 'seu', cycles: 9 });
const listed = () => past.usePastCampaigns.getState().campaigns;
const entries = () => listed().map(({ name, fingerprint, size }) => `${name ?? fingerprint} ${size}`);
const keep = (fingerprint, size) =>
  past.keepCampaign('top.v', { fingerprint, settings }, size && new Uint8Array(size).fill(size), {
    count: 9,
    bytes: 100,
  });

beforeEach(async () => {
  await database.delete({ disableAutoOpen: false });
  useDocument.setState({ document: { id: 'one', name: 'top', project } });
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => ++now);
  return () => clock.mockRestore();
});

it('upgrades a database of version 3, and loses nothing', async () => {
  const old = new Dexie('overscope');
  const stored = {
    recents: ['path, openedAt', { path: 'a', name: 'a', openedAt: 1 }],
    bookmarks: ['key', { key: 'a', position: { cycle: 9, furthest: 9 } }],
    drafts: ['id, editedAt', { id: 'd', name: 'a', project, editedAt: 2 }],
    preferences: ['id', { id: 'window', theme: 'dark' }],
    trusted: ['path', { path: 'bench.ts' }],
    captures: ['++id, project', { id: 1, project: 'top.v', size: 2 }],
    captureFiles: ['id', { id: 1, bytes: Uint8Array.of(1, 2) }],
  };
  old.version(3).stores(Object.fromEntries(Object.entries(stored).map(([table, [keys]]) => [table, keys])));
  for (const [table, [, row]] of Object.entries(stored)) await old.table(table).put(row);
  old.close();

  await keep('a', 3);
  expect([...(await past.bytesOf(listed()[0]))]).toEqual([3, 3, 3]);
  for (const [table, [, row]] of Object.entries(stored))
    expect(await database.table(table).toArray()).toEqual([row]);
});

it('keeps one entry for a campaign, and makes room by bytes, the renamed last', async () => {
  await keep('a');
  await past.renameCampaign(listed()[0], 'Mine');
  await keep('a', 40);
  await keep('a');
  await keep('b', 40);
  expect(entries()).toEqual(['b 40', 'Mine 40']);
  await keep('c', 40);
  expect(entries()).toEqual(['c 40', 'Mine 40']);
  expect(await database.campaignFiles.count()).toBe(2);
});

it('undoes a deletion, and follows a project that is saved', async () => {
  onTestFinished(past.startPastCampaigns());
  await keep('a', 5);
  await past.deleteCampaign(listed()[0]);
  expect([entries(), await database.campaignFiles.count()]).toEqual([[], 0]);
  useToasts.getState().toasts.at(-1).action.run();
  await expect.poll(entries).toEqual(['a 5']);
  updateDocument({ path: 'top.overscope' });
  await expect.poll(() => listed()[0].project).toBe('top.overscope');
  expect(await past.bytesOf(listed()[0])).toHaveLength(5);
});
