// Building the open project, and building it again when one of its files is saved.
import type { BuildStatus, Request, WorkbenchEvent } from '../../../shared/api.ts';
import { loadDesign } from '../../engine/frontend/load.ts';
import { toProblems } from '../protocol.ts';
import { openDesign, type OpenDesign } from './open-design.ts';
import { watchFiles } from './watch.ts';

const CANCELLED: BuildStatus = {
  state: 'failed',
  problems: [{ severity: 'error', message: 'the build was cancelled' }],
};

export class Builds {
  design?: OpenDesign;
  /** What the latest build read or complained of. */
  files = new Set<string>();

  private readonly emit: (event: WorkbenchEvent) => void;
  private latest?: AbortController;
  private stopWatching?: () => void;

  constructor(emit: (event: WorkbenchEvent) => void) {
    this.emit = emit;
  }

  /** `known` are files that an earlier build of the same settings read. */
  async build(settings: Request<'build'>, known: Iterable<string> = []): Promise<BuildStatus> {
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
      this.stopWatching = watchFiles(this.files, () => void this.build(settings, this.files));
    };

    watch(known);
    try {
      onStage('Reading the sources');
      const loaded = await loadDesign(settings.design, { signal: attempt.signal, onStage });
      attempt.signal.throwIfAborted();
      watch(loaded.files);
      onStage('Compiling');
      const { simulation, summary, runner } = (this.design = openDesign(loaded, settings.run, this.emit));
      // The window must never see the new design with the old run's position.
      runner.report();
      return report({
        state: 'ready',
        problems: [...loaded.warnings, ...simulation.warnings],
        design: summary,
      });
    } catch (error) {
      if (attempt.signal.aborted) return report(CANCELLED);
      const problems = toProblems(error);
      watch([...this.files, ...problems.flatMap(({ file }) => file ?? [])]);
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
  }
}
