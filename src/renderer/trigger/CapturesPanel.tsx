// The project's past captures, to reopen, to compare with, or to take a trigger back from.
import { Crosshair, FolderOpen, GitCompareArrows, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes, formatCount, formatQuantity } from '../../shared/format.ts';
import { runCommand } from '../store/commands.ts';
import { formatKeptAt } from '../store/keeping.ts';
import { FOR_A_PROJECT, titleOf, usePastCaptures } from '../store/pastCaptures.ts';
import { CommandButton } from '../widgets/Button.tsx';
import { Empty } from '../widgets/Empty.tsx';
import { VirtualList } from '../widgets/VirtualList.tsx';
import './lists.css';

export function CapturesPanel(): ReactNode {
  const { captures, index: active } = usePastCaptures();
  if (captures.length === 0) {
    return (
      <Empty title="No captures yet">
        <p>
          Whenever a trigger fires, what it traced is kept here, to reopen or to compare with a later run.
        </p>
        <CommandButton data-main command="showTrigger">
          Set up a trigger
        </CommandButton>
      </Empty>
    );
  }
  const bytes = captures.reduce((sum, { size }) => sum + size, 0);
  return (
    <>
      <div className="panel-toolbar list-toolbar">
        <CommandButton command="openPastCapture" tone="quiet" icon={FolderOpen}>
          Reopen
        </CommandButton>
        <CommandButton command="comparePastCapture" tone="quiet" icon={GitCompareArrows}>
          Compare with the run
        </CommandButton>
        <CommandButton command="restorePastTrigger" tone="quiet" icon={Crosshair}>
          Restore its trigger
        </CommandButton>
        <CommandButton command="renamePastCapture" icon={Pencil} />
        <CommandButton command="deletePastCapture" icon={Trash2} />
        <span className="grow" />
        <span className="muted clip" title="The oldest make room, and those that you have renamed go last">
          {captures.length} of {FOR_A_PROJECT.count} kept, {formatBytes(bytes)} of{' '}
          {formatBytes(FOR_A_PROJECT.bytes)}
        </span>
      </div>
      <VirtualList
        data-main
        aria-label="Past captures"
        count={captures.length}
        active={active}
        onActiveChange={(index) => usePastCaptures.setState({ index })}
        bindings={[
          { keys: ['Enter'], run: () => runCommand('openPastCapture') },
          { keys: ['C'], run: () => runCommand('comparePastCapture') },
          { keys: ['F2'], run: () => runCommand('renamePastCapture') },
          { keys: ['Delete'], run: () => runCommand('deletePastCapture') },
        ]}
        item={(index) => {
          const { trigger, cycle, segments, samples, signals, size, keptAt } = captures[index];
          const contents = [
            ...(segments > 1 ? [formatQuantity(segments, 'segment')] : []),
            formatQuantity(samples, 'sample'),
            formatQuantity(signals, 'signal'),
          ].join(', ');
          return {
            className: 'past-capture',
            title: `${trigger.name}: ${contents}, ${formatBytes(size)}\n\n${trigger.condition}`,
            onDoubleClick: () => runCommand('openPastCapture'),
            children: (
              <>
                <span className="clip">{titleOf(captures[index])}</span>
                <code className="clip muted">{trigger.condition.replace(/^\s*(\/\/|#).*/gm, '')}</code>
                <span className="clip">Cycle {formatCount(cycle)}</span>
                <span className="clip muted">{contents}</span>
                <span className="clip muted">{formatKeptAt(keptAt)}</span>
              </>
            ),
          };
        }}
      />
    </>
  );
}
