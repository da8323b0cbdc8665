// What was not counted, the arms never taken and the bits never toggled. Choosing one shows its source.
import { Activity, Split, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Miss } from '../../shared/coverage.ts';
import { formatCount } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import { useCoverage } from '../store/coverage.ts';
import { showSignals } from '../store/jumps.ts';
import { focusPanel, showSource, type SourceMark } from '../store/layout.ts';
import { attempt } from '../store/toasts.ts';
import { Empty } from '../widgets/Empty.tsx';
import { SourceLink } from '../widgets/ItemLink.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';

interface MissesProps {
  misses: Miss[];
  warnings: Problem[];
  byInstance: boolean;
}

const markOf = (entry: Miss | Problem): SourceMark =>
  'kind' in entry ? { ...entry.source, scope: entry.instance } : entry;

function Entry({ entry, byInstance }: { entry: Miss | Problem; byInstance: boolean }): ReactNode {
  if (!('kind' in entry)) {
    return (
      <>
        <TriangleAlert className="warning" aria-label="warning" />
        <span className="clip grow" title={entry.message}>
          {entry.message}
        </span>
      </>
    );
  }
  const { kind, subject, verdict, instance } = entry;
  const where = byInstance && kind === 'branches' && instance ? ` in ${instance}` : '';
  return (
    <>
      {kind === 'branches' ? (
        <Split className="error" aria-label="branch" />
      ) : (
        <Activity className="warning" aria-label="toggle" />
      )}
      <code className="clip" title={subject}>
        {subject}
      </code>
      <span className="clip muted coverage-verdict">{verdict + where}</span>
    </>
  );
}

export function Misses({ misses, warnings, byInstance }: MissesProps): ReactNode {
  const [active, setActive] = useState(-1);
  const entries = [...warnings, ...misses];

  function choose(index: number): void {
    setActive(index);
    const mark = markOf(entries[index]);
    if (!mark.file) return;
    // The source must not show as taken what this list says was missed.
    useCoverage.setState({ inSource: byInstance ? 'instance' : 'summed' });
    showSource(mark);
  }

  function enterSource(): void {
    choose(Math.max(0, active));
    focusPanel('source');
  }

  function addToWaveform(): void {
    const entry = entries[Math.max(0, active)];
    if ('signal' in entry && entry.signal) attempt(showSignals([entry.signal]));
  }

  return (
    <div className="coverage-misses">
      <div className="list-heading">
        <span className="grow">Missed: {formatCount(misses.length)}</span>
        {misses.some(({ signal }) => signal) && <span className="clip">A adds a signal to the waveform</span>}
      </div>
      {entries.length === 0 ? (
        <Empty title="Every arm was taken, and every bit rose and fell" />
      ) : (
        <VirtualList
          aria-label="Missed"
          count={entries.length}
          active={active}
          onActiveChange={choose}
          bindings={[
            { keys: ['Enter'], run: enterSource },
            { keys: ['A'], run: addToWaveform },
          ]}
          item={(index) => ({
            children: (
              <>
                <Entry entry={entries[index]} byInstance={byInstance} />
                <SourceLink mark={markOf(entries[index])} />
              </>
            ),
          })}
        />
      )}
    </div>
  );
}
