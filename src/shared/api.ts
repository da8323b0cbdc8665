// The one typed API between the window and the workbench: the answer to each request, and the events.
import type { z } from 'zod';
import type { CampaignSize, FaultVerdict, OpenCampaign, SiteEntry } from './campaign-view.ts';
import type { CaptureLayout, CaptureStatus, TriggerSearch } from './capture.ts';
import type { DifferenceReport, Listed, MatchReport, ReferenceSummary } from './compare.ts';
import type { BranchCoverage, CoverageReport } from './coverage.ts';
import type { ParameterInfo, ScopeInfo, SignalInfo } from './design.ts';
import type { Explanation, MemoryWords, SourceModule } from './explain.ts';
import type { Fault } from './fault.ts';
import type { OverlayView, TurnView } from './floor-plan.ts';
import type { HardeningComparison, HardenSummary } from './harden.ts';
import type { MatchCurve } from './overlay.ts';
import type { Place, Problem } from './problem.ts';
import type { ClockSettings, Project } from './project.ts';
import type { requestSchemas } from './requests.ts';
import type { Time, Timebase, Track, WaveValue } from './wave.ts';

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
  packCapture: PackedCapture | null;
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
  buildOverlay: (OverlayView & { warnings: Problem[] }) | 'cancelled';
  buildGenericOverlay: OverlayView & { warnings: Problem[] };
  listPackages: { packages: string[]; usual: string };
  openOverlay: OverlayView;
  saveOverlay: undefined;
  closeOverlay: undefined;
  checkOverlay: Problem[];
  takeTurn: TurnView;
  turnPaths: number[];
  saveBitstream: undefined;
  listPorts: { path: string; manufacturer?: string }[];
  captureThroughOverlay: BoardRun | 'cancelled';
  matchOverlay: { clock: string; curves: MatchCurve[] }[] | 'cancelled';
  coverThroughOverlay: { branches: BranchCoverage[]; runs: number; cycles: number } | 'cancelled';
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

/** `triggers` are cycles. */
export interface PackedCapture {
  bytes: Uint8Array;
  signals: string[];
  samples: number;
  triggers: number[];
}

/** The cycles that a board was given for a capture. It may have needed fewer. */
export interface BoardRun {
  /** Of a simulated board. A real one keeps its own time. */
  from: number;
  to: number;
  isComplete: boolean;
  /** Null if it did not trigger. `time` is that of its first trigger. */
  captured: (PackedCapture & { time: Time }) | null;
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
