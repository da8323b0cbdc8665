// Moves the cursor to the next or the previous edge, value or moment at which an expression becomes true.
import { create } from 'zustand';
import { parseValue } from '../../shared/parse-value.ts';
import { DERIVED, type Time, type WaveValue } from '../../shared/wave.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { nearestTime } from './markers.ts';
import { selectedLinesAndMembers } from './rows.ts';
import { showToast } from './toasts.ts';
import { goToTime, useView } from './view.ts';

export type Direction = 'next' | 'previous';

export interface Search {
  isOpen: boolean;
  by: 'value' | 'expression';
  text: string;
  /** Why the last search did not move the cursor. */
  complaint?: string;
}

export const useSearch = create<Search>(() => ({ isOpen: false, by: 'value', text: '' }));

interface Target {
  signal: string;
  value?: WaveValue;
}

/** Each step starts where the one before ended. A held key adds no more than a few. */
let steps = Promise.resolve();
let waiting = 0;
const MOST_WAITING = 3;

/** To the nearest of the targets. `onMiss` is called if there is none. */
function step(targets: Target[], direction: Direction, onMiss: () => void): Promise<void> {
  async function search(): Promise<void> {
    const { cursor } = useView.getState();
    const times: Time[] = [];
    for (const target of targets) {
      const time = await call('findChange', { ...target, time: cursor, direction });
      if (time === 'cancelled') return;
      if (time !== null) times.push(time);
    }
    const nearest = nearestTime(times, direction);
    if (nearest === undefined) onMiss();
    else if (useView.getState().cursor === cursor) goToTime(nearest);
  }
  if (waiting >= MOST_WAITING) return Promise.resolve();
  waiting++;
  const mine = steps.then(search).finally(() => waiting--);
  steps = mine.catch(() => undefined);
  return mine;
}

const sideOf = (direction: Direction): string => `${direction === 'next' ? 'after' : 'before'} the cursor`;

/** Of any selected signal. `level` leaves only rises or only falls. */
export async function goToEdge(direction: Direction, level?: 0n | 1n): Promise<void> {
  const targets = selectedLinesAndMembers().flatMap(({ signal, format }) =>
    signal && format ? [{ signal, value: format.width === 1 && !format.type ? level : undefined }] : [],
  );
  const say = (message: string): void => showToast({ tone: 'info', message });
  if (targets.length === 0) return say('Select a signal in the waveform first.');
  await step(targets, direction, () => say(`There is no such edge ${sideOf(direction)}.`));
}

/** Or else what is wrong. */
function targetsOf({ by, text }: Search): Target[] | string {
  if (by === 'expression') return [{ signal: `${DERIVED}(${text}) != 0`, value: 1n }];
  const lines = selectedLinesAndMembers().filter(({ format }) => format);
  const targets = lines.flatMap(({ signal, format }) => {
    const value = format && parseValue(text, format);
    return signal && value !== undefined ? [{ signal, value }] : [];
  });
  if (lines.length === 0) return 'Select the signals to search.';
  if (targets.length > 0) return targets;
  return lines.length === 1
    ? `${lines[0].label} cannot have that value.`
    : 'No selected signal can have that value.';
}

export async function findMatch(direction: Direction): Promise<void> {
  const complain = (complaint?: string): void => useSearch.setState({ isOpen: true, complaint });
  const search = useSearch.getState();
  complain();
  if (search.text.trim() === '') return;
  const targets = targetsOf(search);
  if (typeof targets === 'string') return complain(targets);
  await step(targets, direction, () => complain(`No match ${sideOf(direction)}.`)).catch((error: unknown) =>
    complain(problemsOf(error)[0].message),
  );
}
