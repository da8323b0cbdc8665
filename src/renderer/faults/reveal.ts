// Brings faults into sight: their panel, and their cycles and signals in the waveform.
import type { FaultVerdict } from '../../shared/campaign-view.ts';
import { parseFaults, signalsOf } from '../../shared/fault.ts';
import { call } from '../connection/backend.ts';
import { earliestWrongOutput } from '../store/comparing.ts';
import { chooseFault, injectedFaults, replaceFaults, showEffect } from '../store/faults.ts';
import { showCycle, showSignals } from '../store/jumps.ts';
import { growPanel, showPanel } from '../store/layout.ts';
import { attempt } from '../store/toasts.ts';
import { cycleToTime, goToCycle, showTimes } from '../store/view.ts';

const PANEL_HEIGHT = 220;
/** A replay shows at least so many cycles on both sides of its fault. */
const CYCLES_AROUND = 10;

export function revealFaults(): void {
  showPanel('faults');
  growPanel('faults', PANEL_HEIGHT);
}

/** One that waits for a trigger has a cycle only while it is injected. */
export async function goToFault(text: string): Promise<void> {
  const [written] = parseFaults([text]);
  const { kind, signal, after } = written;
  const timed =
    after === undefined
      ? written
      : injectedFaults().find((fault) => fault.kind === kind && fault.signal === signal);
  if (timed) await showCycle(timed.from);
  await showSignals(signalsOf(written));
}

/** The bus or the word that a site is a bit of. A fan-out branch stands for the net that it leaves. */
async function wholeOf(site: string): Promise<string> {
  const bit = site.replace(/->.*/, '');
  const [bus] = await call('describeSignals', { signals: [bit.replace(/\[-?\d+\]$/, '')] });
  return bus && bus.kind !== 'memory' ? bus.path : bit;
}

/** Injects a campaign's fault alone, and shows it with all that leads up to its verdict. `cycles` is the run's length. */
export async function replayFault({ fault, outcome, cycle }: FaultVerdict, cycles: number): Promise<void> {
  const faults = parseFaults([fault]);
  const sites = await Promise.all(faults.map(({ signal }) => wholeOf(signal)));
  if (!(await replaceFaults([fault]))) return;
  chooseFault(fault);
  showPanel('waveform');
  revealFaults();
  // A stuck-at fault has no cycle of its own.
  const first = faults[0].kind === 'flip' ? faults[0].from : (cycle ?? 0);
  const last = cycle ?? first;
  const margin = Math.max(CYCLES_AROUND, Math.ceil((last - first) / CYCLES_AROUND));
  const isShown = await showEffect(cycles, () => {
    showTimes(cycleToTime(Math.max(0, first - margin)), cycleToTime(last + margin + 1));
    goToCycle(first);
    attempt(showSignals(sites));
  });
  const output = isShown && outcome === 'failure' && earliestWrongOutput()?.signal.path;
  if (output) await showSignals([output]);
}
