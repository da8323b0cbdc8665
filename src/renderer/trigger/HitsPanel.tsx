// What a search found: every hit, and how often each term was true, each branch taken and each state held.
import { ChevronLeft, ChevronRight, LoaderCircle, RefreshCw, X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { formatCount, formatQuantity, formatTicks } from '../../shared/format.ts';
import { textOf } from '../../shared/trigger/syntax.ts';
import type { Timebase } from '../../shared/wave.ts';
import { isWaveformOpen } from '../store/document.ts';
import { chooseHit, showMoment, useHits, type Found } from '../store/hits.ts';
import { useSession } from '../store/session.ts';
import { useChosenTrigger } from '../store/triggers.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { blocksOf, programOf } from './edits/program.ts';
import { searchSummary, silenceText } from './status.ts';
import './lists.css';

interface Tally {
  kind: 'state' | 'branch' | 'whole' | 'term';
  text: string;
  count?: number;
}

function talliesOf({ trigger: { condition }, states, branches }: Found): Tally[] {
  const program = programOf(condition);
  let number = 0;
  return blocksOf(program).flatMap((block, index) => {
    const rows = block.branches.flatMap(({ span }): Tally[] => {
      const { taken, terms } = branches[number++];
      const text = textOf(condition, span).replace(/\s+/g, ' ');
      const parts = terms.map((term): Tally => ({ kind: 'term', text: term.text, count: term.samples }));
      return [
        { kind: program.language === 'expression' ? 'whole' : 'branch', text, count: taken },
        ...parts.filter((part) => part.text !== text),
      ];
    });
    const state = states.at(index);
    const head: Tally = {
      kind: 'state',
      text: state ? `state ${state.name}` : 'always',
      count: state?.samples,
    };
    return program.language === 'expression' ? rows : [head, ...rows];
  });
}

const VERBS = { state: 'held for', branch: 'taken in', whole: 'true in', term: 'true in' };

function Tallies({ found }: { found: Found }): ReactNode {
  const tallies = useMemo(() => talliesOf(found), [found]);
  return (
    <div
      role="table"
      aria-label="Counts"
      className="tallies"
      tabIndex={0}
      data-main={found.hits.length === 0 || undefined}
    >
      {tallies.map(({ kind, text, count }, index) => (
        <div key={index} role="row" className={`tally of-${kind} ${count === 0 ? 'never' : ''}`}>
          <code role="cell" className="clip" title={text}>
            {text}
          </code>
          {count !== undefined && (
            <>
              <span role="cell">
                {count === 0
                  ? `never ${VERBS[kind].split(' ')[0]}`
                  : `${VERBS[kind]} ${formatQuantity(count, 'sample')}`}
              </span>
              <progress aria-hidden value={count} max={found.samples} />
            </>
          )}
        </div>
      ))}
    </div>
  );
}

function HitList({ found: { hits }, timebase }: { found: Found; timebase: Timebase }): ReactNode {
  const { index: active } = useHits();
  function gapBefore(index: number): string {
    const [{ time, cycle }, before] = [hits[index], hits[index - 1]];
    return `+${cycle === undefined ? formatTicks(time - before.time, timebase) : formatCount(cycle - before.cycle!)}`;
  }
  return (
    <VirtualList
      data-main
      aria-label="Hits"
      className="list hit-list"
      count={hits.length}
      active={active}
      onActiveChange={chooseHit}
      bindings={[{ keys: ['Enter'], run: () => chooseHit(Math.max(0, active)) }]}
      item={(index) => {
        const { kind, time, cycle } = hits[index];
        return {
          children: (
            <>
              <span className="hit-number muted">{formatCount(index + 1)}</span>
              <span className="clip grow">
                {cycle === undefined ? formatTicks(time, timebase) : `Cycle ${formatCount(cycle)}`}
              </span>
              {kind === 'mark' && <span className="warning">mark</span>}
              <span className="hit-gap muted" title="Since the one before">
                {index > 0 && gapBefore(index)}
              </span>
            </>
          ),
        };
      }}
    />
  );
}

export function HitsPanel(): ReactNode {
  const { found, isSearching } = useHits();
  const timebase = useSession(({ design }) => design?.timebase);
  const chosen = useChosenTrigger();
  if (isSearching) {
    return (
      <Empty icon={LoaderCircle} title="Searching…">
        <CommandButton command="cancel">Cancel</CommandButton>
      </Empty>
    );
  }
  if (!found || !timebase) {
    return (
      <Empty title="List every hit of a trigger">
        <p>
          A search runs “{chosen.name}” over {isWaveformOpen() ? 'this file' : 'the run so far'}, and counts
          how often each of its terms was true. It needs a condition
          {isWaveformOpen() ? '' : ', and cycles that have been run'}.
        </p>
        <div className="row">
          <CommandButton data-main command="searchTrigger" tone="primary">
            Search for it
          </CommandButton>
          <CommandButton command="showTrigger">Edit the trigger</CommandButton>
        </div>
      </Empty>
    );
  }
  const { trigger, hits, triggers, marks, last } = found;
  const entered = triggers === 0 && last?.entered;
  const notes = [
    searchSummary(found),
    triggers === 0 && silenceText(found, timebase),
    hits.length < triggers + marks && `The first ${formatCount(hits.length)} are listed.`,
    trigger.name === chosen.name && trigger.condition !== chosen.condition && 'Its text has changed since.',
  ];
  const summary = notes.filter(Boolean).join(' ');
  return (
    <>
      <div className="panel-toolbar list-toolbar">
        <strong className="clip">{trigger.name}</strong>
        <span role="status" aria-label="Search" className="clip" title={summary}>
          {summary}
        </span>
        {entered && (
          <Button tone="quiet" className="link" onClick={() => showMoment(entered)}>
            Go there
          </Button>
        )}
        <span className="grow" />
        <CommandButton command="previousTrigger" icon={ChevronLeft} />
        <CommandButton command="nextTrigger" icon={ChevronRight} />
        <CommandButton command="searchTrigger" icon={RefreshCw} label={`Search for “${chosen.name}”`} />
        <CommandButton command="clearHits" icon={X} />
      </div>
      <div className="hits">
        {hits.length > 0 && <HitList found={found} timebase={timebase} />}
        <Tallies found={found} />
      </div>
    </>
  );
}
