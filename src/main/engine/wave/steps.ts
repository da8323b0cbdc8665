// Samples signals once a cycle, a clock edge or a change, for a diagram that has steps rather than times.
import type { Request, Steps } from '../../../shared/api.ts';
import { formatCount } from '../../../shared/format.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Time, WaveValue } from '../../../shared/wave.ts';
import type { WaveSource } from './source.ts';

/** WaveDrom draws a step 40 pixels wide, so this is already ten screens. */
export const MOST_STEPS = 512;

type Source = Pick<WaveSource, 'timebase' | 'start' | 'end' | 'changes'>;

function tooMany(what: string): InputError {
  return new InputError(
    `A WaveDrom diagram holds at most ${MOST_STEPS} steps, and the view has ${what}. Zoom in.`,
  );
}

function cycleStarts(from: Time, to: Time, ticksPerCycle: bigint): Time[] {
  const first = from / ticksPerCycle;
  const count = (to - 1n) / ticksPerCycle - first + 1n;
  if (count > MOST_STEPS) throw tooMany(`${formatCount(count)} cycles`);
  return Array.from({ length: Number(count) }, (_, step) => (first + BigInt(step)) * ticksPerCycle);
}

function changeTimes(source: Source, { signals, from, to, clock }: Request<'steps'>): Time[] {
  const times = new Set<Time>();
  // From a tick earlier, to tell an edge at the very start from a clock that is already high.
  const start = clock && from > source.start ? from - 1n : from;
  for (const { time, value } of source.changes(clock ? [clock] : signals, start, to)) {
    if (!clock || (value === 1n && time >= from)) times.add(time);
    if (times.size > MOST_STEPS) throw tooMany(clock ? `more edges of ${clock}` : 'more changes');
  }
  if (times.size === 0) throw new InputError(`${clock} does not rise in the view. Zoom out.`);
  return [...times];
}

/** A step has the values of its last tick, which are those that the next clock edge sees. */
export function sampleSteps(source: Source, request: Request<'steps'>): Steps {
  const { signals } = request;
  const from = request.from > source.start ? request.from : source.start;
  const to = request.to < source.end ? request.to : source.end;
  if (to <= from) throw new InputError('There are no waveforms in the view.');
  const { clockless, ticksPerCycle } = source.timebase;
  const cycle = BigInt(ticksPerCycle);
  const times = clockless ? changeTimes(source, { ...request, from, to }) : cycleStarts(from, to, cycle);
  const end = clockless ? to : times[times.length - 1] + cycle;

  const values = signals.map((): WaveValue[] => []);
  const held: WaveValue[] = [];
  let sampled = 0;
  const sampleBefore = (time: Time): void => {
    for (; sampled < times.length && (times[sampled + 1] ?? end) <= time; sampled++) {
      values.forEach((column, signal) => column.push(held[signal]));
    }
  };
  for (const { time, signal, value } of source.changes(signals, times[0], end)) {
    sampleBefore(time);
    held[signal] = value;
  }
  sampleBefore(end);
  return { times, end, values };
}
