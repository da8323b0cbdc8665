// Says in words how a capture is going, and what a search found.
import type { AnalyserStatus, Hit, TriggerSearch } from '../../shared/capture.ts';
import { formatCount, formatQuantity, formatTicks } from '../../shared/format.ts';
import type { Timebase } from '../../shared/wave.ts';
import type { Session } from '../store/session.ts';

export function momentText({ time, cycle }: Omit<Hit, 'kind'>, timebase: Timebase): string {
  return cycle === undefined ? formatTicks(time, timebase) : `cycle ${formatCount(cycle)}`;
}

export function searchSummary({ triggers, marks, samples }: TriggerSearch): string {
  const marked = marks > 0 ? ` and ${formatQuantity(marks, 'mark')}` : '';
  return `${triggers > 0 ? formatQuantity(triggers, 'hit') : 'No hit'}${marked} in ${formatQuantity(samples, 'sample')}.`;
}

/** The likeliest reason why a trigger did not fire. */
export function silenceText({ last, branches }: TriggerSearch, timebase: Timebase): string {
  if (last?.entered) return `It has been in “${last.state}” since ${momentText(last.entered, timebase)}.`;
  if (last) return `It never left “${last.state}”.`;
  const terms = branches.flatMap((branch) => branch.terms);
  const dead = terms.find(({ samples }) => samples === 0);
  if (dead) return `“${dead.text}” was never true.`;
  return terms.length > 1 ? 'Each term was true at times, but never as the whole needs.' : '';
}

export function describeCapture(
  { run, arming }: Pick<Session, 'run' | 'arming'>,
  pausedBy?: string,
): [state: string, detail: string] {
  const { capture, running, cycle } = run;
  if (!capture) return ['Not armed', 'Arming runs the design until the trigger fires.'];
  const [from, now] = [arming?.from ?? 0, cycle].map(formatCount);
  if (pausedBy && !running)
    return [
      'Paused',
      `“${pausedBy}” paused the run after cycle ${formatCount(cycle - 1)}. It is still armed.`,
    ];
  if (!capture.window) {
    if (running) return ['Waiting', `Armed from cycle ${from}, and now at ${now}.`];
    return ['Not triggered', `Armed from cycle ${from} to ${now}.`];
  }
  const { trigger, first, last } = capture.window;
  const { full, filling, segments } = capture.analysers[0];
  const held =
    segments > 1 ? `${formatCount(full + Number(filling))} of ${formatCount(segments)} segments, in ` : '';
  const detail = `Triggered at cycle ${formatCount(trigger)}. Holds ${held}cycles ${formatCount(first)} to ${formatCount(last)}.`;
  return [capture.state === 'complete' ? 'Captured' : running ? 'Capturing' : 'Partly captured', detail];
}

export function storedText({ kind, width, signed, value }: AnalyserStatus['storage'][number]): string {
  if (signed) return formatCount(BigInt.asIntN(width, value));
  return kind === 'variable' && value > 9n ? `0x${value.toString(16)}` : formatCount(value);
}
