// A condition as a sequence: groups of rows that follow each other, each once, repeated or held.
import { Plus } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { Button } from '../../widgets/Button.tsx';
import { ALWAYS, readSteps, writeSteps, type Step } from '../edits/conditions.ts';
import { CodeField, ItemButtons, Select, swapped } from '../fields.tsx';
import { GroupRows, type PartProps } from './GroupRows.tsx';

interface StepProps {
  step: Step;
  onChange: (change: Partial<Step>) => void;
}

const LINKS = {
  later: 'then, at any time',
  next: 'then, in the next cycle',
  within: 'then, within',
  absent: 'then not, within',
};

function linkOf({ absent, within }: Step): keyof typeof LINKS {
  if (absent) return 'absent';
  return within === undefined ? 'later' : within === '1' ? 'next' : 'within';
}

function LinkFields({ step, onChange }: StepProps): ReactNode {
  const link = linkOf(step);
  const limit = link === 'within' || link === 'absent' ? step.within : undefined;
  const limits = { later: undefined, next: '1', within: limit ?? '10', absent: limit ?? '10' };
  return (
    <>
      <Select
        label="When the step follows"
        value={link}
        options={Object.entries(LINKS) as [typeof link, string][]}
        onChoose={(wanted) => onChange({ absent: wanted === 'absent', within: limits[wanted] })}
      />
      {limit !== undefined && (
        <>
          <CodeField
            label="Cycles to wait"
            className="row-count"
            value={limit}
            onCommit={(within) => onChange({ within })}
          />
          cycles
        </>
      )}
    </>
  );
}

function RepeatFields({ step: { repeat }, onChange }: StepProps): ReactNode {
  return (
    <>
      <Select
        label="How often or how long"
        className={repeat ? '' : 'quiet'}
        value={repeat?.kind ?? 'once'}
        options={[
          ['once', 'once'],
          ['occurs', 'occurs'],
          ['for', 'held for'],
        ]}
        onChoose={(kind) =>
          onChange({ repeat: kind === 'once' ? undefined : { kind, count: repeat?.count ?? '2' } })
        }
      />
      {repeat && (
        <>
          <CodeField
            label="Count"
            className="row-count"
            value={repeat.count}
            onCommit={(count) => onChange({ repeat: { ...repeat, count } })}
          />
          {repeat.kind === 'for' ? 'cycles' : 'times'}
        </>
      )}
    </>
  );
}

export function Steps({ text, names, onChange }: PartProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const steps = readSteps(text);
  const write = (edited: Step[]): void => onChange(writeSteps(edited));

  function addStep(): void {
    const { within, absent } = steps[steps.length - 1];
    write([...steps, { condition: ALWAYS, within: absent ? undefined : within }]);
    requestAnimationFrame(() =>
      element.current?.lastElementChild?.querySelector<HTMLElement>('[data-main]')?.focus(),
    );
  }

  /** What lies between two steps stays where it is. */
  const swap = (one: number, other: number): void =>
    write(
      swapped(steps, one, other).map(({ condition, repeat }, at) => ({ ...steps[at], condition, repeat })),
    );

  return (
    <div ref={element} className="steps">
      {steps.map((step, index) => {
        const change = (part: Partial<Step>): void => write(steps.with(index, { ...step, ...part }));
        return (
          <div key={index} data-item role="group" aria-label={`Step ${index + 1}`} className="step">
            {steps.length > 1 && (
              <div className="line step-head">
                <span className="step-number">{index + 1}</span>
                {index > 0 ? <LinkFields step={step} onChange={change} /> : 'First'}
                <ItemButtons
                  what="step"
                  index={index}
                  count={steps.length}
                  onSwap={(other) => swap(index, other)}
                  onRemove={() => write(steps.toSpliced(index, 1))}
                />
              </div>
            )}
            <GroupRows text={step.condition} names={names} onChange={(condition) => change({ condition })}>
              {text !== ALWAYS && index === steps.length - 1 && (
                <Button icon={Plus} tone="quiet" label="Add a step that must follow" onClick={addStep}>
                  Step
                </Button>
              )}
              {(step.condition !== ALWAYS || step.repeat) && <RepeatFields step={step} onChange={change} />}
            </GroupRows>
          </div>
        );
      })}
    </div>
  );
}
