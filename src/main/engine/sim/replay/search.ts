// Finds the nearest change of a signal in a run, by replaying ever longer windows away from a time.
// Near windows are replayed on the spot, and far ones on all cores.
import { availableParallelism } from 'node:os';
import { pacer } from '../../system/pace.ts';
import type { ChangeSearch, Work } from '../../wave/source.ts';
import { describeWave, equalsChannel } from './channels.ts';
import { ReplayPool } from './pool.ts';
import type { Recording } from '../../wave/changes.ts';
import { joinStretches } from './replay.ts';
import { endOfRun, type Run } from './run.ts';

const FIRST_CYCLES = 256;
const GROWTH = 8;
const LONGEST_ON_THE_SPOT_MILLISECONDS = 20;
const LONGEST_MILLISECONDS = 200;

export async function findChange(
  run: Run,
  { signal, time, direction, value }: ChangeSearch,
  { signal: cancelled, onProgress }: Work = {},
): Promise<number | undefined> {
  const { history, timebase } = run;
  const { width } = describeWave(run.netlist, signal);
  // A run has no unknown bits.
  if (typeof value === 'string' || (value ?? 0n) >> BigInt(width) !== 0n) return undefined;
  const channel = value === undefined ? signal : equalsChannel(signal, value);
  const forwards = direction === 'next';
  const lastTick = endOfRun(run) - 1;
  const origin = Math.min(forwards ? Number(time) : Number(time) - 1, lastTick);
  const reach = forwards ? lastTick - origin : origin;
  const ticksFor = (milliseconds: number): number =>
    Math.ceil(milliseconds * run.cyclesPerMillisecond) * timebase.ticksPerCycle;

  /** The first entry is the value on entering, so a window holds the changes after its first tick. */
  const nearest = ([{ times, values }]: Recording[]): number | undefined => {
    const isWanted = (_: number, entry: number): boolean =>
      entry > 0 && (value === undefined || values[entry] === 1);
    return forwards ? times.find(isWanted) : times.findLast(isWanted);
  };

  const pool = new ReplayPool();
  const underWay: { recordings: Promise<Recording[]>; distance: number }[] = [];
  let [asked, searched] = [0, 0];
  let length = Math.min(FIRST_CYCLES * timebase.ticksPerCycle, ticksFor(LONGEST_ON_THE_SPOT_MILLISECONDS));
  const pace = pacer(cancelled, () => onProgress?.(searched / reach));
  try {
    while (searched < reach) {
      const isNear = length <= ticksFor(LONGEST_ON_THE_SPOT_MILLISECONDS);
      if (asked < reach && underWay.length < (isNear ? 1 : availableParallelism())) {
        const distance = Math.min(reach, asked + length);
        const job = forwards
          ? history.job([channel], origin + asked, origin + distance + 1)
          : history.job([channel], origin - distance, origin - asked + 1);
        const recordings = isNear ? Promise.resolve(joinStretches(job, history.replay(job))) : pool.run(job);
        // A failure is thrown when its turn comes.
        recordings.catch(() => undefined);
        underWay.push({ recordings, distance });
        [asked, length] = [distance, Math.min(length * GROWTH, ticksFor(LONGEST_MILLISECONDS))];
        continue;
      }
      const [{ recordings, distance }] = underWay.splice(0, 1);
      const found = nearest(await recordings);
      if (found !== undefined) return found;
      searched = distance;
      await pace();
    }
    return undefined;
  } finally {
    pool.close();
  }
}
