// Measures the run's coverage, and shows its totals beside what was missed.
import { Download, ListChecks } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import {
  groupCoverage,
  GROUPINGS,
  missesOf,
  wholeOf,
  type CoverageReport,
  type Grouping,
} from '../../shared/coverage.ts';
import { fileName, formatCount } from '../../shared/format.ts';
import { useCoverage, useStaleness } from '../store/coverage.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { JobProgress } from '../widgets/JobProgress.tsx';
import { Misses } from './Misses.tsx';
import { TotalsList, type Group } from './TotalsList.tsx';
import './coverage.css';

/** The whole design, and then its parts. */
function groupsOf(report: CoverageReport, by: Grouping): Group[] {
  const parts = [...groupCoverage(report, by)].map(([name, coverage]) => ({
    name: (by === 'file' ? fileName(name) : name) || report.top,
    coverage,
  }));
  return [{ name: 'Whole design', coverage: wholeOf(report, by) }, ...parts];
}

function Report({ report, by }: { report: CoverageReport; by: Grouping }): ReactNode {
  const groups = useMemo(() => groupsOf(report, by), [report, by]);
  const [chosen, setChosen] = useState(0);
  const active = chosen < groups.length ? chosen : 0;
  const misses = useMemo(() => missesOf(groups[active].coverage), [groups, active]);
  return (
    <div className="coverage-report">
      <TotalsList {...{ groups, by, active }} onActiveChange={setChosen} />
      <Misses
        key={active}
        misses={misses}
        warnings={active === 0 ? report.warnings : []}
        byInstance={by === 'instance'}
      />
    </div>
  );
}

function Outcome({ by }: { by: Grouping }): ReactNode {
  const { job, measured, refusal } = useCoverage();
  if (job)
    return (
      <JobProgress
        label="Coverage"
        cancelLabel="Cancel the measurement"
        stageAt={(fraction) => (fraction > 0 ? 'Replaying the run…' : 'Finding the branches…')}
      />
    );
  if (refusal !== undefined) {
    return (
      <Empty title="Coverage could not be measured">
        <p role="alert" className="error">
          {refusal}
        </p>
      </Empty>
    );
  }
  if (measured) return <Report key={by} report={measured.report} by={by} />;
  return (
    <Empty title="See what the run has not exercised">
      <p>
        Run the design, then measure. The cycles so far are replayed, to find the arms that were never taken
        and the bits that never toggled.
      </p>
    </Empty>
  );
}

export function CoveragePanel(): ReactNode {
  const [by, setBy] = useState<Grouping>('module');
  const cycles = useCoverage(({ measured }) => measured?.report.cycles);
  const staleness = useStaleness();
  return (
    <>
      <div className="panel-toolbar spaced">
        <CommandButton data-main command="measureCoverage" tone="primary" icon={ListChecks}>
          Measure
        </CommandButton>
        {cycles !== undefined && (
          <>
            <label className="row">
              By
              <select value={by} onChange={(event) => setBy(event.target.value as Grouping)}>
                {GROUPINGS.map((grouping) => (
                  <option key={grouping}>{grouping}</option>
                ))}
              </select>
            </label>
            <span
              role="status"
              aria-label="Coverage"
              className={`clip grow ${staleness ? 'warning' : 'muted'}`}
            >
              {staleness?.message ?? `Cycles 0 to ${formatCount(cycles)}`}
            </span>
            <span className="row tight">
              <CommandButton command="exportCoverage" tone="quiet" icon={Download}>
                Branch LCOV
              </CommandButton>
              <CommandButton command="exportToggles" tone="quiet" icon={Download}>
                Toggle LCOV
              </CommandButton>
            </span>
          </>
        )}
      </div>
      <Outcome by={by} />
    </>
  );
}
