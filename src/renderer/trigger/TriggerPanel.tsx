// Edits a trigger, arms it, and says how the capture is going.
import { CircleX, Crosshair, SkipForward } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunStatus } from '../../shared/api.ts';
import { formatCount } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Trigger } from '../../shared/project.ts';
import { runCommand } from '../store/commands.ts';
import { nextArmingCycle } from '../store/running.ts';
import { useSession } from '../store/session.ts';
import { editTrigger, setTriggerDepth, useChosenTrigger, useTriggerChoice } from '../store/triggers.ts';
import { useQuery } from '../store/useQuery.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { CountField } from '../widgets/Field.tsx';
import { ConditionEditor } from './ConditionEditor.tsx';
import { TriggerList } from './TriggerList.tsx';
import './trigger.css';

const NO_PROBLEMS: Problem[] = [];

function describeCapture(
  { capture, running, cycle }: RunStatus,
  from: number,
): [state: string, detail: string] {
  if (!capture) return ['Not armed', 'Arming runs the design until the condition is true.'];
  if (!capture.window) {
    if (running)
      return ['Waiting', `Armed from cycle ${formatCount(from)}, and now at ${formatCount(cycle)}.`];
    return [
      'Not triggered',
      `The condition was never true from cycle ${formatCount(from)} until the run stopped.`,
    ];
  }
  const { trigger, first, last } = capture.window;
  const detail = `Triggered at cycle ${formatCount(trigger)}. Holds cycles ${formatCount(first)} to ${formatCount(last)}.`;
  return [capture.state === 'complete' ? 'Captured' : 'Partly captured', detail];
}

function CaptureState({ chosen }: { chosen: Trigger }): ReactNode {
  const run = useSession((session) => session.run);
  const arming = useSession((session) => session.arming);
  const [state, detail] = describeCapture(run, arming?.from ?? 0);
  const armed = run.capture && arming?.trigger;
  const isOutdated =
    armed && (['condition', 'depth', 'pre'] as const).some((key) => armed[key] !== chosen[key]);
  return (
    <div role="status" aria-label="Capture" className="row capture-state">
      <strong className={`capture-badge ${run.capture?.state ?? ''}`}>{state}</strong>
      <span className="clip">
        {detail}
        {isOutdated && (
          <span className="muted" title={armed.condition}>
            {armed.name === chosen.name ? ' The trigger has been edited since.' : ` From “${armed.name}”.`}
          </span>
        )}
      </span>
    </div>
  );
}

function ArmButtons(): ReactNode {
  const next = useSession(({ run }) => (run.running ? undefined : nextArmingCycle(run)));
  return (
    <div className="row arm-buttons">
      <CommandButton
        command="arm"
        tone="primary"
        icon={Crosshair}
        label="Start over from cycle 0 with this trigger armed"
      >
        Arm
      </CommandButton>
      <CommandButton
        command="armNext"
        icon={SkipForward}
        label={`Arm from ${next ? `cycle ${formatCount(next)}` : 'here'}`}
      >
        Find next
      </CommandButton>
      <CommandButton command="disarm">Disarm</CommandButton>
    </div>
  );
}

function WindowFields({ depth, pre }: Trigger): ReactNode {
  return (
    <div className="row window-fields">
      <label className="row" title="How many cycles a capture holds">
        <span className="field-name">Depth</span>
        <CountField value={depth} min={1} onCommit={setTriggerDepth} />
      </label>
      <label className="row" title="How many of them come before the trigger">
        Pre-trigger
        <CountField value={pre} max={depth - 1} onCommit={(count) => editTrigger({ pre: count })} />
      </label>
      <input
        type="range"
        aria-label="Trigger position"
        min={0}
        max={depth - 1}
        value={pre}
        onChange={(event) => editTrigger({ pre: event.target.valueAsNumber })}
      />
      <span className="muted clip">
        {formatCount(pre)} cycles before the trigger, {formatCount(depth - pre - 1)} after
      </span>
    </div>
  );
}

export function TriggerPanel(): ReactNode {
  const trigger = useChosenTrigger();
  const { index } = useTriggerChoice();
  const { condition } = trigger;
  const isBlank = condition.trim() === '';
  const checked = useQuery('checkTrigger', isBlank ? undefined : { condition });
  const problems = (isBlank ? undefined : checked?.result) ?? NO_PROBLEMS;
  const isChecked = isBlank || checked?.request.condition === condition;

  return (
    <div className="trigger-panel">
      <TriggerList />
      <div className="trigger-form">
        <div className="row condition-row">
          <span className="field-name">Condition</span>
          <ConditionEditor
            key={index}
            value={condition}
            problems={isChecked ? problems : undefined}
            onChange={(text) => editTrigger({ condition: text })}
            onSubmit={() => problems.length === 0 && runCommand('arm')}
          />
          <ArmButtons />
        </div>
        <WindowFields {...trigger} />
        {problems.length > 0 ? (
          <p role="alert" className="row error capture-state">
            <CircleX aria-hidden />
            {problems[0].message}
          </p>
        ) : (
          <CaptureState chosen={trigger} />
        )}
      </div>
    </div>
  );
}
