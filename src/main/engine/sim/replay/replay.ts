// Recomputes signals over a window of a run, from a checkpoint and the logged inputs.
import { wordsFor } from '../../../../shared/wave.ts';
import type { InputLog } from '../../stimulus/input-log.ts';
import type { Recording } from '../../wave/changes.ts';
import type { Machine, Snapshot } from '../machine.ts';
import type { DesignCode } from '../program/design.ts';
import { STAMP_BITS, type Recorder } from './recorder.ts';

/** Plain data, so that any thread can do it. */
export interface ReplayJob {
  design: DesignCode;
  recorder: Recorder;
  snapshot: Snapshot;
  logs: InputLog[];
  /** In ticks, without `to`. */
  from: number;
  to: number;
  /** Changes within one bucket of 2^bucketBits ticks share an entry. `from` must start a bucket. */
  bucketBits: number;
}

const STAMP_WORDS = STAMP_BITS / 32;

/** Yields one recording for each signal, stretch by stretch. The first entry is the value on entering. */
export function* replay(machine: Machine, job: ReplayJob): Generator<Recording[]> {
  const { design, recorder, from, to, bucketBits } = job;
  const lastCycle = Math.floor((to - 1) / design.ticksPerCycle);
  machine.logs = job.logs;
  machine.restore(job.snapshot);
  machine.reach(from);
  machine.attach(recorder.code);

  const latest = recorder.signals.map((): Uint32Array | undefined => undefined);
  const take = (before: number): Recording[] =>
    recorder.signals.map((signal, position) => {
      const recording = takeEntries(machine.view, signal, from, before, latest[position]);
      if (recording.times.length > 0) latest[position] = recording.values.slice(-wordsFor(signal.width));
      return recording;
    });
  // The values on entering leave first, so that no later change is merged into them.
  yield take(from + 1);
  machine.view.setUint8(recorder.bucketBits, bucketBits);
  do {
    machine.view.setUint32(recorder.samples, 0, true);
    machine.advance(lastCycle);
    const bucketStart = machine.time - (machine.time % 2 ** bucketBits);
    yield take(machine.paused ? Math.min(bucketStart, to) : to);
  } while (machine.paused && machine.time < to);
}

/** Removes a signal's entries, but for a last one at or after `before`, which may yet be merged into. */
function takeEntries(
  view: DataView<ArrayBuffer>,
  signal: Recorder['signals'][number],
  from: number,
  before: number,
  latest: Uint32Array | undefined,
): Recording {
  const count = view.getUint32(signal.count, true);
  const [stride, words] = [signal.stride / 4, wordsFor(signal.width)];
  const entries = new Uint32Array(view.buffer, signal.entries, count * stride);
  const [times, busy, values] = [
    new Float64Array(count),
    new Uint8Array(count),
    new Uint32Array(count * words),
  ];
  let kept = 0;
  let entry = 0;
  for (; entry < count; entry++) {
    const start = entry * stride;
    const time = entries[start] + (entries[start + 1] & 0x7fffffff) * 2 ** 32;
    if (time >= before) break;
    // A signal can change and change back within one tick.
    let matters = (busy[kept] = entries[start + 1] >>> 31) === 1;
    for (let word = 0; word < words; word++) {
      const value = (values[kept * words + word] = entries[start + STAMP_WORDS + word]);
      matters ||= value !== (kept > 0 ? values[(kept - 1) * words + word] : latest?.[word]);
    }
    if (matters) times[kept++] = Math.max(time, from);
  }
  entries.copyWithin(0, entry * stride);
  view.setUint32(signal.count, count - entry, true);
  return {
    times: times.subarray(0, kept),
    busy: busy.subarray(0, kept),
    values: values.subarray(0, kept * words),
  };
}

/** Each signal's stretches as one recording. */
export function joinStretches(job: ReplayJob, stretches: Iterable<Recording[]>): Recording[] {
  const blocks = [...stretches];
  return job.recorder.signals.map(({ width }, signal) => {
    const length = blocks.reduce((sum, block) => sum + block[signal].times.length, 0);
    const words = wordsFor(width);
    const whole = {
      times: new Float64Array(length),
      busy: new Uint8Array(length),
      values: new Uint32Array(length * words),
    };
    let entry = 0;
    for (const { [signal]: part } of blocks) {
      whole.times.set(part.times, entry);
      whole.busy.set(part.busy, entry);
      whole.values.set(part.values, entry * words);
      entry += part.times.length;
    }
    return whole;
  });
}
