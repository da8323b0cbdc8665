// What a branch does: a list of actions, each with what it acts on.
import type { ReactNode } from 'react';
import type { StorageKind, TriggerProgram } from '../../../shared/trigger/syntax.ts';
import { stateNames, type ActionParts } from '../edits/program.ts';
import { CodeField, ItemButtons, Select, swapped } from '../fields.tsx';

type Kind = ActionParts['kind'];

const KINDS: Record<Kind, { label: string; on?: StorageKind[] }> = {
  goto: { label: 'go to' },
  trigger: { label: 'trigger' },
  mark: { label: 'mark the cycle' },
  pause: { label: 'pause the run' },
  increment: { label: 'count up', on: ['counter', 'variable'] },
  decrement: { label: 'count down', on: ['counter', 'variable'] },
  assign: { label: 'assign', on: ['variable', 'counter', 'flag'] },
  set: { label: 'set the flag', on: ['flag'] },
  clear: { label: 'clear', on: ['counter', 'timer', 'flag', 'variable'] },
  start: { label: 'start the timer', on: ['timer'] },
  stop: { label: 'stop the timer', on: ['timer'] },
  startStoring: { label: 'start storing' },
  stopStoring: { label: 'stop storing' },
};

/** Undefined for an action that names nothing. */
function targetsOf(kind: Kind, program: TriggerProgram): string[] | undefined {
  if (kind === 'goto') return stateNames(program);
  return KINDS[kind].on?.flatMap((wanted) =>
    program.declarations.flatMap((declared) => (declared.kind === wanted ? declared.name.text : [])),
  );
}

interface ActionsProps {
  program: TriggerProgram;
  actions: ActionParts[];
  onChange: (actions: ActionParts[]) => void;
}

export function Actions({ program, actions, onChange }: ActionsProps): ReactNode {
  /** Those that have something to act on. */
  const kinds = (own?: Kind): [Kind, string][] =>
    (Object.keys(KINDS) as Kind[])
      .filter((kind) => kind === own || targetsOf(kind, program)?.length !== 0)
      .filter((kind) => kind === own || KINDS[kind].on || !actions.some((action) => action.kind === kind))
      .map((kind) => [kind, KINDS[kind].label]);

  function actionOf(kind: Kind, name?: string): ActionParts {
    const targets = targetsOf(kind, program);
    return { kind, name: targets?.find((target) => target === name) ?? targets?.[0] };
  }

  return (
    <div className="rows">
      {actions.map((action, index) => {
        const { kind, name, value } = action;
        const change = (edited: ActionParts): void => onChange(actions.with(index, edited));
        const targets = new Set([...(targetsOf(kind, program) ?? []), name ?? '']);
        return (
          <div key={index} data-item role="group" aria-label={`Action ${index + 1}`} className="line">
            <Select
              label="Action"
              value={kind}
              options={kinds(kind)}
              onChoose={(wanted) => change(actionOf(wanted, name))}
            />
            {name && (
              <Select
                label="What it acts on"
                className="action-target"
                value={name}
                options={[...targets].map((target) => [target, target])}
                onChoose={(target) => change({ ...action, name: target })}
              />
            )}
            {value !== undefined && (
              <CodeField
                label="Assigned value"
                className="row-value"
                value={value}
                onCommit={(typed) => change({ ...action, value: typed })}
              />
            )}
            <ItemButtons
              what="action"
              index={index}
              count={actions.length}
              onSwap={(other) => onChange(swapped(actions, index, other))}
              onRemove={() => onChange(actions.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <div className="line adders">
        {actions.length === 0 && 'Nothing'}
        <Select<Kind | ''>
          label="Add an action"
          className="quiet"
          value=""
          options={[['', '+ Action'], ...kinds()]}
          onChoose={(kind) => kind && onChange([...actions, actionOf(kind)])}
        />
      </div>
    </div>
  );
}
