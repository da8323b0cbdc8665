// Building the open project or reading its waveform file, and doing so again when one of its files is saved.
import { basename } from 'node:path';
import type { BuildStatus, DesignSummary, Request, WorkbenchEvent } from '../../../shared/api.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import { withFaults } from '../../engine/fault/inject.ts';
import type { PlanOptions, RunPlan } from '../../engine/stimulus/plan.ts';
import { distrust, planProject, testbenchOf } from '../../engine/stimulus/start.ts';
import { openDump, type DumpSource } from '../../engine/wave/dump/open.ts';
import { toProblems } from '../protocol.ts';
import { editsOf, openDesign, type Faulty, type OpenDesign } from './open-design.ts';
import { PrintedLog } from './printed-log.ts';
import type { HandSet } from './runner.ts';
import { watchFiles } from './watch.ts';

/** A simulator writes its dump for a long time, with pauses. */
const DUMP_QUIET_MILLISECONDS = 400;

function summaryOf(dump: DumpSource): DesignSummary {
  const { file, start, end, timebase } = dump;
  const counts = { signals: dump.search('', 1).total, cells: 0, registerBits: 0, memoryBits: 0 };
  return {
    top: basename(file),
    waveform: { file, start, end },
    files: [],
    clocks: [],
    inputs: [],
    timebase,
    counts,
  };
}

export class Builds {
  /** At most one of these two. */
  design?: OpenDesign;
  dump?: DumpSource;
  /** What the latest build read or complained of. */
  files = new Set<string>();
  /** What the latest build was asked for. */
  settings?: Request<'build'>;
  readonly printed: PrintedLog;

  private readonly emit: (event: WorkbenchEvent) => void;
  /** Each run adds to it. */
  private handSet: HandSet[] = [];
  /** Those that are injected. Each build injects them again. */
  private faults?: Request<'inject'>;
  /** Puts back what the testbench printed while it was recorded. */
  private restorePrinted?: () => void;
  private latest?: AbortController;
  private stopWatching?: () => void;

  constructor(emit: (event: WorkbenchEvent) => void) {
    this.emit = emit;
    this.printed = new PrintedLog((payload) => emit({ name: 'printed', payload }));
  }

  /** `known` are files that an earlier build of the same settings read. */
  async build(settings: Request<'build'>, known: Iterable<string> = []): Promise<BuildStatus> {
    // Inputs set by hand would hide the verdict of a stimulus that they were not meant for.
    if (!settings.keepInputs || settings.run.stimulus !== this.settings?.run.stimulus) this.handSet = [];
    const { attempt, report } = this.begin();
    this.settings = settings;
    const onStage = (stage: string): void => void report({ state: 'building', stage });
    const { stimulus } = settings.run;
    const named = [
      ...settings.design.sources,
      ...(stimulus === undefined || stimulus === 'random' ? [] : [stimulus]),
    ];
    const watch = (files: Iterable<string>): void => {
      this.stopWatching?.();
      this.files = new Set([...named, ...files]);
      this.stopWatching = watchFiles(
        this.files,
        () => void this.build({ ...settings, keepInputs: true }, this.files),
      );
    };

    watch(known);
    const testbench = testbenchOf(settings.run);
    if (testbench !== undefined && !settings.trusted) {
      const { problems } = distrust(testbench, 'it runs once you agree');
      return report({ state: 'failed', problems, needsTrust: testbench });
    }
    const read = new Set<string>();
    const { printed } = this;
    try {
      onStage('Reading the sources');
      const plan = await planProject(settings, {
        signal: attempt.signal,
        onStage,
        onPrint: (text, moment) => (this.latest === attempt ? printed.add(text, moment) : undefined),
        onFile: (file) => {
          read.add(file);
          // A testbench may never end, and the cure may be in any of its files.
          if (this.latest === attempt && testbench && !this.files.has(file)) watch([...this.files, file]);
        },
      });
      attempt.signal.throwIfAborted();
      watch(read);
      const dropped: Problem[] = [];
      const { signal } = attempt;
      const faulty = await this.planFaults(plan, settings.run, this.faults, { signal, onStage }).catch(
        (error: unknown) => {
          if (signal.aborted || !(error instanceof InputError)) throw error;
          dropped.push({
            severity: 'warning',
            message: `the faults are removed: ${error.problems[0].message}`,
          });
          return (this.faults = undefined);
        },
      );
      signal.throwIfAborted();
      this.restorePrinted = printed.remember();
      const { warnings, summary } = this.open(plan, settings.run, [...read], faulty);
      return report({ state: 'ready', problems: [...warnings, ...dropped], design: summary });
    } catch (error) {
      if (attempt.signal.aborted) return report({ state: 'cancelled' });
      const problems = toProblems(error);
      watch([...this.files, ...read, ...problems.flatMap(({ file }) => file ?? [])]);
      return report({ state: 'failed', problems });
    }
  }

  /** The open design's run gives way to one with other faults, or with none. */
  async inject(design: OpenDesign, faults: Request<'inject'>, signal: AbortSignal): Promise<DesignSummary> {
    const { plan, settings, summary, runner, waves } = design;
    const faulty = await this.planFaults(plan, settings, faults, { signal });
    signal.throwIfAborted();
    if (this.design !== design) throw new InputError('the design was rebuilt meanwhile; inject again');
    this.emit({ name: 'build', payload: { state: 'building', stage: 'Starting the run again' } });
    runner.close();
    waves.close();
    this.faults = faults;
    this.restorePrinted?.();
    const opened = this.open(plan, settings, summary.files, faulty);
    const payload = {
      state: 'ready',
      problems: opened.warnings,
      design: opened.summary,
      isSameDesign: true,
    } as const;
    this.emit({ name: 'build', payload });
    return opened.summary;
  }

  async load(file: string): Promise<BuildStatus> {
    const { attempt, report } = this.begin();
    const { signal } = attempt;
    const onProgress = (fraction?: number): void =>
      void report({ state: 'building', stage: `Reading ${basename(file)}`, fraction });
    this.files = new Set();
    this.handSet = [];
    this.faults = undefined;
    this.stopWatching = watchFiles(new Set([file]), () => void this.load(file), DUMP_QUIET_MILLISECONDS);
    try {
      onProgress();
      const dump = await openDump(file, { signal, onProgress });
      signal.throwIfAborted();
      this.dump = dump;
      return report({ state: 'ready', problems: dump.warnings, design: summaryOf(dump) });
    } catch (error) {
      return report(
        signal.aborted ? { state: 'cancelled' } : { state: 'failed', problems: toProblems(error) },
      );
    }
  }

  cancel(): void {
    this.latest?.abort();
  }

  close(): void {
    this.discard();
    this.files = new Set();
    this.handSet = [];
    this.faults = undefined;
    this.emit({ name: 'build', payload: { state: 'empty' } });
  }

  private async planFaults(
    plan: RunPlan,
    settings: RunSettings,
    request: Request<'inject'> | undefined,
    options: PlanOptions,
  ): Promise<Faulty | undefined> {
    if (!request?.faults.length) return undefined;
    const { faults: texts, triggers } = request;
    const [{ seed, cycles }, edits] = [settings, editsOf(plan, settings, this.handSet)];
    return {
      texts,
      plan: await withFaults(plan, texts, { ...options, seed, limit: cycles, triggers, edits }),
    };
  }

  private open(plan: RunPlan, settings: RunSettings, files: string[], faulty?: Faulty): OpenDesign {
    const { handSet, printed } = this;
    // What a testbench printed is of the run without faults.
    if (faulty) printed.clear();
    this.design = openDesign(plan, settings, { files, handSet, printed, faulty }, this.emit);
    // The window must never see the new design with the old run's position.
    this.design.runner.report();
    return this.design;
  }

  /** Only the latest attempt's reports become events. */
  private begin(): { attempt: AbortController; report: (status: BuildStatus) => BuildStatus } {
    this.discard();
    const attempt = (this.latest = new AbortController());
    const report = (payload: BuildStatus): BuildStatus => {
      if (this.latest === attempt) this.emit({ name: 'build', payload });
      return payload;
    };
    return { attempt, report };
  }

  private discard(): void {
    this.cancel();
    this.stopWatching?.();
    this.design?.runner.close();
    this.design?.waves.close();
    this.design = this.dump = this.settings = this.latest = this.restorePrinted = undefined;
    this.printed.clear();
  }
}
