// The inputs that were set by hand. Choosing one shows its cycle, and Enter takes the run there.
import { useState, type ReactNode } from 'react';
import { formatCount } from '../../shared/format.ts';
import { showCycle } from '../store/jumps.ts';
import { seek } from '../store/running.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { ITEM_HEIGHT, VirtualList } from '../widgets/VirtualList.tsx';
import { inputText } from './InputRow.tsx';

const MOST_IN_SIGHT = 6;

export function HandSetList(): ReactNode {
  const handSet = useSession(({ run }) => run.handSet) ?? [];
  const inputs = useSession(({ design }) => design?.inputs);
  const [chosen, setChosen] = useState(-1);
  const changes = handSet.flatMap(({ cycle, values }) =>
    Object.entries(values).map(([name, value]) => {
      const input = inputs?.find(({ path }) => path === name);
      return { cycle, name, text: input ? inputText(value, input) : `${value}` };
    }),
  );
  const active = chosen < changes.length ? chosen : -1;
  const runTo = (index: number): void => void (index >= 0 && attempt(seek(changes[index].cycle)));

  return (
    <section className="hand-set">
      <header className="row">
        <h3 className="grow">Set by hand</h3>
        {changes.length > 0 && (
          <CommandButton
            command="clearInputs"
            tone="quiet"
            className="link"
            label="Rebuild, and run without these"
          >
            Clear all
          </CommandButton>
        )}
      </header>
      {changes.length === 0 ? (
        <p className="muted">
          Nothing yet. Set an input, then step with <kbd>F10</kbd>. It holds until it is next changed.
        </p>
      ) : (
        <VirtualList
          aria-label="Inputs set by hand"
          style={{ height: Math.min(changes.length, MOST_IN_SIGHT) * ITEM_HEIGHT }}
          count={changes.length}
          active={active}
          followsEnd
          onActiveChange={(index) => {
            setChosen(index);
            attempt(showCycle(changes[index].cycle));
          }}
          bindings={[{ keys: ['Enter'], run: () => runTo(active) }]}
          item={(index) => ({
            title: 'Click to show this cycle. Double-click, or press Enter, to move the run there.',
            onDoubleClick: () => runTo(index),
            children: (
              <>
                <code className="hand-set-change grow">
                  <span className="clip">{changes[index].name}</span>
                  <span className="clip"> = {changes[index].text}</span>
                </code>
                <span className="muted">Cycle {formatCount(changes[index].cycle)}</span>
              </>
            ),
          })}
        />
      )}
    </section>
  );
}
