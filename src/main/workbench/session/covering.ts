// The session's methods that measure a run's coverage and export it.
import type { CoverageReport } from '../../../shared/coverage.ts';
import { InputError } from '../../../shared/problem.ts';
import { writeLcov } from '../../engine/coverage/lcov.ts';
import { measureCoverage } from '../../engine/coverage/measure.ts';
import type { RunPlan } from '../../engine/stimulus/plan.ts';
import type { Handlers } from '../protocol.ts';
import type { OpenDesign } from './open-design.ts';
import type { RunJob } from './viewing.ts';

export function coveringMethods(
  design: () => OpenDesign,
  runJob: RunJob,
): Handlers<'measureCoverage' | 'exportCoverage'> {
  /** A report names lines of the text that was built, so it goes with its build. */
  const reports = new WeakMap<RunPlan, CoverageReport>();
  return {
    measureCoverage() {
      const measured = design();
      return runJob('Measuring coverage', async (work) => {
        const report = await measureCoverage(await measured.faultFreeRun(work), work);
        reports.set(measured.plan, report);
        return report;
      });
    },
    async exportCoverage({ path, kind }) {
      const report = reports.get(design().plan);
      if (!report) throw new InputError('the coverage of this build has not been measured');
      await writeLcov(path, report, kind);
      return undefined;
    },
  };
}
