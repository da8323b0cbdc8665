// How the run ended, and the errors and warnings of the last build. Choosing one shows where it is.
import { CircleCheck, CircleX, Flag, TriangleAlert } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import type { Ending } from '../../shared/api.ts';
import type { Problem } from '../../shared/problem.ts';
import { runCommand } from '../store/commands.ts';
import { showSource, type SourceMark } from '../store/layout.ts';
import { useSession } from '../store/session.ts';
import { shortPlace } from '../store/toasts.ts';
import { Empty } from '../widgets/Empty.tsx';
import { ItemLink, SourceLink } from '../widgets/ItemLink.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import { endingText, endingTitle, standingEnding } from './ending.ts';
import './problems.css';

/** A message of more characters may be cut short in the list, and without a line the source cannot show it. */
const LONG_MESSAGE = 100;

function markOf({ kind, source, message }: Ending): SourceMark | undefined {
  return source && kind === 'failure' ? { ...source, severity: 'error', message } : source;
}

function endingItem(ending: Ending): ComponentProps<'div'> {
  return {
    title: ending.message,
    children: (
      <>
        {ending.kind === 'failure' ? (
          <CircleX className="error" aria-hidden />
        ) : (
          <Flag className="success" aria-hidden />
        )}
        <strong>{endingTitle(ending)}:</strong>
        <span className="clip">{endingText(ending)}</span>
        <SourceLink mark={markOf(ending)} />
        <ItemLink onClick={() => runCommand('goToEnding')}>Show in waveform</ItemLink>
      </>
    ),
  };
}

function problemItem(problem: Problem): ComponentProps<'div'> {
  const Icon = problem.severity === 'error' ? CircleX : TriangleAlert;
  return {
    title: problem.message,
    children: (
      <>
        <Icon className={problem.severity} aria-label={problem.severity} />
        <span className="clip">{problem.message}</span>
        <span className="muted" title={problem.file}>
          {shortPlace(problem)}
        </span>
      </>
    ),
  };
}

function Details({ entry }: { entry: Ending | Problem }): ReactNode {
  if ('kind' in entry && entry.mismatch) {
    const { signal, expected, actual, dumpTime } = entry.mismatch;
    return (
      <dl className="panel-footer mismatch" aria-label="Mismatch">
        <dt>Output</dt>
        <dd>
          <code>{signal}</code> <span className="muted">at {dumpTime} in the stimulus</span>
        </dd>
        <dt>Expected</dt>
        <dd>
          <code>{expected}</code>
        </dd>
        <dt>Actual</dt>
        <dd>
          <code className="error">{actual}</code>
        </dd>
      </dl>
    );
  }
  const isInSource = 'severity' in entry && entry.line;
  return (
    !isInSource && entry.message.length > LONG_MESSAGE && <p className="panel-footer">{entry.message}</p>
  );
}

export function ProblemsPanel(): ReactNode {
  const found = useSession((session) => session.problems);
  const ending = useSession(standingEnding);
  const hasBuilt = useSession(({ build, design }) => design && build.state !== 'cancelled');
  const isFile = useSession(({ design }) => design?.waveform !== undefined);
  const [wanted, setActive] = useState(0);
  const entries = [
    ...(ending ? [ending] : []),
    ...found.toSorted((a, b) => a.severity.localeCompare(b.severity)),
  ];
  const active = Math.min(wanted, entries.length - 1);

  function showLine(entry: Ending | Problem): void {
    const mark = 'kind' in entry ? markOf(entry) : entry;
    if (mark?.file && mark.line) showSource(mark);
  }

  function choose(index: number): void {
    setActive(index);
    if (entries[index] === ending) runCommand('goToEnding');
    else showLine(entries[index]);
  }

  if (entries.length === 0) {
    if (hasBuilt && isFile) return <Empty icon={CircleCheck} title="The file was read without warnings" />;
    return hasBuilt ? (
      <Empty icon={CircleCheck} title="The design built without errors or warnings">
        <p>A failed assertion or testbench would show here too.</p>
      </Empty>
    ) : (
      <Empty title="Errors and warnings appear here once the design is built" />
    );
  }
  return (
    <>
      <VirtualList
        data-main
        aria-label="Problems"
        count={entries.length}
        active={active}
        onActiveChange={choose}
        bindings={[{ keys: ['Enter'], run: () => showLine(entries[active]) }]}
        item={(index) => {
          const entry = entries[index];
          return 'kind' in entry ? endingItem(entry) : problemItem(entry);
        }}
      />
      <Details entry={entries[active]} />
    </>
  );
}
