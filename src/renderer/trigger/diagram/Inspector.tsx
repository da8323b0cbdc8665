// Beside the diagram: the fields of the chosen state or transition.
import { Flag, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../widgets/Button.tsx';
import { Actions } from '../builder/Actions.tsx';
import { BranchButtons, StateName, storageNames, type Parsed } from '../builder/Builder.tsx';
import { ALWAYS } from '../edits/conditions.ts';
import {
  blocksOf,
  readBranch,
  setBranch,
  swapBlocks,
  type BranchParts,
  type BranchPlace,
} from '../edits/program.ts';
import { CodeField, editText } from '../fields.tsx';
import type { Item } from './Picture.tsx';

interface InspectorProps extends Parsed {
  chosen?: Item;
  onChoose: (item: Item) => void;
  onConnect: () => void;
  onRemove: () => void;
}

function TransitionFields({
  text,
  program,
  place,
  onChoose,
}: InspectorProps & { place: BranchPlace }): ReactNode {
  const { branches } = blocksOf(program)[place.block];
  const parts = readBranch(text, branches[place.branch]);
  const change = (part: Partial<BranchParts>): void =>
    editText((now) => setBranch(now, place, { ...parts, ...part }));
  return (
    <>
      <div className="line">
        <strong className="clip">From {program.states.at(place.block)?.name.text ?? 'any state'}</strong>
        <BranchButtons program={program} place={place} onMove={(branch) => onChoose({ ...place, branch })} />
      </div>
      <span className="branch-word">When</span>
      <CodeField
        label="When"
        placeholder={parts.condition === undefined ? 'No other is taken' : 'Always. Type a condition'}
        mayBeEmpty
        names={storageNames(program)}
        value={parts.condition === ALWAYS ? '' : (parts.condition ?? '')}
        onCommit={(typed) => change({ condition: typed || ALWAYS })}
      />
      {place.branch === branches.length - 1 && (
        <label className="row">
          <input
            type="checkbox"
            checked={parts.condition === undefined}
            onChange={({ target }) => change({ condition: target.checked ? undefined : ALWAYS })}
          />
          Else: when no other is taken
        </label>
      )}
      <span className="branch-word">Do</span>
      <Actions program={program} actions={parts.actions} onChange={(actions) => change({ actions })} />
    </>
  );
}

const HELP = [
  ['Drag', 'from a state to another, to Trigger, or to an empty place'],
  ['← →', 'choose a state'],
  ['↑ ↓', 'choose a transition'],
  ['T', 'draw a transition'],
  ['N', 'add a state'],
  ['Enter', 'edit what is chosen'],
];

export function Inspector(props: InspectorProps): ReactNode {
  const { program, chosen, onChoose, onConnect, onRemove } = props;
  if (chosen?.branch !== undefined)
    return (
      <TransitionFields
        key={`${chosen.block}`}
        {...props}
        place={{ block: chosen.block, branch: chosen.branch }}
      />
    );
  const isState = chosen !== undefined && chosen.block < program.states.length;

  function startHere(): void {
    editText((now) => swapBlocks(now, 0, chosen!.block));
    onChoose({ block: 0 });
  }

  return (
    <>
      {chosen && (
        <>
          <div className="line">
            <strong className="grow">{isState ? 'State' : 'In every state'}</strong>
            {isState && chosen.block > 0 && (
              <Button icon={Flag} label="Start in this state" onClick={startHere} />
            )}
            <Button icon={Trash2} label="Remove it, and the ways into it" onClick={onRemove} />
          </div>
          {isState && <StateName program={program} index={chosen.block} />}
          <Button aria-haspopup="menu" onClick={onConnect}>
            Add a transition…
          </Button>
        </>
      )}
      <dl className="diagram-help">
        {HELP.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}
