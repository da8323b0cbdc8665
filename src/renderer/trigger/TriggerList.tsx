// The project's triggers by name.
import { Pencil, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useProject } from '../store/document.ts';
import { useSession } from '../store/session.ts';
import {
  addTrigger,
  chooseTrigger,
  editTrigger,
  removeTrigger,
  useChosenTrigger,
  useTriggerChoice,
} from '../store/triggers.ts';
import { Button } from '../widgets/Button.tsx';
import { Field } from '../widgets/Field.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';

export function TriggerList(): ReactNode {
  const saved = useProject(({ triggers }) => triggers);
  const chosen = useChosenTrigger();
  const { index: active } = useTriggerChoice();
  const armed = useSession(({ run }) => run.capture?.analysers.map(({ name }) => name).join('\n'))?.split(
    '\n',
  );
  const [isRenaming, setIsRenaming] = useState(false);
  const triggers = saved.length > 0 ? saved : [chosen];
  const rename = (): void => setIsRenaming(true);

  function checkName(text: string): string | undefined {
    if (text.trim() === '') return 'A trigger needs a name.';
    const isTaken = triggers.some((other) => other !== chosen && other.name === text.trim());
    return isTaken ? 'Another trigger has this name.' : undefined;
  }

  const nameField = (
    <span
      className="row grow"
      onBlur={() => setIsRenaming(false)}
      onKeyDown={(event) => {
        event.stopPropagation();
        const isAccepted = event.key === 'Enter' && event.currentTarget.querySelector(':valid');
        const list = event.currentTarget.closest<HTMLElement>('[role=listbox]');
        // Once the field has taken or dropped the text, leaving it ends the renaming.
        if (isAccepted || event.key === 'Escape') setTimeout(() => list?.focus());
      }}
    >
      <Field
        autoFocus
        aria-label="Trigger name"
        className="grow"
        value={chosen.name}
        check={checkName}
        onCommit={(name) => editTrigger({ name })}
      />
    </span>
  );

  return (
    <div className="trigger-list">
      <VirtualList
        aria-label="Triggers"
        count={triggers.length}
        active={active}
        onActiveChange={chooseTrigger}
        bindings={[
          { keys: ['F2', 'Enter'], run: rename },
          { keys: ['Delete'], run: () => saved.length > 0 && removeTrigger() },
        ]}
        item={(index) => ({
          title: triggers[index].name,
          onDoubleClick: rename,
          children:
            isRenaming && index === active ? (
              nameField
            ) : (
              <>
                <span className="clip grow">{triggers[index].name}</span>
                {armed?.includes(triggers[index].name) && <span className="armed-mark" title="Armed" />}
              </>
            ),
        })}
      />
      <div className="row tight">
        <Button icon={Plus} tone="quiet" label="Add a trigger" onClick={addTrigger}>
          New
        </Button>
        <span className="grow" />
        <Button icon={Pencil} label="Rename the trigger" onClick={rename} />
        <Button
          icon={Trash2}
          label="Remove the trigger"
          disabled={saved.length === 0}
          onClick={removeTrigger}
        />
      </div>
    </div>
  );
}
