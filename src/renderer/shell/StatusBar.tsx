// The bottom of the window: the build, the run, and long work with a way to cancel it.
import { CircleCheck, CircleX, Flag, LoaderCircle, TriangleAlert, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, formatQuantity, formatSpeed } from '../../shared/format.ts';
import { endingText, endingTitle, standingEnding } from '../problems/ending.ts';
import { runCommand } from '../store/commands.ts';
import { useProject } from '../store/document.ts';
import { injectedTexts } from '../store/faults.ts';
import { showPanel } from '../store/layout.ts';
import { cancelWork } from '../store/running.ts';
import { isReady, useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';

function Cancel({ what }: { what: string }): ReactNode {
  return (
    <Button tone="quiet" className="link" aria-label={`Cancel ${what}`} onClick={() => attempt(cancelWork())}>
      Cancel
    </Button>
  );
}

function BuildState(): ReactNode {
  const build = useSession((session) => session.build);
  const isFile = useProject(({ waveform }) => waveform !== undefined);
  switch (build.state) {
    case 'empty':
    case 'cancelled':
      if (isFile) {
        return (
          <>
            The file has not been read
            <CommandButton command="reload" tone="quiet" className="link">
              Read it
            </CommandButton>
          </>
        );
      }
      return (
        <>
          {build.state === 'cancelled' ? 'Build cancelled' : 'Not built'}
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
          {build.fraction !== undefined && <progress aria-label={build.stage} value={build.fraction} />}
          <Cancel what={isFile ? 'reading' : 'the build'} />
        </>
      );
    case 'failed':
      if (isFile) return <span className="error">The file could not be read</span>;
      if (!build.needsTrust) return <span className="error">Build failed</span>;
      return (
        <>
          The testbench has not been run
          <CommandButton command="rebuild" tone="quiet" className="link" label="Decide whether to trust it">
            Run it…
          </CommandButton>
        </>
      );
    case 'ready': {
      const { top, counts, waveform } = build.design;
      const state = `${formatQuantity(counts.registerBits, 'register bit')}, ${formatQuantity(counts.memoryBits, 'memory bit')}`;
      return (
        <>
          <CircleCheck className="success" aria-hidden />
          <span title={waveform?.file ?? state}>
            {top}: {formatQuantity(counts.signals, 'signal')}
            {!waveform && `, ${formatQuantity(counts.cells, 'cell')}`}
          </span>
        </>
      );
    }
  }
}

function ProblemCounts(): ReactNode {
  const problems = useSession((session) => session.problems);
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

function InjectedFaults(): ReactNode {
  const count = useSession(({ design }) => design?.faults?.timed.length);
  const texts = useSession(injectedTexts);
  if (!count) return null;
  return (
    <span role="status" aria-label="Faults" className="row injected">
      <CommandButton command="showFaults" tone="quiet" icon={Zap} label={texts.join('\n')}>
        {formatQuantity(count, 'fault')} injected
      </CommandButton>
      <CommandButton command="removeFaults" tone="quiet" className="link">
        Remove
      </CommandButton>
    </span>
  );
}

function RunEnding(): ReactNode {
  const ending = useSession(standingEnding);
  if (!ending) return null;
  const hasFailed = ending.kind === 'failure';
  return (
    <Button
      tone="quiet"
      className={`ending ${hasFailed ? 'error' : 'success'}`}
      icon={hasFailed ? CircleX : Flag}
      label={ending.message}
      onClick={() => {
        showPanel('problems');
        runCommand('goToEnding');
      }}
    >
      <span className="clip">
        <strong>{endingTitle(ending)}:</strong> {endingText(ending)}
      </span>
    </Button>
  );
}

function RunState(): ReactNode {
  const { running, cycle, cyclesPerSecond, ending } = useSession(({ run }) => run);
  const restoring = useSession((session) => session.restoring);
  const stopsAt = useSession(({ design }) => design?.stopsAt);
  const limit = useProject(({ run }) => run.cycles);
  let state = 'Paused';
  if (running) state = restoring ? 'Running back to where you were' : 'Running';
  else if (cycle === ending?.cycle) state = 'Ended';
  else if (cycle === stopsAt)
    state = `Stopped at ${cycle === limit ? 'the cycle limit' : 'the end of the stimulus'}`;
  return (
    <>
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
  const hasRun = useSession(
    (session) =>
      !session.design?.waveform &&
      (isReady(session) || (session.design && session.build.state === 'building')),
  );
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
      <InjectedFaults />
      <RunEnding />
      {hasRun && <RunState />}
    </footer>
  );
}
