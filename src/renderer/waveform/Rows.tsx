// The names of the rows and their values at the cursor, beside the canvas.
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, type MouseEvent, type ReactNode } from 'react';
import type { SignalInfo } from '../../shared/design.ts';
import { formatRange, formatValue } from '../../shared/format.ts';
import type { WaveRow } from '../../shared/project.ts';
import { selectRow, useRowSelection } from '../store/rows.ts';
import { useSession } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import { timeToCycle, useView } from '../store/view.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { ROW_HEIGHT } from './scene.ts';

/** The type of dragged data that stands for the selected rows. */
export const REORDER_DRAG_TYPE = 'application/x-overscope-selected-rows';

function useValuesAtCursor(signals: string[]): Map<string, bigint | null> {
  const time = useView(({ cursor }) => cursor);
  const restoring = useSession((session) => session.restoring);
  const isKnown = useSession(({ run }) => timeToCycle(time) <= run.furthest) && !restoring;
  const revision = useSession((session) => session.wavesRevision);
  const answer = useQuery('values', isKnown && signals.length > 0 ? { signals, time } : undefined, revision);
  if (!isKnown && !restoring) return new Map();
  return new Map(answer?.request.signals.map((signal, index) => [signal, answer.result[index]]));
}

function selectionMode({ shiftKey, ctrlKey, metaKey }: MouseEvent): 'only' | 'extend' | 'toggle' {
  if (shiftKey) return 'extend';
  return ctrlKey || metaKey ? 'toggle' : 'only';
}

interface RowsProps {
  rows: WaveRow[];
  /** Null for a signal that the design lacks. */
  infos: Map<string, SignalInfo | null>;
  scroller: HTMLElement | null;
}

export function Rows({ rows, infos, scroller }: RowsProps): ReactNode {
  const selection = useRowSelection();
  const selected = new Set(selection.selected);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const items = virtualizer.getVirtualItems();
  const values = useValuesAtCursor(items.map(({ index }) => rows[index].signal));
  useEffect(() => {
    if (selection.focus >= 0) virtualizer.scrollToIndex(selection.focus);
  }, [selection, virtualizer]);

  return (
    <div className="wave-rows" style={{ height: virtualizer.getTotalSize() + ROW_HEIGHT }}>
      {items.map(({ index, start }) => {
        const { signal, radix } = rows[index];
        const [info, value] = [infos.get(signal), values.get(signal)];
        const text = info && typeof value === 'bigint' ? formatValue(value, info.width, radix) : '';
        return (
          <div
            key={index}
            id={`wave-row-${index}`}
            role="option"
            aria-label={signal}
            aria-selected={selected.has(index)}
            className={`wave-row ${info === null ? 'missing' : ''}`}
            style={{ top: start, height: ROW_HEIGHT }}
            draggable
            onClick={(event) => selectRow(index, selectionMode(event))}
            onDragStart={(event) => {
              if (!selected.has(index)) selectRow(index);
              event.dataTransfer.setData(REORDER_DRAG_TYPE, signal);
            }}
          >
            <span className="wave-name" title={signal}>
              <SignalName path={signal} range={info && !signal.endsWith(']') ? formatRange(info) : ''} />
            </span>
            <span className="wave-value" title={text && `${text} (${radix})`}>
              <bdo dir="ltr">{info === null ? 'missing' : text}</bdo>
            </span>
          </div>
        );
      })}
    </div>
  );
}
