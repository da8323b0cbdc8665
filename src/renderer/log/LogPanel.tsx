// What the design and its testbench print. Choosing a line shows its cycle, and Enter its source.
import { ArrowDownToLine, Copy } from 'lucide-react';
import { useMemo, useState, type ReactNode, type UIEvent } from 'react';
import { formatCount, formatQuantity } from '../../shared/format.ts';
import { showCycle } from '../store/jumps.ts';
import { showSource } from '../store/layout.ts';
import { useLog } from '../store/log.ts';
import { attempt } from '../store/toasts.ts';
import { Button } from '../widgets/Button.tsx';
import { copyText } from '../widgets/clipboard.ts';
import { Empty } from '../widgets/Empty.tsx';
import { SourceLink } from '../widgets/ItemLink.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { ITEM_HEIGHT, listBindings, VirtualList } from '../widgets/VirtualList.tsx';
import './log.css';

export function LogPanel(): ReactNode {
  const { lines, first } = useLog();
  const [filter, setFilter] = useState('');
  const [isFollowing, setIsFollowing] = useState(true);
  // By its number, which outlasts filtering and the dropping of old lines.
  const [chosen, setChosen] = useState<number>();
  const shown = useMemo(() => {
    const wanted = filter.toLowerCase();
    return [...lines.keys()].filter((index) => !wanted || lines[index].text.toLowerCase().includes(wanted));
  }, [lines, filter]);
  const active = chosen === undefined ? -1 : shown.indexOf(chosen - first);
  const cycleWidth = `${formatCount(lines.at(-1)?.cycle ?? 0).length}ch`;

  function choose(index: number): void {
    if (shown.length === 0) return;
    setChosen(first + shown[index]);
    setIsFollowing(index === shown.length - 1);
    attempt(showCycle(lines[shown[index]].cycle));
  }

  function showLineSource(index: number): void {
    const source = index < 0 ? undefined : lines[shown[index]].source;
    if (source?.file) showSource(source);
  }

  function noteScroll({ currentTarget: list }: UIEvent<HTMLElement>): void {
    const hidden = list.scrollHeight - list.scrollTop - list.clientHeight;
    if (list.clientHeight > 0) setIsFollowing(hidden < ITEM_HEIGHT / 2);
  }

  const bindings = [{ keys: ['Enter'], run: () => showLineSource(active) }];
  return (
    <>
      <div className="panel-toolbar log-toolbar">
        <input
          data-main
          aria-label="Filter the log"
          placeholder="Filter"
          spellCheck={false}
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
          onKeyDown={(event) =>
            handleKeys(event, [
              ...bindings,
              ...listBindings(shown.length, active, choose),
              { keys: ['Escape'], run: () => setFilter('') },
            ])
          }
        />
        <span role="status" aria-label="Lines" className="muted clip grow">
          {filter && `${formatCount(shown.length)} of `}
          {formatQuantity(lines.length, 'line')}
          {first > 0 && `, after ${formatCount(first)} that are not shown`}
        </span>
        {!isFollowing && shown.length > 0 && (
          <Button tone="quiet" className="link" icon={ArrowDownToLine} onClick={() => setIsFollowing(true)}>
            Follow the run
          </Button>
        )}
        <Button
          icon={Copy}
          label="Copy these lines"
          disabled={shown.length === 0}
          onClick={() => copyText(shown.map((index) => lines[index].text).join('\n'))}
        />
      </div>
      {lines.length === 0 && (
        <Empty title="Nothing has been printed">
          <p>
            Text from <code>$display</code> and from the testbench appears here, with its cycle.
          </p>
        </Empty>
      )}
      {lines.length > 0 && shown.length === 0 && <Empty title={`No line contains “${filter}”`} />}
      {shown.length > 0 && (
        <VirtualList
          aria-label="Log"
          count={shown.length}
          active={active}
          followsEnd={isFollowing}
          onActiveChange={choose}
          onScroll={noteScroll}
          bindings={bindings}
          item={(index) => {
            const { cycle, text, source } = lines[shown[index]];
            return {
              className: 'log-line',
              onDoubleClick: () => showLineSource(index),
              children: (
                <>
                  <code
                    className="muted log-cycle"
                    style={{ minWidth: cycleWidth }}
                    title={`Cycle ${formatCount(cycle)}`}
                  >
                    {formatCount(cycle)}
                  </code>
                  <code className="clip grow log-text" title={text}>
                    {text}
                  </code>
                  <SourceLink mark={source} />
                </>
              ),
            };
          }}
        />
      )}
    </>
  );
}
