// The one typed API between the window and the workbench. Every host checks requests against these schemas.
import { z } from 'zod';
import type { ScopeInfo, SignalInfo } from './design.ts';
import type { Place, Problem } from './problem.ts';
import { projectSchema, triggerSchema, type ClockSettings, type Project } from './project.ts';
import type { Timebase, Track } from './wave.ts';

const path = z.string().min(1);
const cycle = z.number().int().nonnegative();
const time = z.bigint().nonnegative();
const signals = z.array(z.string().min(1));
const nothing = z.strictObject({});

export const requestSchemas = {
  /** Where the window starts: the files named on the command line, and the examples. */
  welcome: nothing,
  /** One project file, or sources that become an unsaved project. Reads only; `build` elaborates. */
  open: z.strictObject({ paths: z.array(path).min(1) }),
  /** An unsaved project that uses the example's sources. */
  openExample: z.strictObject({ name: z.string() }),
  save: z.strictObject({ path, project: projectSchema }),
  /** Elaborates and compiles, and starts a run at cycle 0. Progress and the outcome arrive as events. */
  build: projectSchema.pick({ design: true, run: true }),
  close: nothing,

  scope: z.strictObject({ path: z.string() }),
  searchSignals: z.strictObject({ text: z.string(), limit: z.number().int().positive().max(10_000) }),
  /** Names may have an index or a slice. */
  describeSignals: z.strictObject({ signals }),
  /** Only the design's own files. */
  readSource: z.strictObject({ path }),

  /** Runs to `until`, or else to the project's cycle limit, or else until paused. Resolves on stopping. */
  run: z.strictObject({ until: cycle.optional() }),
  /** Stops a run, a build or an export. */
  pause: nothing,
  /** Moves to any cycle, earlier or later. A step is a seek to the neighbouring cycle. */
  seek: z.strictObject({ cycle }),
  checkTrigger: z.strictObject({ condition: z.string() }),
  /** Runs with the trigger armed from cycle `from` until the capture is full. Resolves on stopping. */
  arm: z.strictObject({ trigger: triggerSchema, from: cycle }),
  disarm: nothing,

  waves: z.strictObject({ signals, from: time, to: time, pixels: z.number().int().positive().max(32_768) }),
  values: z.strictObject({ signals, time }),
  /** Without `signals`, every wire and register. Cycles `from` to `to`, inclusive. */
  exportVcd: z.strictObject({ path, signals: signals.optional(), from: cycle, to: cycle }),

  /** For the browser's file chooser; the desktop uses the system's. */
  listDirectory: z.strictObject({ path: path.optional() }),
} as const;

export interface OpenedProject {
  /** Absent until it is saved. */
  path?: string;
  name: string;
  project: Project;
}

export interface Example {
  name: string;
  summary: string;
}

export interface Responses {
  welcome: { version: string; files: string[]; examples: Example[] };
  open: OpenedProject;
  openExample: OpenedProject;
  save: OpenedProject;
  build: BuildStatus;
  close: undefined;
  scope: { scopes: (ScopeInfo & { hasChildren: boolean })[]; signals: SignalInfo[] };
  searchSignals: { signals: SignalInfo[]; total: number };
  /** Null where the design has no such signal. */
  describeSignals: (SignalInfo | null)[];
  readSource: string;
  run: RunStatus;
  pause: undefined;
  seek: RunStatus;
  checkTrigger: Problem[];
  arm: RunStatus;
  disarm: undefined;
  waves: (Track | null)[];
  values: (bigint | null)[];
  exportVcd: { bytes: number } | 'cancelled';
  listDirectory: { path: string; parent?: string; entries: { name: string; path: string; folder: boolean }[] };
}

export interface DesignSummary {
  top: string;
  /** Every file that elaboration read. */
  files: string[];
  clocks: ClockSettings[];
  inputs: SignalInfo[];
  timebase: Timebase;
  counts: { signals: number; cells: number; registerBits: number; memoryBits: number };
}

export type BuildStatus =
  | { state: 'empty' }
  | { state: 'building'; stage: string }
  | { state: 'failed'; problems: Problem[] }
  | { state: 'ready'; problems: Problem[]; design: DesignSummary };

/** Why a run cannot go past `cycle`. */
export interface Ending {
  kind: 'finish' | 'failure';
  cycle: number;
  message: string;
  source?: Place;
}

export interface CaptureStatus {
  state: 'waiting' | 'triggered' | 'complete';
  /** The trigger cycle, and the first and last cycles held. Absent while waiting. */
  window?: { trigger: number; first: number; last: number };
}

export interface RunStatus {
  running: boolean;
  cycle: number;
  /** Waveforms exist from cycle 0 to this one. */
  furthest: number;
  cyclesPerSecond?: number;
  capture?: CaptureStatus;
  ending?: Ending;
}

export interface Events {
  build: BuildStatus;
  run: RunStatus;
  /** Stretches that were pending have been computed. */
  waves: undefined;
  /** Long work other than a build or a run. Null when it is over. */
  progress: { label: string; fraction: number } | null;
}

export type Method = keyof typeof requestSchemas;
export type Request<M extends Method> = z.output<(typeof requestSchemas)[M]>;

/** Errors lose their class between processes, so they travel as data. */
export type Reply<M extends Method> = { result: Responses[M] } | { problems: Problem[] };

export type WorkbenchEvent = { [E in keyof Events]: { name: E; payload: Events[E] } }[keyof Events];

/** What a host gives the window: IPC on the desktop, a WebSocket under `serve`. */
export interface Connection {
  request<M extends Method>(method: M, request: Request<M>): Promise<Reply<M>>;
  /** Returns a function that stops listening. */
  listen(listener: (event: WorkbenchEvent) => void): () => void;
}
