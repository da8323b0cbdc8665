// The one typed API between the window and the workbench. Every host checks requests against these schemas.
import { z } from 'zod';
import {
  faultFilterSchema,
  type CampaignSize,
  type FaultVerdict,
  type OpenCampaign,
  type SiteEntry,
} from './campaign-view.ts';
import { campaignSchema } from './campaign.ts';
import type { CaptureLayout, CaptureStatus, TriggerSearch } from './capture.ts';
import {
  alignmentSchema,
  type DifferenceReport,
  type Listed,
  type MatchReport,
  type ReferenceSummary,
} from './compare.ts';
import { COVERAGE_KINDS, type CoverageReport } from './coverage.ts';
import type { ParameterInfo, ScopeInfo, SignalInfo } from './design.ts';
import { subjectSchema, type Explanation, type MemoryWords, type SourceModule } from './explain.ts';
import type { Fault } from './fault.ts';
import { hardenSchema, trialSchema, type HardeningComparison, type HardenSummary } from './harden.ts';
import type { Place, Problem } from './problem.ts';
import {
  openProjectSchema,
  projectSchema,
  triggerSchema,
  type ClockSettings,
  type Project,
} from './project.ts';
import type { Time, Timebase, Track, WaveValue } from './wave.ts';

const path = z.string().min(1);
const cycle = z.number().int().nonnegative();
const time = z.bigint().nonnegative();
const signals = z.array(z.string().min(1));
const nothing = z.strictObject({});
/** `others` are the project's other triggers, for `triggered` to name. */
const oneTrigger = z.strictObject({ trigger: triggerSchema, others: z.array(triggerSchema).optional() });

export const requestSchemas = {
  /** Where the window starts: the files named on the command line, and the examples. */
  welcome: nothing,
  /** One project file, or sources or a waveform file that become an unsaved project. Reads only; `build` elaborates. */
  open: z.strictObject({ paths: z.array(path).min(1) }),
  /** An unsaved project that uses the example's sources. */
  openExample: z.strictObject({ name: z.string() }),
  save: z.strictObject({ path, project: openProjectSchema }),
  /**
   * Elaborates and compiles, records any dump or testbench, and starts a run at cycle 0. Progress and the
   * outcome arrive as events. A testbench is code: without `trusted`, which says that the user has agreed to
   * run it, the build fails with `needsTrust`. Trust lasts through the rebuilds that follow a save. With `keepInputs`,
   * the inputs that were set by hand are set again, unless the stimulus is another.
   */
  build: projectSchema
    .pick({ design: true, run: true })
    .extend({ trusted: z.boolean().optional(), keepInputs: z.boolean().optional() }),
  /** In place of `build`, for a waveform file, with the same events. It is read again when it changes. */
  load: z.strictObject({ path }),
  close: nothing,

  /** Its scopes and then its signals: all of them, or `limit` of them from the one numbered `from`. */
  scope: z.strictObject({ path: z.string(), from: cycle.optional(), limit: cycle.optional() }),
  searchSignals: z.strictObject({ text: z.string(), limit: z.number().int().positive().max(10_000) }),
  /** Names may have an index or a slice. */
  describeSignals: z.strictObject({ signals }),
  /** Those of the top module that can be set. */
  parameters: nothing,
  /** Only the design's own files, and its stimulus. */
  readSource: z.strictObject({ path }),

  /** Runs to `until`, or else to `DesignSummary.stopsAt`, or else until paused. Resolves on stopping. */
  run: z.strictObject({ until: cycle.optional() }),
  /** Stops the run and all other work, such as a build, an export or a reset check; or `only` one of the two. */
  pause: z.strictObject({ only: z.enum(['run', 'work']).optional() }),
  /** Moves to any cycle, earlier or later. A step is a seek to the neighbouring cycle. */
  seek: z.strictObject({ cycle }),
  /** Errors, or else warnings. Each one's `origin` says which of the trigger's texts it is in. */
  checkTrigger: z.union([z.strictObject({ condition: z.string() }), oneTrigger]),
  /**
   * Runs with the trigger armed from cycle `from` until the capture is full, or as far as `run` would. The others
   * that it depends on are armed with it, or `all` of them. One that names no signals traces `rows`, if they fit.
   */
  arm: oneTrigger.extend({
    from: cycle,
    until: cycle.optional(),
    all: z.boolean().optional(),
    rows: signals.optional(),
  }),
  disarm: nothing,
  /** For each analyser of `RunStatus.capture`. Ask when the run has stopped. */
  captureLayout: nothing,
  /** What one analyser's buffer holds, by default the first's. The extension chooses the format. */
  exportCapture: z.strictObject({ path, analyser: z.string().optional() }),
  /** The same as the bytes of a file, to keep. */
  packCapture: z.strictObject({ analyser: z.string().optional() }),
  /** Makes those bytes a file again, in the cache, to open or to compare with. */
  unpackCapture: z.strictObject({ name: z.string().min(1), bytes: z.instanceof(Uint8Array) }),
  /**
   * Lists the hits in the run so far, or in the file, with progress. `from` and `to` are cycles of a run.
   * A later request cancels it.
   */
  searchTrigger: oneTrigger.extend({ from: cycle.optional(), to: cycle.optional(), limit: cycle.optional() }),
  /** The text of a .trigger or .tsm file. */
  readTrigger: z.strictObject({ path }),
  /** As synthesizable Verilog if the extension is .v, or else as its text. */
  exportTrigger: z.strictObject({ path, trigger: triggerSchema }),
  /**
   * Pauses, and changes inputs together at the run's cycle. Values are written as in a table: `12`, `-3`,
   * `0x1f`, `0b101`, `8'hff`. What came after that cycle is forgotten: waves, printed lines, later inputs set by
   * hand, and a stimulus's verdict. A `waves` event follows. The inputs outlast a save; see also `build`.
   */
  setInputs: z.strictObject({ values: z.record(z.string().min(1), z.string()) }),
  /** Up to `limit` lines of what the design and its testbench have printed, from the line numbered `from`. */
  printed: z.strictObject({ from: cycle, limit: z.number().int().positive().max(10_000) }),
  /** Looks for missing resets beside the run, with `progress` events. With no stimulus, inputs are random. */
  checkResets: z.strictObject({
    /** By default, as far as the run goes, up to 10,000. */
    cycles: cycle.optional(),
    /** Pairs of power-up states to compare: 16 by default. */
    trials: z.number().int().positive().optional(),
    /** Treats declared initial values as unknown too, as they are in an ASIC. */
    distrustInitial: z.boolean().optional(),
  }),
  /** Replays the run so far beside it, with `progress` events. */
  measureCoverage: nothing,
  /** The latest measurement, as an LCOV tracefile. */
  exportCoverage: z.strictObject({ path, kind: z.enum(COVERAGE_KINDS) }),

  /**
   * Starts the run again at cycle 0 with these faults in place of any others, with the events of a build. They last
   * through rebuilds. If one is refused, nothing changes. `triggers` are those that a fault may name.
   */
  inject: z.strictObject({ faults: z.array(z.string().min(1)), triggers: z.array(triggerSchema).optional() }),
  stopInjecting: nothing,
  /** What is wrong with their notation, names, widths or values. */
  checkFaults: z.strictObject({ faults: z.array(z.string()) }),
  /** Makes the reference the same run without its faults, as far as this one has gone. */
  keepFaultFreeRun: nothing,

  /** The members of a scope in which a model has sites. */
  campaignSites: z.strictObject({ model: campaignSchema.shape.model, scope: z.string() }),
  sizeCampaign: campaignSchema,
  /**
   * On the fault-free design, with `campaign` events, and going on from any earlier attempt. It becomes the open
   * campaign, which outlasts builds, until `close`. Once it has begun, a cancelled one answers with what it has.
   */
  runCampaign: campaignSchema,
  stopCampaign: nothing,
  /** Of the open campaign: `limit` of the faults that pass a filter, from the one numbered `from` among them. */
  campaignFaults: z.strictObject({ filter: faultFilterSchema, from: cycle, limit: cycle.max(10_000) }),
  /** The extension chooses JSON, CSV or HTML. */
  exportCampaign: z.strictObject({ path }),
  /** The open campaign as bytes to keep, and such bytes as the open campaign. */
  packCampaign: nothing,
  unpackCampaign: z.strictObject({ bytes: z.instanceof(Uint8Array) }),
  /** Removes the verdicts that a campaign would go on from. */
  dropJournal: z.strictObject({ fingerprint: z.string().regex(/^[\da-f]+$/), settings: campaignSchema }),
  /** Equal for the same design, stimulus and inputs set by hand, whatever the faults. */
  designFingerprint: nothing,

  writeHardened: z.strictObject({ hardening: hardenSchema, path }),
  /** Runs one upset campaign on the fault-free design, and on its hardened Verilog. */
  compareHardening: z.strictObject({ hardening: hardenSchema, trial: trialSchema }),

  /** Wherever a waveform's signal is named, it may be derived, a reference or a difference: see `wave.ts`. */
  waves: z.strictObject({
    signals,
    from: time,
    to: time,
    pixels: z.number().int().positive().max(32_768),
    /** These get an entry for every bucket in which they change, and their extremes. */
    plotted: z.record(z.string(), z.enum(['unsigned', 'signed', 'float'])).optional(),
  }),
  /**
   * The nearest time after (or before) `time` at which a signal changes: to anything, or else to `value`.
   * To search for an expression, look for its derived signal changing to 1. Long searches show progress.
   */
  findChange: z.strictObject({
    signal: z.string().min(1),
    time,
    direction: z.enum(['next', 'previous']),
    value: z.union([z.bigint(), z.string()]).optional(),
  }),
  /** What is wrong with the expression of a derived signal, given without its `=`. */
  checkExpression: z.strictObject({ expression: z.string() }),
  values: z.strictObject({ signals, time }),
  /** Without `signals`, every wire and register. The extension chooses the format. `to` is left out. */
  exportWaves: z.strictObject({ path, signals: signals.optional(), from: time, to: time }),

  /** A reference is a waveform file, or the run as it is now. It outlasts builds, until `close`. */
  openReference: z.strictObject({ path }),
  keepRun: nothing,
  dropReference: nothing,
  /** Says how the reference lines up with the open waveforms, and pairs their signals. */
  align: alignmentSchema,
  /** Looks for the first difference of every pair, with progress. A later request cancels it. */
  differences: nothing,

  /** A GTKWave save file, with its names matched to the open signals. */
  readSignalList: z.strictObject({ path }),
  /** One step a cycle. Without cycles, one for each rise of `clock`, or else for each change. Refused if many. */
  steps: z.strictObject({ signals, from: time, to: time, clock: z.string().min(1).optional() }),
  savePicture: z.strictObject({ path, bytes: z.instanceof(Uint8Array) }),

  /** One step of "Why this value?": for a signal, or for a cause from an earlier step. Long searches show progress. */
  explain: z.union([
    z.strictObject({ signal: z.string().min(1), time }),
    z.strictObject({ subject: subjectSchema }),
  ]),
  /** The modules of a file that the design uses. */
  sourceModules: z.strictObject({ path }),
  /** The signals that plain names stand for in a scope. */
  sourceSignals: z.strictObject({ scope: z.string() }),
  memories: nothing,
  /** `first` counts from 0, whatever the declared indices. */
  readMemory: z.strictObject({ signal: z.string().min(1), time, first: cycle, count: cycle }),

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
  load: BuildStatus;
  close: undefined;
  scope: { scopes: (ScopeInfo & { hasChildren: boolean })[]; signals: SignalInfo[]; total: number };
  searchSignals: { signals: SignalInfo[]; total: number };
  /** Null where the design has no such signal. */
  describeSignals: (SignalInfo | null)[];
  parameters: ParameterInfo[];
  readSource: string;
  run: RunStatus;
  pause: undefined;
  seek: RunStatus;
  checkTrigger: Problem[];
  arm: RunStatus;
  disarm: undefined;
  captureLayout: CaptureLayout[];
  exportCapture: { bytes: number } | 'cancelled';
  /** Null if it has not triggered, or traces nothing. */
  packCapture: { bytes: Uint8Array; signals: string[]; samples: number; triggers: number[] } | null;
  unpackCapture: { path: string };
  searchTrigger: TriggerSearch | 'cancelled';
  readTrigger: string;
  exportTrigger: undefined;
  setInputs: RunStatus;
  /** `from` is the number of the first of `lines`, which is later than was asked if those were dropped. */
  printed: { from: number; lines: PrintedLine[] } & PrintedExtent;
  checkResets: ResetReport | 'cancelled';
  measureCoverage: CoverageReport | 'cancelled';
  exportCoverage: undefined;
  inject: DesignSummary | 'cancelled';
  stopInjecting: undefined;
  checkFaults: Problem[];
  keepFaultFreeRun: ReferenceSummary | 'cancelled';
  campaignSites: Listed<SiteEntry>;
  sizeCampaign: CampaignSize;
  runCampaign: { campaign: OpenCampaign; warnings: Problem[] } | 'cancelled';
  stopCampaign: undefined;
  campaignFaults: Listed<FaultVerdict>;
  exportCampaign: undefined | 'cancelled';
  packCampaign: Uint8Array;
  unpackCampaign: OpenCampaign;
  dropJournal: undefined;
  designFingerprint: string;
  writeHardened: HardenSummary & { warnings: Problem[] };
  compareHardening: HardeningComparison | 'cancelled';
  waves: (Track | null)[];
  values: (WaveValue | null)[];
  findChange: Time | null | 'cancelled';
  checkExpression: Problem[];
  exportWaves: { bytes: number } | 'cancelled';
  openReference: ReferenceSummary | 'cancelled';
  keepRun: ReferenceSummary;
  dropReference: undefined;
  align: MatchReport;
  differences: DifferenceReport | 'cancelled';
  readSignalList: SignalList;
  steps: Steps;
  savePicture: undefined;
  explain: Explanation | 'cancelled';
  sourceModules: SourceModule[];
  sourceSignals: SignalInfo[];
  memories: SignalInfo[];
  readMemory: MemoryWords;
  listDirectory: {
    path: string;
    parent?: string;
    entries: { name: string; path: string; folder: boolean }[];
  };
}

/** Of a waveform file too, whose `top` is its name and which has no clocks, inputs or cells. */
export interface DesignSummary {
  top: string;
  /** Only for a waveform file. Its values are known from `start` up to, but without, `end`. */
  waveform?: { file: string; start: Time; end: Time };
  /** Every file that elaboration read. */
  files: string[];
  clocks: ClockSettings[];
  inputs: SignalInfo[];
  /** Where `run` stops by default: the project's limit, or else the end of its stimulus file. */
  stopsAt?: number;
  timebase: Timebase;
  counts: { signals: number; cells: number; registerBits: number; memoryBits: number };
  /** Those that are injected: as they were asked for, and one by one with their cycles counted from the start. */
  faults?: { texts: string[]; timed: Fault[] };
}

export type BuildStatus =
  | { state: 'empty' }
  | { state: 'building'; stage: string; fraction?: number }
  | { state: 'cancelled' }
  /** `needsTrust` is a testbench that has not been run. Ask the user, and build again with `trusted`. */
  | { state: 'failed'; problems: Problem[]; needsTrust?: string }
  /** With `isSameDesign`, only the faults have changed. */
  | { state: 'ready'; problems: Problem[]; design: DesignSummary; isSameDesign?: boolean };

/** A `failure` is a false assertion, a mismatch with a dump or a failed testbench. A run cannot pass `cycle`. */
export interface Ending {
  kind: 'finish' | 'failure';
  cycle: number;
  /** The cycle whose values broke a clocked assertion: the one before its edge. */
  sampledCycle?: number;
  message: string;
  source?: Place;
  /** For an output that differs from a dump. Values are text, since the dump's may have unknown bits. */
  mismatch?: { signal: string; expected: string; actual: string; dumpTime: string };
}

export interface RunStatus {
  running: boolean;
  cycle: number;
  /** Waveforms exist from cycle 0 to this one. */
  furthest: number;
  cyclesPerSecond?: number;
  capture?: CaptureStatus;
  ending?: Ending;
  /** The inputs that were set by hand, earliest first. Absent if there are none. */
  handSet?: { cycle: number; values: Record<string, bigint> }[];
}

/** Without its line end. The last line may still grow. */
export interface PrintedLine {
  cycle: number;
  text: string;
  source?: Place;
}

/** Lines `first` to `end - 1` are held; older ones have been dropped. */
export interface PrintedExtent {
  first: number;
  end: number;
  /** Changes when lines are taken back, by a build or by `setInputs`. Fetch again whatever is shown. */
  revision: number;
}

/** A register or a memory that is still unknown after reset, and the earliest output seen to depend on it. */
export interface MissingReset {
  signal: string;
  kind: 'register' | 'memory';
  source?: Place;
  output: string;
  cycle: number;
}

export interface ResetReport {
  /** Earliest effect first. */
  missing: MissingReset[];
  /** How many registers and memories were given random values, and over how many cycles and trials. */
  examined: number;
  cycles: number;
  trials: number;
  warnings: Problem[];
}

export interface SignalList extends Required<Pick<Project['waves'], 'rows' | 'markers'>> {
  /** The names that match no signal, as the file has them. */
  missing: string[];
  /** What the file asks for that rows cannot do, such as `time shifts`. */
  ignored: string[];
}

export interface Steps {
  /** When each step starts, and when the last one ends. */
  times: Time[];
  end: Time;
  /** By signal, and then by step. */
  values: WaveValue[][];
}

export interface Events {
  build: BuildStatus;
  run: RunStatus;
  /** Stretches that were pending have been computed, or inputs were set by hand: ask again. */
  waves: undefined;
  /** The printed text has changed. A testbench's arrives during the build. */
  printed: PrintedExtent;
  /** The campaign that is running, so far. */
  campaign: OpenCampaign;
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
