// A copy of what the design and its testbench have printed, so that the window can filter it.
import { create } from 'zustand';
import type { PrintedLine } from '../../shared/api.ts';
import { call } from '../connection/backend.ts';
import { latestOnly } from '../connection/latest.ts';
import { isReady, useSession } from './session.ts';
import { reportQueryError } from './useQuery.ts';

export interface Log {
  lines: PrintedLine[];
  /** The number of the first of `lines`. */
  first: number;
  revision?: number;
}

const PAGE_LINES = 10_000;
/** A run can print faster than lines can be copied, so until it stops the copy may skip to this many. */
const LIVE_LINES = 500;

export const useLog = create<Log>(() => ({ lines: [], first: 0 }));

export function clearLog(): void {
  useLog.setState(useLog.getInitialState(), true);
}

/** Fetches only what `held` lacks. Undefined if lines were taken back meanwhile, of which an event will tell. */
export async function caughtUp(held: Log, isLive: boolean): Promise<Log | undefined> {
  const { first: oldest, end, revision } = await call('printed', { from: 0, limit: 1 });
  const wanted = isLive ? Math.max(oldest, end - LIVE_LINES) : oldest;
  const heldEnd = held.first + held.lines.length;
  const continues = revision === held.revision && held.first <= wanted && wanted < heldEnd && heldEnd <= end;
  let first = continues ? Math.max(oldest, held.first) : wanted;
  // The last line may have grown.
  let lines = continues ? held.lines.slice(first - held.first, -1) : [];
  for (let from = first + lines.length; from < end; from = first + lines.length) {
    const page = await call('printed', { from, limit: Math.min(PAGE_LINES, end - from) });
    if (page.revision !== revision) return undefined;
    [first, lines] = page.from === from ? [first, lines.concat(page.lines)] : [page.from, page.lines];
  }
  return { lines, first, revision };
}

async function copyLines(): Promise<void> {
  const { run, build } = useSession.getState();
  const log = await caughtUp(useLog.getState(), run.running || build.state === 'building');
  const session = useSession.getState();
  // Through a rebuild, the old lines stay until there are new ones.
  const isBetweenRuns = isReady(session) ? session.restoring : log?.lines.length === 0;
  if (log && !isBetweenRuns && session.build.state !== 'empty') useLog.setState(log);
}

const submit = latestOnly();

export function refreshLog(): void {
  if (!useSession.getState().restoring) submit(() => copyLines().catch(reportQueryError));
}
