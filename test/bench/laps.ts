// One lap: a simulator runs a design from cycle 0, and its outputs are sampled at evenly spaced cycles.
import { createHash } from 'node:crypto';
import type { Run } from '../../src/main/library.ts';
import type { Command } from './peers/build.ts';
import { SAMPLE_MARK } from './peers/drivers.ts';
import { NotMeasured, run } from './processes.ts';
import type { Subject } from './subject.ts';

export const SAMPLES = 40;
/** The clock starts after these. */
const WARM_UP_SAMPLES = 8;
export const TIMED_SAMPLES = SAMPLES - WARM_UP_SAMPLES;

export interface Lap {
  /** The outputs side by side, at the last cycle of each stride. */
  samples: bigint[];
  seconds: number;
}

const timed = (times: number[]): number => (times[SAMPLES - 1] - times[WARM_UP_SAMPLES - 1]) / 1000;

export function overscopeLap(simulation: Run, { outputs }: Subject, stride: number): Lap {
  const samples: bigint[] = [];
  const times: number[] = [];
  const highestFirst = outputs.toReversed();
  for (let sample = 1; sample <= SAMPLES; sample++) {
    simulation.seek(sample * stride - 1);
    samples.push(
      highestFirst.reduce((all, { path, width }) => (all << BigInt(width)) | simulation.get(path), 0n),
    );
    times.push(performance.now());
  }
  return { samples, seconds: timed(times) };
}

/** Timed by when its samples arrive, so that starting and loading do not count. */
export async function peerLap([program, ...args]: Command, subject: Subject, stride: number): Promise<Lap> {
  const texts: string[] = [];
  const times: number[] = [];
  const onLine = (line: string): void => {
    if (!line.includes(SAMPLE_MARK)) return;
    times.push(performance.now());
    texts.push(line.split(SAMPLE_MARK)[1]);
  };
  await run(program, [...args, `+stride=${stride}`, `+samples=${SAMPLES}`], { cwd: subject.folder, onLine });
  if (texts.length < SAMPLES)
    throw new Error(`${program} stopped after ${texts.length} of ${SAMPLES} samples`);
  if (texts.some((text) => /[xz]/i.test(text))) throw new NotMeasured('its outputs hold x or z');
  const samples = texts.map((text) => BigInt(`0x${text}`));
  return { samples, seconds: timed(times) };
}

export function checksum({ samples }: Lap): string {
  return createHash('sha256').update(samples.join()).digest('hex').slice(0, 8);
}

/** The first output in which a lap differs from Overscope's, in words. */
export function firstDifference(
  { outputs }: Subject,
  stride: number,
  ours: Lap,
  other: Lap,
): string | undefined {
  const sample = ours.samples.findIndex((value, position) => value !== other.samples[position]);
  if (sample < 0) return undefined;
  let values = [other.samples[sample], ours.samples[sample]];
  for (const { path, width } of outputs) {
    const [found, expected] = values.map((value) => BigInt.asUintN(width, value).toString(16));
    if (found !== expected) {
      return `${path} is 0x${found} at cycle ${(sample + 1) * stride - 1}, and 0x${expected} in Overscope`;
    }
    values = values.map((value) => value >> BigInt(width));
  }
  return 'bits beyond the outputs are set';
}
