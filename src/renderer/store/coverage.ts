// The latest measurement of coverage, whether it still describes the run, and how it is shown.
import { create } from 'zustand';
import type { CoverageReport } from '../../shared/coverage.ts';
import { formatCount } from '../../shared/format.ts';
import { call, problemsOf } from '../connection/backend.ts';
import { growPanel, showPanel } from './layout.ts';
import { useSession, type Session } from './session.ts';

const PANEL_HEIGHT = 250;

export type SourceCoverage = 'summed' | 'instance' | 'hidden';

interface Measured {
  report: CoverageReport;
  designRevision: number;
  inputs: string;
}

interface CoverageState {
  /** Stands for the measurement under way. */
  job?: symbol;
  measured?: Measured;
  /** Why the last attempt gave nothing. */
  refusal?: string;
  inSource: SourceCoverage;
}

export const useCoverage = create<CoverageState>(() => ({ inSource: 'summed' }));

export function clearCoverage(): void {
  useCoverage.setState(useCoverage.getInitialState(), true);
}

const inputsOf = ({ run }: Session): string =>
  (run.handSet ?? []).map(({ cycle, values }) => `${cycle} ${Object.entries(values).join()}`).join();

export async function measureCoverage(): Promise<void> {
  const session = useSession.getState();
  const job = Symbol();
  const finish = (outcome: Partial<CoverageState>): void => {
    // The project may have been closed.
    if (useCoverage.getState().job === job) useCoverage.setState({ job: undefined, ...outcome });
  };
  showPanel('coverage');
  growPanel('coverage', PANEL_HEIGHT);
  useCoverage.setState({ job, refusal: undefined });
  try {
    const report = await call('measureCoverage', {});
    const { designRevision } = session;
    finish(report === 'cancelled' ? {} : { measured: { report, designRevision, inputs: inputsOf(session) } });
  } catch (error) {
    finish({ refusal: problemsOf(error)[0].message });
  }
}

export function isOfThisBuild(measured: Measured | undefined, { designRevision, build }: Session): boolean {
  return measured?.designRevision === designRevision && build.state === 'ready';
}

/** Nothing while the measurement describes the run. */
export function useStaleness(): { isRebuilt: boolean; message: string } | undefined {
  const measured = useCoverage((state) => state.measured);
  const isRebuilt = useSession((session) => !isOfThisBuild(measured, session));
  const change = useSession((session) => {
    if (inputsOf(session) !== measured?.inputs) return 'inputs have been set since';
    return session.run.furthest === measured.report.cycles
      ? undefined
      : `the run has gone on from cycle ${formatCount(measured.report.cycles)}`;
  });
  const cause = isRebuilt ? 'the design has been rebuilt since' : change;
  return measured && cause ? { isRebuilt, message: `Stale: ${cause}` } : undefined;
}
