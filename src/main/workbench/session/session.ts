// The workbench's methods that need a design or a waveform file.
import type { WorkbenchEvent } from '../../../shared/api.ts';
import { InputError } from '../../../shared/problem.ts';
import { checkResets } from '../../engine/reset/check.ts';
import { readText } from '../../engine/system/text.ts';
import { triggersOf } from '../../engine/trace/layout.ts';
import { exportWaves } from '../../engine/wave/export.ts';
import { importSaveFile } from '../../engine/wave/gtkw/import.ts';
import type { WaveSource } from '../../engine/wave/source.ts';
import { sampleSteps } from '../../engine/wave/steps.ts';
import type { Handlers, SessionMethod } from '../protocol.ts';
import { Builds } from './builds.ts';
import { campaigningMethods } from './campaigning.ts';
import { coveringMethods } from './covering.ts';
import { explainingMethods } from './explaining.ts';
import { hardeningMethods } from './hardening.ts';
import { injectingMethods } from './injecting.ts';
import type { OpenDesign } from './open-design.ts';
import { overlayingMethods } from './overlaying.ts';
import { topParameters } from './parameters.ts';
import { triggeringMethods } from './triggering.ts';
import { Viewing, type RunJob } from './viewing.ts';

export type Session = Handlers<SessionMethod>;

export function createSession(emit: (event: WorkbenchEvent) => void): Session {
  const builds = new Builds((event) => {
    if (event.name === 'build') viewing.forget();
    emit(event);
  });
  const jobs = new Set<AbortController>();
  const design = (): OpenDesign => {
    if (builds.dump) throw new InputError('this needs a design, and a waveform file is open');
    if (!builds.design) throw new InputError('no design has been built');
    return builds.design;
  };

  /** The waveforms of the run, or of the file. */
  const source = (): WaveSource => builds.dump ?? design().waves;

  const cancelJobs = (): void => jobs.forEach((job) => job.abort());

  const runJob: RunJob = async (label, work, job = new AbortController()) => {
    const { signal } = job;
    jobs.add(job);
    try {
      return await work({
        signal,
        onProgress: (fraction) => emit({ name: 'progress', payload: { label, fraction } }),
      });
    } catch (error) {
      if (signal.aborted) return 'cancelled';
      throw error;
    } finally {
      jobs.delete(job);
      emit({ name: 'progress', payload: null });
    }
  };
  const viewing = new Viewing(source, runJob, emit);
  const { closeCampaign, ...campaigning } = campaigningMethods(design, runJob, emit);

  return {
    build: (settings) => builds.build(settings),
    load: ({ path }) => builds.load(path),
    close() {
      cancelJobs();
      closeCampaign();
      viewing.setReference(undefined);
      builds.close();
      return undefined;
    },
    scope: (request) => viewing.scope(request),
    searchSignals: ({ text, limit }) => source().search(text, limit),
    describeSignals: ({ signals }) => signals.map((name) => viewing.describe(name)),
    parameters() {
      const { top } = design().summary;
      return builds.settings ? topParameters({ ...builds.settings.design, top }) : [];
    },
    readSource({ path }) {
      if (!builds.files.has(path))
        throw new InputError('this file is not part of the design', { file: path });
      return readText(path);
    },

    run: ({ until }) => design().runner.run(until),
    seek: ({ cycle }) => design().runner.seek(cycle),
    setInputs({ values }) {
      viewing.forget();
      return design().setInputs(values);
    },
    printed: ({ from, limit }) => builds.printed.page(from, limit),
    pause({ only }) {
      if (only !== 'work') builds.design?.runner.pause();
      if (only === 'run') return undefined;
      builds.cancel();
      cancelJobs();
      return undefined;
    },

    waves: (request) => viewing.waves(request),
    values: (request) => viewing.values(request),
    findChange: (search) => viewing.findChange(search),
    readSignalList: ({ path }) => importSaveFile(path, source()),
    steps: (request) => sampleSteps(source(), request),
    checkExpression: ({ expression }) => viewing.checkExpression(expression),
    openReference: ({ path }) => viewing.openReference(path),
    keepRun: () => viewing.keepRun(design().simulation),
    dropReference: () => void viewing.setReference(undefined),
    align: (alignment) => viewing.align(alignment),
    differences: () => viewing.differences(),

    ...explainingMethods(design, runJob),
    ...coveringMethods(design, runJob),
    ...injectingMethods(design, builds, viewing, runJob),
    ...campaigning,
    ...hardeningMethods(design, runJob),
    ...overlayingMethods(design, runJob, emit),
    ...triggeringMethods(design, () => builds.dump, runJob),

    exportWaves({ path, ...extent }) {
      const waves = source();
      const triggers = builds.dump
        ? []
        : design()
            .runner.captures.flatMap(triggersOf)
            .map(({ from }) => from);
      return runJob('Exporting', (job) => exportWaves(waves, path, { ...extent, triggers, ...job }));
    },
    checkResets(options) {
      const { plan, settings } = design();
      return runJob('Checking resets', (job) => checkResets(plan, settings, { ...options, ...job }));
    },
  };
}
