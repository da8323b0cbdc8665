// The workbench's methods that need a design.
import type { Request, Responses, WorkbenchEvent } from '../../../shared/api.ts';
import { InputError } from '../../../shared/problem.ts';
import { describeSignal, searchSignals } from '../../engine/netlist/names.ts';
import { checkResets } from '../../engine/reset/check.ts';
import { exportVcd } from '../../engine/sim/export.ts';
import { readText } from '../../engine/system/text.ts';
import { checkCondition } from '../../engine/trigger/compile.ts';
import type { SessionMethod } from '../protocol.ts';
import { Builds } from './builds.ts';
import type { OpenDesign } from './open-design.ts';

export type Session = { [M in SessionMethod]: (request: Request<M>) => Responses[M] | Promise<Responses[M]> };

export function createSession(emit: (event: WorkbenchEvent) => void): Session {
  const builds = new Builds(emit);
  const jobs = new Set<AbortController>();
  const design = (): OpenDesign => {
    if (!builds.design) throw new InputError('no design has been built');
    return builds.design;
  };

  const describe = (name: string): Responses['describeSignals'][number] => {
    const { netlist } = design().simulation;
    try {
      return describeSignal(netlist, name);
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  };

  /** Null for each name that the design lacks, so that one stale row does not empty a whole view. */
  const forKnown = <T>(names: string[], work: (known: string[]) => T[] | undefined): (T | null)[] => {
    const known = names.filter((name) => (describe(name)?.kind ?? 'memory') !== 'memory');
    const results = (known.length > 0 && work(known)) || [];
    return names.map((name) => results[known.indexOf(name)] ?? null);
  };

  const cancelJobs = (): void => jobs.forEach((job) => job.abort());

  /** Long work that shows its progress, and that `pause` cancels. */
  const runJob = async <Result>(
    label: string,
    work: (options: { signal: AbortSignal; onProgress: (fraction: number) => void }) => Promise<Result>,
  ): Promise<Result | 'cancelled'> => {
    const job = new AbortController();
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

  return {
    build: (settings) => builds.build(settings),
    close() {
      cancelJobs();
      builds.close();
      return undefined;
    },
    scope: ({ path }) => design().hierarchy(path),
    searchSignals: ({ text, limit }) => searchSignals(design().simulation.netlist, text, limit),
    describeSignals: ({ signals }) => signals.map(describe),
    readSource({ path }) {
      if (!builds.files.has(path))
        throw new InputError('this file is not part of the design', { file: path });
      return readText(path);
    },

    run: ({ until }) => design().runner.run(until),
    seek: ({ cycle }) => design().runner.seek(cycle),
    arm: ({ trigger, from, until }) => design().runner.arm(trigger, from, until),
    disarm: () => void design().runner.disarm(),
    setInputs: ({ values }) => design().setInputs(values),
    printed: ({ from, limit }) => builds.printed.page(from, limit),
    checkTrigger: ({ condition }) => checkCondition(design().simulation.netlist, condition),
    pause() {
      builds.cancel();
      builds.design?.runner.pause();
      cancelJobs();
      return undefined;
    },

    waves: ({ signals, from, to, pixels }) =>
      forKnown(signals, (known) => design().waves.tracks(known, Number(from), Number(to), pixels)),
    values: ({ signals, time }) => forKnown(signals, (known) => design().waves.values(known, Number(time))),
    exportVcd({ path, signals, from, to }) {
      const { simulation, runner } = design();
      const trigger = runner.status.capture?.window?.trigger;
      const triggers = trigger === undefined ? [] : [trigger];
      return runJob('Exporting', (job) =>
        exportVcd(simulation, path, { signals, from, to, triggers, ...job }),
      );
    },
    checkResets(options) {
      const { simulation, settings } = design();
      return runJob('Checking resets', (job) =>
        checkResets(simulation.plan, settings, { ...options, ...job }),
      );
    },
  };
}
