// What a run keeps of its past: checkpoints and inputs. Any signal at any time follows from them.
import { InputError } from '../../../shared/problem.ts';
import {
  appendChanges,
  emptyLog,
  logBytes,
  positionAt,
  sliceLog,
  type InputChange,
  type InputLog,
} from '../stimulus/input-log.ts';
import { Checkpoints } from './checkpoints.ts';
import { Machine, type Snapshot } from './machine.ts';
import type { CompiledDesign } from './program/design.ts';
import { buildDigester, digest, type Digester } from './replay/digest.ts';
import { buildRecorder, type Recorder } from './replay/recorder.ts';
import type { Recording } from '../wave/changes.ts';
import { replay, type ReplayJob } from './replay/replay.ts';

export const DEFAULT_MEMORY_BUDGET = 256 * 2 ** 20;
/** The most simulation that lies between a checkpoint and any cycle, while the budget allows. */
const CHECKPOINT_MILLISECONDS = 8;
/** A checkpoint of a huge memory is slow, so they are spaced to take at most this share of the time. */
const CHECKPOINT_SHARE = 0.03;
/** Of the budget. However long the inputs, checkpoints keep this much, or going back would mean starting over. */
const LEAST_CHECKPOINT_SHARE = 1 / 8;
const RECORDERS_KEPT = 8;
/** After the changes of time 0, and before any made just after it. */
const START_TIME = 0.25;

export class History {
  /** The stimulus, and the inputs that were set during the run. */
  readonly logs: [InputLog, InputLog];
  readonly design: CompiledDesign;

  private readonly budget: number;
  private readonly checkpoints: Checkpoints;
  private readonly recorders = new Map<string, Recorder>();
  private digester?: Digester & { key: string };
  private nextCheckpoint = 0;
  private spareMachine?: Machine;

  constructor(design: CompiledDesign, stimulus: InputLog, budget: number, checkpoints = new Checkpoints()) {
    this.design = design;
    this.logs = [stimulus, emptyLog()];
    this.budget = budget;
    this.checkpoints = checkpoints;
  }

  /** One that later inputs do not change. It shares the stimulus, and the pages of the checkpoints. */
  copy(): History {
    const copy = new History(this.design, this.logs[0], this.budget, this.checkpoints.copy());
    copy.logs[1] = sliceLog(this.logs[1], 0, Infinity);
    return copy;
  }

  get bytes(): number {
    return this.checkpoints.bytes + this.inputBytes;
  }

  private get inputBytes(): number {
    return logBytes(this.logs[0]) + logBytes(this.logs[1]);
  }

  begin(machine: Machine): void {
    this.checkpoints.add(START_TIME, machine.state, Infinity);
  }

  /** Takes a checkpoint if one is due. The machine must be at a sample point. */
  visit(machine: Machine): void {
    const started = performance.now();
    if (started < this.nextCheckpoint || machine.upcoming <= (this.checkpoints.latest?.time ?? 0)) return;
    const room = Math.max(this.budget - this.inputBytes, this.budget * LEAST_CHECKPOINT_SHARE);
    this.checkpoints.add(machine.upcoming, machine.state, room);
    const finished = performance.now();
    const spacing = CHECKPOINT_MILLISECONDS * this.checkpoints.sparseness;
    this.nextCheckpoint =
      finished +
      Math.max(spacing, Math.min(finished - started, machine.state.length / 1e6) / CHECKPOINT_SHARE);
  }

  snapshotBefore(time: number): Snapshot {
    return this.checkpoints.before(time);
  }

  /** Forgets the inputs that were set after a time. */
  rewind(time: number): void {
    const edits = this.logs[1];
    edits.length = positionAt(edits, Math.floor(time) + 1);
  }

  setInputs(time: number, changes: InputChange[]): void {
    if (logBytes(this.logs[1]) > this.budget) {
      throw new InputError(
        `the inputs of this run have outgrown its memory budget of ${Math.round(this.budget / 2 ** 20)} MB`,
      );
    }
    this.checkpoints.dropAfter(time);
    appendChanges(this.logs[1], time, changes);
  }

  job(signals: readonly string[], from: number, to: number, bucketBits = 0): ReplayJob {
    return { ...this.stretch(from, to), recorder: this.recorder(signals), bucketBits };
  }

  /** A hash of each signal's changes between two times. */
  digests(signals: readonly string[], from: number, to: number): bigint[] {
    const key = signals.join('\n');
    if (this.digester?.key !== key) this.digester = { key, ...buildDigester(this.design, signals) };
    return digest(
      (this.spareMachine ??= new Machine(this.design.code)),
      this.digester,
      this.stretch(from, to),
    );
  }

  /** Replays on this thread, beside the run and without disturbing it. */
  *replay(job: ReplayJob): Generator<Recording[]> {
    const machine = this.spareMachine ?? new Machine(this.design.code);
    this.spareMachine = undefined;
    try {
      yield* replay(machine, job);
    } finally {
      this.spareMachine = machine;
    }
  }

  private stretch(from: number, to: number): Omit<ReplayJob, 'recorder' | 'bucketBits'> {
    const { code } = this.design;
    const snapshot = this.checkpoints.before(from);
    const logs = this.logs.map((log) => sliceLog(log, snapshot.time, to + code.ticksPerCycle));
    return { design: code, snapshot, logs, from, to };
  }

  private recorder(signals: readonly string[]): Recorder {
    const key = signals.join('\n');
    const recorder = this.recorders.get(key) ?? buildRecorder(this.design, signals);
    this.recorders.delete(key);
    this.recorders.set(key, recorder);
    const [oldest] = this.recorders.keys();
    if (this.recorders.size > RECORDERS_KEPT) this.recorders.delete(oldest);
    return recorder;
  }
}
