// What the window and the command line are told of armed triggers, their captures, and searches with them.
import type { Place } from './problem.ts';
import type { StorageKind } from './trigger/syntax.ts';
import type { Time } from './wave.ts';

export type CapturePhase = 'waiting' | 'triggered' | 'complete';

export interface AnalyserStatus {
  /** Its trigger's. */
  name: string;
  /** `triggered` from the first trigger until the last segment is full. */
  phase: CapturePhase;
  /** The state that its trigger is in, if it has any. */
  state?: string;
  storage: { name: string; kind: StorageKind; width: number; signed: boolean; value: bigint }[];
  /** How many segments are full, and of how many. */
  full: number;
  segments: number;
  /** Of the open segment: whether it has triggered, and how many of its `depth` samples it holds. */
  filling: boolean;
  held: number;
  depth: number;
  /** How often its trigger has taken each of these actions. */
  marks: number;
  pauses: number;
}

/** Of the trigger that was armed, but `complete` waits for those that were armed with it. */
export interface CaptureStatus {
  state: CapturePhase;
  /** The first trigger's cycle, and the first and last cycles held. Absent while waiting. */
  window?: { trigger: number; first: number; last: number };
  /** That trigger's first. */
  analysers: AnalyserStatus[];
}

/** Where in time an analyser's samples lie. */
export interface CaptureLayout {
  name: string;
  triggers: Time[];
  marks: Time[];
  /** The start and the end of each stretch of stored samples, in turn. Between two stretches is a gap. */
  stored: Time[];
}

export interface Hit {
  kind: 'trigger' | 'mark';
  /** Where its sample starts. */
  time: Time;
  /** Absent in a waveform file. */
  cycle?: number;
}

/** A trigger run over waveforms that exist already. With no buffer to fill, it is armed again at once. */
export interface TriggerSearch {
  /** The earliest, up to the limit asked for. */
  hits: Hit[];
  triggers: number;
  marks: number;
  samples: number;
  /** How many samples were taken in each state. */
  states: { name: string; samples: number }[];
  /** Where it ended, and the sample that led there, unless it never left the first. */
  last?: { state: string; entered?: Omit<Hit, 'kind'> };
  /** In the order of `branchesOf`. A term counts every sample in which it was true, whatever the state. */
  branches: (Place & { taken: number; terms: (Place & { text: string; samples: number })[] })[];
}
