// Runs the check for missing resets, and lists what it finds.
import { CircleX, ScanSearch, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { MissingReset, ResetReport } from '../../shared/api.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { showSignals } from '../store/jumps.ts';
import { showSource, type SourceMark } from '../store/layout.ts';
import { setResetOptions, useResetCheck } from '../store/resetCheck.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { JobProgress } from '../widgets/JobProgress.tsx';
import { CountField } from '../widgets/Field.tsx';
import { ItemLink, SourceLink } from '../widgets/ItemLink.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';

function Options(): ReactNode {
  const { cycles, trials, distrustInitial = false } = useResetCheck(({ options }) => options);
  return (
    <div className="panel-toolbar spaced">
      <CommandButton data-main command="checkResets" tone="primary" icon={ScanSearch}>
        Check
      </CommandButton>
      <label className="row" title="The length of a trial: by default the run’s, up to 10,000">
        Cycles
        <CountField
          placeholder="Automatic"
          value={cycles}
          onCommit={(count) => setResetOptions({ cycles: count })}
          onClear={() => setResetOptions({ cycles: undefined })}
        />
      </label>
      <label className="row" title="How many pairs of power-up states to compare">
        Trials
        <CountField
          placeholder="Automatic"
          min={1}
          value={trials}
          onCommit={(count) => setResetOptions({ trials: count })}
          onClear={() => setResetOptions({ trials: undefined })}
        />
      </label>
      <label className="row clip" title="Treat declared initial values as unknown too">
        <input
          type="checkbox"
          checked={distrustInitial}
          onChange={(event) => setResetOptions({ distrustInitial: event.target.checked })}
        />
        Ignore initial values, as in an ASIC
      </label>
    </div>
  );
}

function markOf({ source, signal, kind, output, cycle }: MissingReset): SourceMark | undefined {
  const message = `the ${kind} "${signal}" is unknown after reset, and affects "${output}" in cycle ${formatCount(cycle)}`;
  return source && { ...source, severity: 'error', message };
}

function Findings({ missing }: Pick<ResetReport, 'missing'>): ReactNode {
  const [active, setActive] = useState(-1);
  const add = ({ signal, output }: MissingReset): void => attempt(showSignals([signal, output]));

  function choose(index: number): void {
    setActive(index);
    const mark = markOf(missing[index]);
    if (mark) showSource(mark);
  }

  return (
    <VirtualList
      aria-label="Missing resets"
      count={missing.length}
      active={active}
      onActiveChange={choose}
      bindings={[{ keys: ['Enter'], run: () => add(missing[Math.max(0, active)]) }]}
      item={(index) => {
        const found = missing[index];
        return {
          children: (
            <>
              <CircleX className="error" aria-hidden />
              <span className="clip grow">
                The {found.kind}{' '}
                <code>
                  <strong>{found.signal}</strong>
                </code>{' '}
                is unknown after reset, and affects <code>{found.output}</code> in cycle{' '}
                {formatCount(found.cycle)}
              </span>
              <SourceLink mark={markOf(found)} />
              <ItemLink label="Add it and the output (Enter)" onClick={() => add(found)}>
                Add to waveform
              </ItemLink>
            </>
          ),
        };
      }}
    />
  );
}

function Report({ missing, examined, trials, cycles, warnings }: ResetReport): ReactNode {
  const checked = useResetCheck((check) => check.designRevision);
  const isOutdated = useSession(({ designRevision }) => designRevision !== checked);
  if (examined === 0 && !isOutdated) {
    return (
      <Empty title="There is nothing to check">
        <p>
          No register or memory is without an initial value. To check those that have one, choose “Ignore
          initial values”.
        </p>
      </Empty>
    );
  }
  const state = examined === 1 ? '1 register or memory' : `${formatCount(examined)} registers and memories`;
  return (
    <>
      {missing.length > 0 ? (
        <Findings missing={missing} />
      ) : (
        <Empty title="No missing reset was found">
          <p>The check samples, so it misses what the stimulus does not exercise.</p>
        </Empty>
      )}
      <div role="status" aria-label="Reset check" className="panel-footer">
        <p>
          {formatQuantity(missing.length, 'missing reset')} among {state}, in{' '}
          {formatQuantity(trials, 'trial')} of {formatQuantity(cycles, 'cycle')}.
          {isOutdated && <span className="warning"> The design has been rebuilt since.</span>}
        </p>
        {warnings.map(({ message }) => (
          <p key={message} className="row">
            <TriangleAlert className="warning" aria-label="warning" />
            {message}
          </p>
        ))}
      </div>
    </>
  );
}

function Outcome(): ReactNode {
  const { isChecking, outcome } = useResetCheck();
  if (isChecking)
    return (
      <JobProgress
        label="Reset check"
        cancelLabel="Cancel the check"
        stageAt={() => 'Comparing power-up states…'}
      />
    );
  if (outcome === undefined || outcome === 'cancelled') {
    return (
      <Empty title={outcome ? 'The check was cancelled' : 'Find the registers that lack a reset'}>
        <p>
          The check powers the design up in random states, and names each register or memory whose first value
          still reaches an output after reset.
        </p>
      </Empty>
    );
  }
  if (!('refusal' in outcome)) return <Report {...outcome} />;
  return (
    <Empty title="The check could not run">
      <p role="alert" className="error">
        {outcome.refusal.message}
      </p>
    </Empty>
  );
}

export function ResetsPanel(): ReactNode {
  return (
    <>
      <Options />
      <Outcome />
    </>
  );
}
