// The project's triggers: the chosen one's text, arming it, and how the capture is going.
import {
  ChevronLeft,
  ChevronRight,
  Crosshair,
  ListTree,
  Search,
  SkipForward,
  SlidersHorizontal,
  Workflow,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';
import type { Trigger } from '../../shared/project.ts';
import { armedTrigger, useCaptures } from '../store/captures.ts';
import { isWaveformOpen, useProject } from '../store/document.ts';
import { useHits } from '../store/hits.ts';
import { nextArmingCycle } from '../store/running.ts';
import { useSession } from '../store/session.ts';
import { useChosenTrigger } from '../store/triggers.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Analysers } from './Analysers.tsx';
import { SamplingClock, WindowFields } from './CaptureSettings.tsx';
import { describeCapture, searchSummary, silenceText } from './status.ts';
import { ProblemLine, TriggerText, useVerdict } from './text/TriggerText.tsx';
import { TriggerList } from './TriggerList.tsx';
import './trigger.css';

function CaptureState({ chosen }: { chosen: Trigger }): ReactNode {
  const { run, arming, design } = useSession();
  const { pausedBy, layouts } = useCaptures();
  const isSilent = run.capture !== undefined && !run.capture.window && !run.running && !pausedBy;
  const silence = useHits(({ found }) => (isSilent && found?.to === run.cycle - 1 ? found : undefined));
  const [state, detail] = describeCapture({ run, arming }, pausedBy);
  const reason = silence && design ? ` ${silenceText(silence, design.timebase)}` : '';
  const armed = run.capture && arming?.trigger;
  const isEdited = JSON.stringify(armedTrigger(chosen.name)) !== JSON.stringify(chosen);
  const origin =
    armed &&
    (armed.name !== chosen.name
      ? ` From “${armed.name}”.`
      : isEdited && ' The trigger has been edited since.');
  return (
    <div className="row capture-state">
      <div role="status" aria-label="Capture" className="row">
        <strong className={`capture-badge ${run.capture?.state ?? ''}`}>{state}</strong>
        <span className="clip" title={detail + reason}>
          {detail}
          {reason}
          {origin && <span className="muted">{origin}</span>}
        </span>
      </div>
      {layouts.reduce((sum, { triggers }) => sum + triggers.length, 0) > 1 && (
        <>
          <CommandButton command="previousTrigger" icon={ChevronLeft} />
          <CommandButton command="nextTrigger" icon={ChevronRight} />
        </>
      )}
      {silence && (
        <CommandButton command="showHits" tone="quiet" className="link" label="How often each term was true">
          Why not?
        </CommandButton>
      )}
      {pausedBy && !run.running && (
        <CommandButton command="run" tone="quiet" className="link" label="Run on">
          Continue
        </CommandButton>
      )}
    </div>
  );
}

function SearchState({ chosen }: { chosen: Trigger }): ReactNode {
  const found = useHits((hits) => (hits.found?.trigger === chosen ? hits.found : undefined));
  return (
    <p className={`row capture-state ${found ? '' : 'muted'}`}>
      {found ? searchSummary(found) : 'A search lists every time at which the trigger fires in this file.'}
    </p>
  );
}

function ArmButtons(): ReactNode {
  const next = useSession(({ run }) => (run.running ? undefined : nextArmingCycle(run)));
  const hasSeveral = useProject(({ triggers }) => triggers.length > 1);
  return (
    <>
      <CommandButton
        command="arm"
        tone="primary"
        icon={Crosshair}
        label="Start over from cycle 0 with this trigger armed"
      >
        Arm
      </CommandButton>
      {hasSeveral && <CommandButton command="armAll">Arm all</CommandButton>}
      <CommandButton
        command="armNext"
        icon={SkipForward}
        label={`Arm from ${next ? `cycle ${formatCount(next)}` : 'here'}`}
      >
        Find next
      </CommandButton>
      <CommandButton command="disarm">Disarm</CommandButton>
      <CommandButton command="searchTrigger" icon={Search} label="List every hit in the run so far">
        Search
      </CommandButton>
    </>
  );
}

export function TriggerPanel(): ReactNode {
  const trigger = useChosenTrigger();
  const verdict = useVerdict(trigger);
  const isArmed = useSession(({ run }) => run.capture !== undefined);
  const isFile = isWaveformOpen();
  const problem = verdict.problems.find(({ severity }) => severity === 'error' || !isArmed);
  const State = isFile ? SearchState : CaptureState;

  return (
    <div className="trigger-panel">
      <TriggerList />
      <div className="trigger-form">
        <div className="trigger-main">
          <TriggerText verdict={verdict} />
          <div role="group" aria-label="Editors" className="trigger-editors">
            <CommandButton command="editTriggerRows" tone="quiet" icon={ListTree}>
              Rows
            </CommandButton>
            <CommandButton command="editTriggerDiagram" tone="quiet" icon={Workflow}>
              Diagram
            </CommandButton>
            <CommandButton command="editCaptureSettings" tone="quiet" icon={SlidersHorizontal}>
              Settings
            </CommandButton>
          </div>
          <Analysers />
        </div>
        <div className="row trigger-controls">
          {isFile ? (
            <>
              <CommandButton
                command="searchTrigger"
                tone="primary"
                icon={Search}
                label="List every hit in the file"
              >
                Search
              </CommandButton>
              <span className="divider" />
              Sampling clock
              <SamplingClock {...trigger} />
            </>
          ) : (
            <>
              <ArmButtons />
              <span className="grow" />
              <WindowFields {...trigger} />
            </>
          )}
        </div>
        {problem ? (
          <div role="alert" className="row capture-state">
            <ProblemLine problem={problem} trigger={trigger} />
          </div>
        ) : (
          <State chosen={trigger} />
        )}
      </div>
    </div>
  );
}
