// The tree of "Why this value?", which grows as it is opened, and the jumps from a signal into the source.
import { create } from 'zustand';
import { isLeaf, type Explanation, type Reason } from '../../shared/explain.ts';
import type { Time } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import { focusPanel, growPanel, showSource } from './layout.ts';
import { selectedSignal } from './rows.ts';
import { useSession } from './session.ts';
import { showToast } from './toasts.ts';
import { useView } from './view.ts';

export interface Entry {
  reason: Reason;
  depth: number;
  state: 'leaf' | 'closed' | 'opening' | 'open';
}

interface Why {
  /** Those in sight, each followed by its causes. */
  entries: Entry[];
  active: number;
}

const NOTHING: Why = { entries: [], active: 0 };
/** Room for a few steps and their source. */
const PANEL_HEIGHT = 270;

export const useWhy = create<Why>(() => NOTHING);

/** Counts questions, so that only the answer to the last is shown. */
let questions = 0;

// After a build, or inputs set by hand, the run that was explained is gone.
useSession.subscribe((now, before) => {
  const inputsOf = ({ run }: typeof now): string =>
    JSON.stringify(run.handSet?.map(({ cycle, values }) => [cycle, Object.entries(values).join()]));
  if (
    now.buildRevision === before.buildRevision &&
    now.design === before.design &&
    inputsOf(now) === inputsOf(before)
  )
    return;
  questions++;
  useWhy.setState(NOTHING);
});

function entriesOf({ reason, causes }: Explanation, depth: number): Entry[] {
  return [
    { reason, depth, state: causes.length > 0 ? 'open' : 'leaf' },
    ...causes.map((cause): Entry => ({
      reason: cause,
      depth: depth + 1,
      state: isLeaf(cause) ? 'leaf' : 'closed',
    })),
  ];
}

/** For a written value, the moment whose values were written: that is when its source line ran. */
export const decidedAt = ({ written, time }: Reason): Time =>
  typeof written === 'object' ? written.time : time;

export async function explainValue(signal: string, time = useView.getState().cursor): Promise<void> {
  const question = ++questions;
  const answer = await call('explain', { signal, time });
  if (answer === 'cancelled' || question !== questions) return;
  useWhy.setState({ entries: entriesOf(answer, 0), active: 0 });
  focusPanel('why');
  growPanel('why', PANEL_HEIGHT);
}

/** Puts others in the place of an entry and of its causes, if it is still in the tree. */
function replace(entry: Entry, others: Entry[]): void {
  const { entries, active } = useWhy.getState();
  const start = entries.indexOf(entry);
  if (start < 0) return;
  let end = start + 1;
  while (entries[end]?.depth > entry.depth) end++;
  useWhy.setState({
    entries: [...entries.slice(0, start), ...others, ...entries.slice(end)],
    active: active < end ? Math.min(active, start) : active + others.length - (end - start),
  });
}

export async function openEntry(entry: Entry): Promise<void> {
  const { subject, signal = '', time, alias } = entry.reason;
  if (entry.state !== 'closed') return;
  const waiting: Entry = { ...entry, state: 'opening' };
  let outcome = [entry];
  replace(entry, [waiting]);
  try {
    const answer = await call('explain', subject && entry.depth > 0 ? { subject } : { signal, time });
    if (answer !== 'cancelled')
      outcome = entriesOf({ ...answer, reason: { ...answer.reason, alias } }, entry.depth);
  } finally {
    replace(waiting, outcome);
  }
}

export function closeEntry(entry: Entry): void {
  if (entry.state === 'open') replace(entry, [{ ...entry, state: 'closed' }]);
}

export async function goToDeclaration(signal: string): Promise<void> {
  const [info] = await call('describeSignals', { signals: [signal] });
  if (info?.source?.file) showSource({ ...info.source, scope: info.scope });
  else showToast({ tone: 'info', message: `The source does not say where ${signal} is declared.` });
}

/** To the assignment that gave it the value that it has at the cursor. */
export async function goToDriver(signal: string): Promise<void> {
  const answer = await call('explain', { signal, time: useView.getState().cursor });
  if (answer === 'cancelled') return;
  const { source, scope } = answer.reason;
  if (source?.file) showSource({ ...source, scope });
  else showToast({ tone: 'info', message: `The source does not say what drives ${signal}.` });
}

/** The name that the caret of the source panel is in, while that panel is in sight. */
export const useSourceName = create<{ signal?: string }>(() => ({}));

/** What the commands on a signal act on: that name, or else the selected row, unless the waveform has the keys. */
export function signalInQuestion(): string | undefined {
  const inWaveform = document.activeElement?.closest('[data-panel="waveform"]');
  return (inWaveform ? undefined : useSourceName.getState().signal) ?? selectedSignal();
}
