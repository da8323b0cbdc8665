// The bottom of the window: the build, the run, and long work with a way to cancel it.
import { CircleCheck, CircleX, LoaderCircle, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, formatQuantity, formatSpeed } from '../../shared/format.ts';
import { useProject } from '../store/document.ts';
import { showSource } from '../store/layout.ts';
import { pause } from '../store/running.ts';
import { buildProblems, isReady, useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';

function Cancel({ what }: { what: string }): ReactNode {
  return (
    <Button tone="quiet" className="link" aria-label={`Cancel ${what}`} onClick={() => attempt(pause())}>
      Cancel
    </Button>
  );
}

function BuildState(): ReactNode {
  const build = useSession((session) => session.build);
  switch (build.state) {
    case 'empty':
      return (
        <>
          Not built
          <CommandButton command="rebuild" tone="quiet" className="link">
            Build
          </CommandButton>
        </>
      );
    case 'building':
      return (
        <>
          <LoaderCircle aria-hidden />
          {build.stage}…
          <Cancel what="the build" />
        </>
      );
    case 'failed':
      return <span className="error">Build failed</span>;
    case 'ready': {
      const { top, counts } = build.design;
      const state = `${formatQuantity(counts.registerBits, 'register bit')}, ${formatQuantity(counts.memoryBits, 'memory bit')}`;
      return (
        <>
          <CircleCheck className="success" aria-hidden />
          <span title={state}>
            {top}: {formatQuantity(counts.signals, 'signal')}, {formatQuantity(counts.cells, 'cell')}
          </span>
        </>
      );
    }
  }
}

function ProblemCounts(): ReactNode {
  const problems = useSession(buildProblems);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  if (problems.length === 0) return null;
  return (
    <CommandButton command="showProblems" tone="quiet">
      {errors > 0 && <CircleX className="error" aria-hidden />}
      {errors > 0 && formatQuantity(errors, 'error')}
      {warnings > 0 && <TriangleAlert className="warning" aria-hidden />}
      {warnings > 0 && formatQuantity(warnings, 'warning')}
    </CommandButton>
  );
}

function RunState(): ReactNode {
  const { running, cycle, cyclesPerSecond, ending } = useSession(({ run }) => run);
  const restoring = useSession((session) => session.restoring);
  const limit = useProject(({ run }) => run.cycles);
  let state = running ? 'Running' : 'Paused';
  if (restoring) state = 'Running back to where you were';
  else if (!running && cycle === ending?.cycle) state = 'Ended';
  else if (!running && cycle === limit) state = 'Stopped at the cycle limit';
  return (
    <>
      {ending && (
        <Button
          tone="quiet"
          className={`ending ${ending.kind === 'failure' ? 'error' : ''}`}
          label={ending.message}
          onClick={() => ending.source && showSource(ending.source)}
        >
          <span className="clip">
            Ends at cycle {formatCount(ending.cycle)}: {ending.message}
          </span>
        </Button>
      )}
      <span role="status" aria-label="Run">
        {state}
      </span>
      <span>Cycle {formatCount(cycle)}</span>
      {cyclesPerSecond ? <span>{formatSpeed(cyclesPerSecond)}</span> : null}
    </>
  );
}

export function StatusBar(): ReactNode {
  const progress = useSession((session) => session.progress);
  return (
    <footer className="status-bar">
      <span role="status" aria-label="Build" className="row">
        <BuildState />
      </span>
      <ProblemCounts />
      {progress && (
        <span className="row">
          {progress.label}
          <progress aria-label={progress.label} value={progress.fraction} />
          <Cancel what={progress.label.toLowerCase()} />
        </span>
      )}
      <span className="grow" />
      {useSession(isReady) && <RunState />}
    </footer>
  );
}
