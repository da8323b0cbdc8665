// A trigger run over waveforms that exist already: its hits, and the counts that say why it has none.
import { create } from 'zustand';
import type { Hit, TriggerSearch } from '../../shared/capture.ts';
import type { Trigger } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { call } from '../connection/backend.ts';
import type { Arming } from './database.ts';
import { focusPanel, growPanel, showPanel } from './layout.ts';
import { chosenTrigger, othersOf } from './triggers.ts';
import { goToTime, sampleTimeAt } from './view.ts';

export interface Found extends TriggerSearch {
  trigger: Trigger;
  /** Of the hits, for painting. */
  times: Time[];
  /** Present if it explains why that arming had not fired by cycle `to`. */
  arming?: Arming;
  to?: number;
}

interface Hits {
  found?: Found;
  isSearching: boolean;
  /** The chosen hit, or -1. */
  index: number;
}

export const useHits = create<Hits>(() => ({ isSearching: false, index: -1 }));

const PANEL_HEIGHT = 230;

/** Each search takes a turn, and one that has lost its turn is not shown. */
let turn = 0;

export function clearHits(): void {
  turn++;
  useHits.setState(useHits.getInitialState(), true);
}

async function search(trigger: Trigger, armed?: { arming: Arming; to: number }): Promise<void> {
  const mine = ++turn;
  const { arming, to } = armed ?? {};
  const others = arming ? arming.others : othersOf(trigger);
  useHits.setState({ isSearching: true });
  try {
    const result = await call('searchTrigger', { trigger, others, from: arming?.from, to });
    if (mine !== turn || result === 'cancelled') return;
    const times = result.hits.map(({ time }) => time);
    useHits.setState({ found: { ...result, trigger, times, arming, to }, index: -1 });
  } finally {
    if (mine === turn) useHits.setState({ isSearching: false });
  }
}

export async function searchChosenTrigger(): Promise<void> {
  focusPanel('hits');
  growPanel('hits', PANEL_HEIGHT);
  await search(chosenTrigger());
}

/** Over the cycles for which it has been armed, up to `to`. */
export function explainSilence(arming: Arming, to: number): Promise<void> {
  return search(arming.trigger, { arming, to });
}

/** Where the cursor shows the values that the sample which starts at `time` saw. */
export function seenAt(time: Time, trigger: Trigger | undefined): Time {
  return trigger?.sampleOn ? time : sampleTimeAt(time);
}

export function showMoment({ time }: Pick<Hit, 'time'>): void {
  showPanel('waveform');
  goToTime(seenAt(time, useHits.getState().found?.trigger));
}

export function chooseHit(index: number): void {
  const hit = useHits.getState().found?.hits[index];
  if (!hit) return;
  useHits.setState({ index });
  showMoment(hit);
}
