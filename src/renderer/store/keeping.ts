// What past captures and past campaigns share: whose they are, and which make room.
import type { OpenedProject } from '../../shared/api.ts';
import { useDocument } from './document.ts';
import { attempt } from './toasts.ts';

export interface Allowance {
  count: number;
  bytes: number;
}

export interface Kept {
  id: number;
  name?: string;
  keptAt: number;
  size: number;
}

/** An unsaved project is known by its sources. */
export function projectKey({ path, project }: OpenedProject): string {
  return path ?? project.waveform ?? project.design.sources.join('\n');
}

/** The ids that do not fit. The newcomer stays, then those that the user has named, and then the latest. */
export function surplus(entries: Kept[], newcomer: number, { count, bytes }: Allowance): number[] {
  const rank = ({ id, name }: Kept): number => (id === newcomer ? 2 : name ? 1 : 0);
  let total = 0;
  return entries
    .toSorted((one, other) => rank(other) - rank(one) || other.keptAt - one.keptAt || other.id - one.id)
    .filter(({ size }, index) => (total += size) > bytes || index >= count)
    .map(({ id }) => id);
}

/** Hears when the open project is saved for the first time, which changes its key, and when it gives way to another. */
export function followProject(listeners: {
  onSaved: (old?: string, key?: string) => Promise<unknown>;
  onOther: () => Promise<unknown>;
}): () => void {
  return useDocument.subscribe(({ document: now }, { document: before }) => {
    const [key, old] = [now, before].map((document) => document && projectKey(document));
    if (key === old) return;
    const isSaved = now?.id === before?.id && before?.path === undefined;
    attempt(isSaved ? listeners.onSaved(old, key) : listeners.onOther());
  });
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatKeptAt = (keptAt: number): string => dates.format(keptAt);
