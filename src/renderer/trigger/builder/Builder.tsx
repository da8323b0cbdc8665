// The trigger as a form: one condition, or declarations and states with their branches.
import { ChevronDown, ChevronRight, Plus, Workflow } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatQuantity } from '../../../shared/format.ts';
import { branchesOf, type TriggerProgram } from '../../../shared/trigger/syntax.ts';
import { Button, CommandButton } from '../../widgets/Button.tsx';
import { Field } from '../../widgets/Field.tsx';
import { ALWAYS } from '../edits/conditions.ts';
import {
  addAlways,
  addBranch,
  addState,
  blocksOf,
  freshName,
  nameMistake,
  nextBranchOf,
  readBranch,
  removeBlock,
  removeBranch,
  renameState,
  setBranch,
  setExpression,
  stateNames,
  swapBlocks,
  swapBranches,
  withStates,
  type BranchParts,
  type BranchPlace,
} from '../edits/program.ts';
import { plain } from '../edits/splice.ts';
import { editText, ItemButtons } from '../fields.tsx';
import { Actions } from './Actions.tsx';
import { Declarations } from './Declarations.tsx';
import { Steps } from './Steps.tsx';

export interface Parsed {
  text: string;
  program: TriggerProgram;
}

/** With more, states start folded, since each branch has a dozen controls. */
const MOST_OPEN_BRANCHES = 32;

export const storageNames = ({ declarations }: TriggerProgram): string[] =>
  declarations.map(({ name }) => name.text);

export function StateName({ program, index }: { program: TriggerProgram; index: number }): ReactNode {
  const names = stateNames(program);
  return (
    <Field
      aria-label="State name"
      className="code state-name"
      value={names[index]}
      check={(typed) => nameMistake(typed.trim(), names.toSpliced(index, 1))}
      onCommit={(name) => editText((now) => renameState(now, index, name))}
    />
  );
}

interface BranchButtonsProps {
  program: TriggerProgram;
  place: BranchPlace;
  onMove?: (branch: number) => void;
}

export function BranchButtons({ program, place, onMove }: BranchButtonsProps): ReactNode {
  return (
    <ItemButtons
      what="branch"
      index={place.branch}
      count={nextBranchOf(blocksOf(program)[place.block])}
      onSwap={(other) => {
        editText((now) => swapBranches(now, place.block, place.branch, other));
        onMove?.(other);
      }}
      onRemove={() => editText((now) => removeBranch(now, place))}
    />
  );
}

function BranchForm({ text, program, place }: Parsed & { place: BranchPlace }): ReactNode {
  const parts = readBranch(text, blocksOf(program)[place.block].branches[place.branch]);
  const change = (part: Partial<BranchParts>): void =>
    editText((now) => setBranch(now, place, { ...parts, ...part }));
  return (
    <div data-item role="group" aria-label={`Branch ${place.branch + 1}`} className="branch">
      <span className="branch-word">{parts.condition === undefined ? 'Else' : 'When'}</span>
      {parts.condition === undefined ? (
        <span className="line muted">No branch above is taken</span>
      ) : (
        <Steps
          text={parts.condition}
          names={storageNames(program)}
          onChange={(condition) => change({ condition })}
        />
      )}
      <BranchButtons program={program} place={place} />
      <span className="branch-word">Do</span>
      <Actions program={program} actions={parts.actions} onChange={(actions) => change({ actions })} />
    </div>
  );
}

function BlockForm({
  text,
  program,
  index,
  present,
}: Parsed & { index: number; present?: string }): ReactNode {
  const { states, always } = program;
  const [isOpen, setIsOpen] = useState(branchesOf(program).length <= MOST_OPEN_BRANCHES);
  const { branches } = blocksOf(program)[index];
  const name = states.at(index)?.name.text;
  const first = name ? 0 : states.length;
  const add = (condition?: string): void =>
    editText((now) => addBranch(now, index, { condition, actions: [] }));
  return (
    <section
      data-item
      aria-label={name ? `State ${name}` : 'Always'}
      className={`block ${name && name === present ? 'present' : ''}`}
    >
      <header className="line">
        <Button
          icon={isOpen ? ChevronDown : ChevronRight}
          label="Its branches"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
        />
        <strong>{name ? 'State' : 'In every state'}</strong>
        {name && <StateName program={program} index={index} />}
        {name && index === 0 && <span className="muted">The trigger starts here</span>}
        {!isOpen && (
          <span className="muted">{formatQuantity(branches.length, 'branch').replace(/hs$/, 'hes')}</span>
        )}
        <ItemButtons
          what={name ? 'state' : 'block'}
          index={index - first}
          count={name ? states.length : always.length}
          onSwap={(other) => editText((now) => swapBlocks(now, index, first + other))}
          onRemove={() => editText((now) => removeBlock(now, index))}
        />
      </header>
      {isOpen && (
        <>
          {branches.map((_, branch) => (
            <BranchForm key={branch} text={text} program={program} place={{ block: index, branch }} />
          ))}
          <footer className="line adders">
            <Button
              data-main
              icon={Plus}
              tone="quiet"
              label="Add a branch. The first that holds is taken"
              onClick={() => add(ALWAYS)}
            >
              When
            </Button>
            {branches.every(({ condition }) => condition) && (
              <Button
                icon={Plus}
                tone="quiet"
                label="Add a branch for when no other holds"
                onClick={() => add()}
              >
                Else
              </Button>
            )}
          </footer>
        </>
      )}
    </section>
  );
}

/** `present` is the state that an armed trigger is in. */
export function Builder({ text, program, present }: Parsed & { present?: string }): ReactNode {
  if (program.language === 'expression') {
    const span = program.always.at(0)?.span;
    return (
      <div className="builder">
        <h3>Trigger when</h3>
        <Steps
          text={span ? plain(text, span) : ALWAYS}
          names={[]}
          onChange={(edited) => editText((now) => setExpression(now, edited))}
        />
        {!span && (
          <p className="muted">
            Each row compares a signal with a value, or waits for its edge. Steps put such conditions in
            sequence.
          </p>
        )}
        <div className="line">
          <Button
            icon={Workflow}
            label="For counters, timers and branches. The trigger fires as before"
            onClick={() => editText(withStates)}
          >
            Use states
          </Button>
          {!span && <CommandButton command="triggerFromTemplate">Start from a template…</CommandButton>}
        </div>
      </div>
    );
  }
  return (
    <div className="builder">
      <Declarations text={text} program={program} />
      {blocksOf(program).map((_, index) => (
        <BlockForm key={index} {...{ text, program, index, present }} />
      ))}
      <div className="line">
        <Button
          icon={Plus}
          onClick={() => editText((now) => addState(now, freshName('state', stateNames(program))))}
        >
          Add a state
        </Button>
        <Button icon={Plus} onClick={() => editText(addAlways)}>
          Add branches for every state
        </Button>
      </div>
    </div>
  );
}
