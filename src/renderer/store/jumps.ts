// Shows in the waveform what another panel speaks of: a cycle, some signals or the run's ending.
import { call } from '../connection/backend.ts';
import { currentDocument } from './document.ts';
import { showPanel } from './layout.ts';
import { addRows, revealRow, rowFor } from './rows.ts';
import { seek } from './running.ts';
import { isSettled, useSession } from './session.ts';
import { goToCycle, useView } from './view.ts';

/** Moves only the cursor, unless the run has yet to get there, as it may for a testbench's text. */
export async function showCycle(cycle: number): Promise<void> {
  const session = useSession.getState();
  showPanel('waveform');
  if (cycle > session.run.furthest && isSettled(session)) return seek(cycle);
  useView.setState({ following: false });
  goToCycle(cycle);
}

/** Adds those that have no row yet, and selects the first. A memory stands for its first word. */
export async function showSignals(signals: string[]): Promise<void> {
  const wanted = (await call('describeSignals', { signals: [...new Set(signals)] }))
    .filter((info) => info !== null)
    .map((info) => rowFor(info.words ? { ...info, path: `${info.path}[${info.words.first}]` } : info));
  const indexOf = (name: string): number =>
    currentDocument().project.waves.rows.findIndex((row) => 'signal' in row && row.signal === name);
  addRows(wanted.filter(({ signal }) => indexOf(signal) < 0));
  if (wanted.length > 0) revealRow(indexOf(wanted[0].signal));
  showPanel('waveform');
}

export async function showEnding(): Promise<void> {
  const { ending } = useSession.getState().run;
  if (!ending) return;
  await showCycle(ending.sampledCycle ?? ending.cycle);
  if (ending.mismatch) await showSignals([ending.mismatch.signal]);
}
