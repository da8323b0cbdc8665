// The workbench's state, as its events report it.
import { create } from 'zustand';
import type { BuildStatus, DesignSummary, Events, RunStatus } from '../../shared/api.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Time } from '../../shared/wave.ts';
import type { Arming, Position } from './database.ts';

export interface Session {
  build: BuildStatus;
  /** The last design that built, so that panels keep their contents through a rebuild. */
  design?: DesignSummary;
  /** Those of the last build that came to an end, so that they too stay through a rebuild. */
  problems: Problem[];
  run: RunStatus;
  progress: Events['progress'];
  /** What `run.capture` comes from. */
  arming?: Arming;
  /** Where the user last left the run. It outlives a rebuild. */
  position?: Position;
  /** Running back to where the user was, after opening or rebuilding. */
  restoring: boolean;
  /** Counts finished builds: answers about the design are stale once it changes. */
  buildRevision: number;
  /** The same, without the times that only the injected faults changed. */
  designRevision: number;
  /** Counts `waves` events. */
  wavesRevision: number;
}

export const useSession = create<Session>(() => ({
  build: { state: 'empty' },
  problems: [],
  run: { running: false, cycle: 0, furthest: 0 },
  progress: null,
  restoring: false,
  buildRevision: 0,
  designRevision: 0,
  wavesRevision: 0,
}));

export function resetSession(): void {
  const { buildRevision, designRevision } = useSession.getState();
  useSession.setState({ ...useSession.getInitialState(), buildRevision, designRevision }, true);
}

export function isReady({ build }: Session): boolean {
  return build.state === 'ready';
}

/**
 * Where waveforms exist, in a run or in a file: from `start` up to, but without, `end`. A file may start late.
 * The timebase of either is `design.timebase`.
 */
export function knownTimes({ design, run }: Session): { start: Time; end: Time } {
  const ticksPerCycle = BigInt(design?.timebase.ticksPerCycle ?? 1);
  return design?.waveform ?? { start: 0n, end: BigInt(run.furthest + 1) * ticksPerCycle };
}

/** Whether a design is built, rather than a waveform file read. */
export function isSimulated(session: Session): boolean {
  return isReady(session) && !session.design?.waveform;
}

/** Whether there is a run to act on, and it is not about to be moved back to where the user was. */
export function isSettled(session: Session): boolean {
  return isReady(session) && !session.restoring;
}
