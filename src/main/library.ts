// The engine as a library: `import { simulate } from 'overscope'`. docs/library.md describes it.
// Whatever is exported here must stay, so a run is offered through `Run`, and the engine's classes are not.
import type { z } from 'zod';
import type { Ending, ResetReport } from '../shared/api.ts';
import { campaignSchema } from '../shared/campaign.ts';
import type { TriggerSearch } from '../shared/capture.ts';
import type { CoverageKind, CoverageReport } from '../shared/coverage.ts';
import { hardenSchema } from '../shared/harden.ts';
import { InputError, type Problem } from '../shared/problem.ts';
import { projectSchema, type Project } from '../shared/project.ts';
import { formatLcov } from './engine/coverage/lcov.ts';
import { measureCoverage, type CoverageOptions } from './engine/coverage/measure.ts';
import { prepareCampaign } from './engine/fault/campaign/prepare.ts';
import {
  summaryOf,
  verdictOf,
  type CampaignSummary,
  type FaultVerdict,
} from './engine/fault/campaign/report.ts';
import { runCampaign } from './engine/fault/campaign/run.ts';
import { writeReport } from './engine/fault/campaign/write.ts';
import { loadDesign } from './engine/frontend/load.ts';
import { mostVulnerable } from './engine/harden/choose.ts';
import { checkHardening, hardenNetlist, type Hardened } from './engine/harden/harden.ts';
import { matchSignals } from './engine/netlist/names.ts';
import { checkResets as findMissingResets, type ResetOptions } from './engine/reset/check.ts';
import type { Printed } from './engine/sim/effects.ts';
import { exportRun, type ExportOptions } from './engine/sim/export.ts';
import type { Simulation } from './engine/sim/simulation.ts';
import { designOnly, distrust, planProject, startRun, testbenchOf } from './engine/stimulus/start.ts';
import type { Value } from './engine/stimulus/testbench/api.ts';
import { buildAnalysers } from './engine/trace/analyser.ts';
import { Arming } from './engine/trace/arming.ts';
import { searchRun } from './engine/trace/search.ts';
import { triggerModule } from './engine/trigger/verilog.ts';
import { readProject } from './project/file.ts';

export type { Ending, MissingReset, ResetReport } from '../shared/api.ts';
export type { Hit, TriggerSearch } from '../shared/capture.ts';
export type { BranchCoverage, CoverageReport, ToggleCoverage } from '../shared/coverage.ts';
export type { Area } from '../shared/harden.ts';
export { InputError, type Place, type Problem } from '../shared/problem.ts';
export type { CoverageOptions } from './engine/coverage/measure.ts';
export type { CampaignSummary, FaultVerdict } from './engine/fault/campaign/report.ts';
export type { Hardened } from './engine/harden/harden.ts';
export type { ResetOptions } from './engine/reset/check.ts';
export type { Printed } from './engine/sim/effects.ts';
export type { ExportOptions } from './engine/sim/export.ts';
export type { Testbench, Value } from './engine/stimulus/testbench/api.ts';

/** A project, in which all but `design.sources` may be left out. */
export type Setup = z.input<typeof projectSchema>;

export interface SimulateOptions {
  /** Cancels elaboration, and the recording of a stimulus. */
  signal?: AbortSignal;
  /** Hears what the design and its testbench print, once however often a cycle is visited. */
  onPrint?: (printed: Printed) => void;
  /** To inject, such as `flip:cpu.pc[3]@100`. */
  faults?: readonly string[];
}

/** A campaign's settings. `cycles` and `seed` default to the project's. */
export type CampaignOptions = Omit<z.input<typeof campaignSchema>, 'cycles'> & {
  cycles?: number;
  /** Threads: by default, one for each core. */
  jobs?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
};

export interface CampaignReport extends CampaignSummary {
  faults: Iterable<FaultVerdict>;
  /** In the format that the file's name asks for. */
  write(path: string): Promise<void>;
}

/** `seed` defaults to the project's. */
export type HardenOptions = z.input<typeof hardenSchema> & {
  /** For tmr: protects the `count` registers and memories that failed most among a campaign's faults. */
  vulnerable?: { count: number; faults: Iterable<FaultVerdict> };
  signal?: AbortSignal;
};

export interface CaptureOptions {
  /** An expression, a trigger with states, or the text of a .tsm file. */
  trigger: string;
  /** Names or globs. */
  signals: readonly string[];
  /** Samples in a segment (1024), and how many of them come before the trigger (half). */
  depth?: number;
  pre?: number;
  segments?: number;
  /** Only cycles in which this holds are stored, and the trigger's. */
  storeIf?: string;
  /** The other ways to choose what is stored, and the sampling clock, as in a project's trigger. */
  storeStart?: string;
  storeStop?: string;
  storeEvery?: number;
  storeOnChange?: boolean;
  sampleOn?: string;
  /** How many cycles to run at most. */
  limit?: number;
}

export interface SearchOptions {
  sampleOn?: string;
  /** Cycles, inclusive. */
  from?: number;
  to?: number;
  /** The most hits to list. All are counted. */
  limit?: number;
  signal?: AbortSignal;
}

export interface Segment {
  trigger: number;
  cycles: number[];
  /** By signal, one value for each of `cycles`. */
  values: Record<string, bigint[]>;
}

export interface RunCoverage extends CoverageReport {
  /** The text of an LCOV tracefile: of the branches, or of the toggles. */
  lcov(kind?: CoverageKind): string;
}

/** One run of a design. It always stands at the end of a cycle, just before the first clock's rising edge. */
export interface Run {
  readonly cycle: number;
  /** The last cycle of a table, a dump or a testbench. */
  readonly stimulusCycles: number | undefined;
  /** Set once the run has reached a `$finish` or a failure, which it cannot pass. */
  readonly ending: Ending | undefined;
  readonly warnings: readonly Problem[];

  /** The names that globs match. By default, every wire and register. */
  signals(globs?: readonly string[]): string[];
  /** The unsigned value of any signal, slice or memory word. */
  get(signal: string): bigint;
  /** Changes inputs at once. Set in the past, they replace the inputs that were set later. */
  set(input: string, value: Value): void;
  set(values: Record<string, Value>): void;

  /** Backwards if `cycles` is negative. */
  step(cycles?: number): void;
  seek(cycle: number): void;
  /** Stops at the first cycle, from this one on, in which a trigger expression is true, and says if there was one. */
  runUntil(condition: string, limit?: number): boolean;
  /** Runs on from this cycle until the capture is full, and returns the segments that triggered. */
  capture(options: CaptureOptions): Segment[];
  /** Runs a trigger over the cycles already simulated, and leaves the run where it is. */
  search(trigger: string, options?: SearchOptions): Promise<TriggerSearch>;
  /** The arms taken and the bits toggled in the cycles already simulated. It leaves the run where it is. */
  coverage(options?: CoverageOptions): Promise<RunCoverage>;
  /** A trigger as the text of a synthesizable Verilog module. */
  triggerVerilog(trigger: string, moduleName?: string): string;
  exportWaves(path: string, options?: ExportOptions): Promise<void>;
}

/** How far a search goes when neither its caller nor the project limits it. */
const DEFAULT_LIMIT = 10_000_000;
const DEFAULT_DEPTH = 1024;

function checked<Settings>(schema: z.ZodType<Settings>, settings: unknown): Settings {
  const parsed = schema.safeParse(settings);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map(({ path, message }) => ({
      severity: 'error',
      message: `${path.join('.')}: ${message}`,
    })),
  );
}

function runOf(simulation: Simulation, lastCycle: number | undefined): Run {
  const { netlist, stimulusCycles, warnings } = simulation;
  const limitOf = (given: number | undefined): number => {
    const limit =
      given ?? (lastCycle === undefined ? DEFAULT_LIMIT : Math.max(0, lastCycle - simulation.cycle));
    if (limit === Infinity || (Number.isSafeInteger(limit) && limit >= 0)) return limit;
    throw new InputError(`cannot run for ${limit} cycles`);
  };
  return {
    get cycle() {
      return simulation.cycle;
    },
    get ending() {
      return simulation.ending;
    },
    stimulusCycles,
    warnings,
    signals: (globs = ['*']) => matchSignals(netlist, globs),
    get: simulation.get,
    set: simulation.set.bind(simulation),
    step: (cycles) => simulation.step(cycles),
    seek: (cycle) => simulation.seek(cycle),
    runUntil: (condition, limit) => simulation.runUntil(condition, limitOf(limit)),
    capture({ trigger, signals, depth = DEFAULT_DEPTH, pre = Math.floor(depth / 2), limit, ...rest }) {
      const end = simulation.cycle + limitOf(limit);
      const settings = {
        ...rest,
        name: '',
        condition: trigger,
        signals: matchSignals(netlist, signals),
        depth,
        pre,
      };
      const arming = new Arming(simulation, buildAnalysers(simulation, [settings]));
      arming.advance(end);
      const [{ segments }] = arming.captures;
      simulation.detach();
      return segments.map(({ stamps, position, values }) => ({
        trigger: stamps[position].cycle,
        cycles: stamps.map(({ cycle }) => cycle),
        values: Object.fromEntries(values),
      }));
    },
    search: (condition, { sampleOn, ...options } = {}) =>
      searchRun(simulation, [{ name: '', condition, sampleOn }], options),
    async coverage(options) {
      const report = await measureCoverage(simulation, options);
      return { ...report, lcov: (kind = 'branches') => formatLcov(report, kind) };
    },
    triggerVerilog: (trigger, name = 'overscope_trigger') => triggerModule(netlist, name, trigger).text,
    exportWaves: async (path, options) => void (await exportRun(simulation, path, options)),
  };
}

/** Reads a project file. One that names a testbench, which is code, is refused unless it is `trusted`. */
export function openProject(path: string, { trusted = false } = {}): Project {
  const project = readProject(path);
  const testbench = testbenchOf(project.run);
  if (testbench !== undefined && !trusted) throw distrust(testbench, 'to run it, pass { trusted: true }');
  return project;
}

/** Elaborates and compiles a design, and returns its run at cycle 0. Bad input throws an `InputError`. */
export async function simulate(
  setup: Setup,
  { signal, onPrint, faults }: SimulateOptions = {},
): Promise<Run> {
  const project = checked(projectSchema, setup);
  const simulation = await startRun(project, { signal, faults, onPrint: (printed) => onPrint?.(printed) });
  return runOf(simulation, project.run.cycles);
}

/** Names the registers and memories that lack a reset, and that the outputs depend on. */
export async function checkResets(setup: Setup, options: ResetOptions = {}): Promise<ResetReport> {
  const project = checked(projectSchema, setup);
  const plan = await planProject(project, { signal: options.signal });
  const report = await findMissingResets(plan, project.run, options);
  return { ...report, warnings: [...plan.warnings, ...report.warnings] };
}

/** Injects faults, one run each, on all cores. */
export async function campaign(
  setup: Setup,
  { jobs, signal, onProgress, ...asked }: CampaignOptions,
): Promise<CampaignReport> {
  const project = checked(projectSchema, setup);
  const plan = await planProject(project, { signal });
  const { cycles = project.run.cycles ?? plan.lastCycle, seed = project.run.seed } = asked;
  const prepared = await prepareCampaign(plan, checked(campaignSchema, { ...asked, cycles, seed }), {
    signal,
  });
  await runCampaign(prepared, {
    jobs,
    signal,
    onProgress: ({ decided, total }) => onProgress?.(decided / total),
  });
  const { result } = prepared;
  const faults = {
    *[Symbol.iterator](): Generator<FaultVerdict> {
      for (let fault = 0; fault < result.outcomes.length; fault++) yield verdictOf(result, fault);
    },
  };
  return { ...summaryOf(result), faults, write: (path) => writeReport(path, result) };
}

/** The design as Verilog that masks or detects faults, with its area before and after. */
export async function harden(
  setup: Setup,
  { vulnerable, signal, ...asked }: HardenOptions,
): Promise<Hardened> {
  const project = checked(projectSchema, setup);
  const settings = checked(hardenSchema, { ...asked, seed: asked.seed ?? project.run.seed });
  if (vulnerable) settings.protect ??= [];
  checkHardening(settings);
  const { netlist, warnings } = await loadDesign(designOnly(project), { signal });
  if (vulnerable) settings.protect?.push(...mostVulnerable(netlist, vulnerable.faults, vulnerable.count));
  const hardened = hardenNetlist(netlist, settings);
  return { ...hardened, warnings: [...warnings, ...hardened.warnings] };
}
