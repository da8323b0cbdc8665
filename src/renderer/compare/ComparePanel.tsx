// Takes a reference to compare with, and lists the signals that differ and those that only one side has.
import { Crosshair, FolderOpen, Pin, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Listed, MatchReport, SignalDifference } from '../../shared/compare.ts';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { useCompare } from '../store/compare.ts';
import { compareAgain, showDifference } from '../store/comparing.ts';
import { useProject } from '../store/document.ts';
import { showSignals } from '../store/jumps.ts';
import { useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { Button, CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { SignalName } from '../widgets/SignalName.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { AlignmentFields } from './AlignmentFields.tsx';
import { momentText, valueText } from './text.ts';
import './compare.css';

const LISTS = { differing: 'Differing', onlyOurs: 'Only here', onlyReference: 'Only in the reference' };
type ListId = keyof typeof LISTS;

function Invitation(): ReactNode {
  const isFile = useProject(({ waveform }) => waveform !== undefined);
  return (
    <Empty title="Compare with a reference">
      <p>
        {isFile
          ? 'Choose another waveform file'
          : 'Keep this run and edit the design, or choose a waveform file'}
        . Differences are then listed here and shaded in the waveform.
      </p>
      <div className="row">
        {!isFile && (
          <CommandButton data-main command="keepRun" icon={Pin}>
            Keep this run
          </CommandButton>
        )}
        <CommandButton data-main command="compareWithFile" icon={FolderOpen}>
          Choose a file…
        </CommandButton>
      </div>
    </Empty>
  );
}

function Remainder({ items, total }: Listed<unknown>): ReactNode {
  return (
    items.length < total && (
      <p className="panel-footer">
        The first {formatCount(items.length)} of {formatQuantity(total, 'signal')}
      </p>
    )
  );
}

function Differences({ differing }: { differing: Listed<SignalDifference> }): ReactNode {
  const [active, setActive] = useState(0);
  const timebase = useSession(({ design }) => design?.timebase);
  const { items } = differing;
  const show = (index: number): void => attempt(showDifference(items[index]));
  return (
    <>
      <VirtualList
        data-main
        aria-label="Differing signals"
        count={items.length}
        active={Math.min(active, items.length - 1)}
        onActiveChange={setActive}
        bindings={[{ keys: ['Enter'], run: () => show(active) }]}
        item={(index) => {
          const { signal, time, values } = items[index];
          const [ours, theirs] = values.map((value) => valueText(value, signal));
          return {
            className: 'difference',
            title: 'Show it in the waveform (Enter)',
            onClick: () => show(index),
            children: (
              <>
                <SignalName path={signal.path} />
                <span className="clip">{timebase && momentText(time, timebase)}</span>
                <span className="clip muted">
                  <code className="error">{ours}</code> here, <code>{theirs}</code> in the reference
                </span>
              </>
            ),
          };
        }}
      />
      <Remainder {...differing} />
    </>
  );
}

function Unpaired({ names, isOurs }: { names: Listed<string>; isOurs: boolean }): ReactNode {
  const [active, setActive] = useState(0);
  if (names.total === 0)
    return (
      <Empty title={`Every signal ${isOurs ? 'here is in the reference' : 'of the reference is here'} too`} />
    );
  const show = (index: number): void => attempt(isOurs ? showSignals([names.items[index]]) : undefined);
  return (
    <>
      <VirtualList
        data-main
        aria-label={LISTS[isOurs ? 'onlyOurs' : 'onlyReference']}
        count={names.items.length}
        active={Math.min(active, names.items.length - 1)}
        onActiveChange={setActive}
        bindings={[{ keys: ['Enter'], run: () => show(active) }]}
        item={(index) => ({
          onDoubleClick: () => show(index),
          children: <SignalName path={names.items[index]} />,
        })}
      />
      <Remainder {...names} />
    </>
  );
}

function Outcome({ paired }: Pick<MatchReport, 'paired'>): ReactNode {
  const { outcome, isScanning } = useCompare();
  const timebase = useSession(({ design }) => design?.timebase);
  if (paired === 0) {
    return (
      <Empty title="No signal has the same name on both sides">
        <p>Set the scopes that correspond, below.</p>
      </Empty>
    );
  }
  if (!outcome || outcome === 'cancelled' || !timebase) {
    if (isScanning) return <Empty title={`Comparing ${formatQuantity(paired, 'signal')}…`} />;
    return (
      <Empty title="The comparison was not finished">
        <Button onClick={() => attempt(compareAgain())}>Compare again</Button>
      </Empty>
    );
  }
  const { differing, overlap } = outcome;
  if (differing.total > 0) return <Differences differing={differing} />;
  if (!overlap) {
    return (
      <Empty title="The two have no time in common">
        <p>Run further, or set an offset below.</p>
      </Empty>
    );
  }
  return (
    <Empty title="No difference">
      <p>
        {formatQuantity(paired, 'signal')} compared, from {momentText(overlap.start, timebase)} to{' '}
        {momentText(overlap.end - 1n, timebase)}.
      </p>
    </Empty>
  );
}

export function ComparePanel(): ReactNode {
  const { reference, match, outcome, isScanning } = useCompare();
  const [shown, setShown] = useState<ListId>('differing');
  if (!reference) return <Invitation />;
  const lists = { ...match, ...(outcome !== 'cancelled' && outcome) };
  return (
    <>
      <div className="panel-toolbar compare-toolbar">
        <CommandButton command="firstDifference" tone="primary" icon={Crosshair}>
          First difference
        </CommandButton>
        <div role="group" aria-label="List" className="row tight">
          {(Object.keys(LISTS) as ListId[]).map((id) => (
            <Button key={id} tone="quiet" aria-pressed={id === shown} onClick={() => setShown(id)}>
              {LISTS[id]}
              <span className="muted">
                {lists[id] && !(isScanning && id === 'differing') ? formatCount(lists[id].total) : '…'}
              </span>
            </Button>
          ))}
        </div>
        <span className="grow" />
        <span className="clip" title={reference.file ?? reference.name}>
          <span className="muted">Reference:</span> {reference.name}
        </span>
        <CommandButton command="stopComparing" icon={X} />
      </div>
      {match && shown === 'differing' && <Outcome paired={match.paired} />}
      {match && shown !== 'differing' && (
        <Unpaired key={shown} names={match[shown]} isOurs={shown === 'onlyOurs'} />
      )}
      {match && <AlignmentFields prefixes={match.prefixes} />}
    </>
  );
}
