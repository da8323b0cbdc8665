// The session's methods for single faults: checking them, injecting them, and comparing with the run without them.
import { problemsOf } from '../../../shared/problem.ts';
import { checkFaults } from '../../engine/fault/inject.ts';
import type { Handlers } from '../protocol.ts';
import type { Builds } from './builds.ts';
import type { OpenDesign } from './open-design.ts';
import type { RunJob, Viewing } from './viewing.ts';

export function injectingMethods(
  design: () => OpenDesign,
  builds: Builds,
  viewing: Viewing,
  runJob: RunJob,
): Handlers<'inject' | 'stopInjecting' | 'checkFaults' | 'keepFaultFreeRun'> {
  // Of each kind, the latest request wins.
  let injecting: AbortController | undefined;
  let keeping: AbortController | undefined;
  return {
    checkFaults({ faults }) {
      const { netlist } = design().plan.design;
      return problemsOf(() => checkFaults(netlist, faults));
    },
    inject(request) {
      const opened = design();
      injecting?.abort();
      return runJob(
        'Injecting',
        ({ signal, onProgress }) => {
          onProgress(0);
          return builds.inject(opened, request, signal);
        },
        (injecting = new AbortController()),
      );
    },
    stopInjecting: () => void injecting?.abort(),
    keepFaultFreeRun() {
      const opened = design();
      const kept = viewing.reference;
      keeping?.abort();
      return runJob(
        'Running without the faults',
        async (work) => {
          const run = await opened.faultFreeRun(work);
          work.signal.throwIfAborted();
          // The design or the reference may have been replaced meanwhile.
          if (builds.design !== opened || viewing.reference !== kept) return 'cancelled';
          return { ...viewing.keepRun(run), name: 'the run without faults', isFaultFree: true };
        },
        (keeping = new AbortController()),
      );
    },
  };
}
