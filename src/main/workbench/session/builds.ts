// Building the open project, and building it again when one of its files is saved.
import type { BuildStatus, Request, WorkbenchEvent } from '../../../shared/api.ts';
import { distrust, planProject, testbenchOf } from '../../engine/stimulus/start.ts';
import { toProblems } from '../protocol.ts';
import { openDesign, type OpenDesign } from './open-design.ts';
import { PrintedLog } from './printed-log.ts';
import type { HandSet } from './runner.ts';
import { watchFiles } from './watch.ts';

export class Builds {
  design?: OpenDesign;
  /** What the latest build read or complained of. */
  files = new Set<string>();
  readonly printed: PrintedLog;

  private readonly emit: (event: WorkbenchEvent) => void;
  private latest?: AbortController;
  private stopWatching?: () => void;

  constructor(emit: (event: WorkbenchEvent) => void) {
    this.emit = emit;
    this.printed = new PrintedLog((payload) => emit({ name: 'printed', payload }));
  }

  /** `known` are files that an earlier build of the same settings read. Each run adds to `handSet`. */
  async build(
    settings: Request<'build'>,
    known: Iterable<string> = [],
    handSet: HandSet[] = [],
  ): Promise<BuildStatus> {
    this.discard();
    const attempt = (this.latest = new AbortController());
    const report = (payload: BuildStatus): BuildStatus => {
      if (this.latest === attempt) this.emit({ name: 'build', payload });
      return payload;
    };
    const onStage = (stage: string): void => void report({ state: 'building', stage });
    const { stimulus } = settings.run;
    const named = [
      ...settings.design.sources,
      ...(stimulus === undefined || stimulus === 'random' ? [] : [stimulus]),
    ];
    const watch = (files: Iterable<string>): void => {
      this.stopWatching?.();
      this.files = new Set([...named, ...files]);
      this.stopWatching = watchFiles(this.files, () => void this.build(settings, this.files, handSet));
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
      const opened = openDesign(plan, settings.run, { files: [...read], handSet, printed }, this.emit);
      const { runner, warnings, summary } = (this.design = opened);
      // The window must never see the new design with the old run's position.
      runner.report();
      return report({ state: 'ready', problems: warnings, design: summary });
    } catch (error) {
      if (attempt.signal.aborted) return report({ state: 'cancelled' });
      const problems = toProblems(error);
      watch([...this.files, ...read, ...problems.flatMap(({ file }) => file ?? [])]);
      return report({ state: 'failed', problems });
    }
  }

  cancel(): void {
    this.latest?.abort();
  }

  close(): void {
    this.discard();
    this.files = new Set();
    this.emit({ name: 'build', payload: { state: 'empty' } });
  }

  private discard(): void {
    this.cancel();
    this.stopWatching?.();
    this.design?.runner.close();
    this.design?.waves.close();
    this.design = this.latest = undefined;
    this.printed.clear();
  }
}
