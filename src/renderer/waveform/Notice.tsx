// Says why the waveform is empty or out of date, and what to do about it.
import { Activity, CircleX, Hammer, LoaderCircle, ShieldQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import { fileName } from '../../shared/format.ts';
import { useProject } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';

export function Notice({ hasRows }: { hasRows: boolean }): ReactNode {
  const build = useSession((session) => session.build);
  const restoring = useSession((session) => session.restoring);
  const hasRun = useSession(({ run }) => run.furthest > 0 || run.running || run.ending !== undefined);
  const isFile = useProject(({ waveform }) => waveform !== undefined);
  const isFirstBuild = useSession(({ design }) => !design);
  if (build.state === 'building' || restoring) {
    const title = build.state === 'building' ? `${build.stage}…` : 'Running back to where you were…';
    // A rebuild leaves the waveforms in sight.
    if (!isFirstBuild)
      return (
        <p className="wave-progress row">
          <LoaderCircle aria-hidden />
          {title}
        </p>
      );
    return <Empty icon={LoaderCircle} title={title} />;
  }
  if (build.state === 'failed' && build.needsTrust) {
    return (
      <Empty icon={ShieldQuestionMark} title={`${fileName(build.needsTrust)} has not been run`}>
        <p>A testbench is code, so it runs only once you agree.</p>
        <div className="row">
          <CommandButton command="rebuild">Run it…</CommandButton>
          <CommandButton command="stimulus">Choose another stimulus</CommandButton>
        </div>
      </Empty>
    );
  }
  if (build.state === 'failed') {
    return (
      <Empty icon={CircleX} title={isFile ? 'The file could not be read' : 'The design did not build'}>
        <div className="row">
          <CommandButton command="showProblems">Show the problems</CommandButton>
          <CommandButton command="rebuild">{isFile ? 'Read it again' : 'Build again'}</CommandButton>
        </div>
      </Empty>
    );
  }
  if (build.state !== 'ready' && isFile) {
    return (
      <Empty icon={Activity} title="The file has not been read">
        <CommandButton command="reload">Read it</CommandButton>
      </Empty>
    );
  }
  if (build.state !== 'ready') {
    return (
      <Empty
        icon={Hammer}
        title={build.state === 'cancelled' ? 'The build was cancelled' : 'The design is not built'}
      >
        <CommandButton command="rebuild">Build</CommandButton>
      </Empty>
    );
  }
  if (!hasRows) {
    return (
      <Empty icon={Activity} title="No signals yet">
        <p>
          Double-click one in the Signals panel, or drag it here.
          {isFile || ' Any signal can be added after the run.'}
        </p>
        <CommandButton command="findSignal">Find a signal</CommandButton>
      </Empty>
    );
  }
  if (hasRun || isFile) return null;
  return (
    <Empty title="Nothing has run yet">
      <p>
        Run with <kbd>F5</kbd>, step with <kbd>F10</kbd>, or arm a trigger with <kbd>F6</kbd>.
      </p>
    </Empty>
  );
}
