// The names of the rows and their values at the cursor, beside the canvas.
import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronRight, SquareFunction } from 'lucide-react';
import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import { formatRange, formatValue } from '../../shared/format.ts';
import { DERIVED, REFERENCE, type WaveValue } from '../../shared/wave.ts';
import { useCompare } from '../store/compare.ts';
import { heightOfLines, ROW_HEIGHT, type Line } from '../store/lines.ts';
import { foldRows, selectRow, useRowSelection } from '../store/rows.ts';
import { knownTimes, useSession } from '../store/session.ts';
import { attempt } from '../store/toasts.ts';
import { useQuery } from '../store/useQuery.ts';
import { useView } from '../store/view.ts';
import { SignalName } from '../widgets/SignalName.tsx';
import { editSelectedRow } from './editing.ts';
import { selectionMode } from './gestures.ts';
import { levelOf, shortened } from './paintLevels.ts';

/** The type of dragged data that stands for the selected rows. */
export const REORDER_DRAG_TYPE = 'application/x-overscope-selected-rows';

export const INDENT_PX = 12;
const CHARACTER_PX = 7.2;
const VALUE_PADDING_PX = 16;

function useValuesAtCursor(signals: string[]): Map<string, WaveValue | null> {
  const time = useView(({ cursor }) => cursor);
  const restoring = useSession((session) => session.restoring);
  const isKnown = useSession((session) => time < knownTimes(session).end) && !restoring;
  const revision = useSession((session) => session.wavesRevision);
  const answer = useQuery('values', isKnown && signals.length > 0 ? { signals, time } : undefined, revision);
  if (!isKnown && !restoring) return new Map();
  return new Map(answer?.request.signals.map((signal, index) => [signal, answer.result[index]]));
}

function Name({ line }: { line: Line }): ReactNode {
  const { row, label, signal, info, isOpen, depth } = line;
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  const colour = 'signal' in row && row.colour ? `var(--wave-${row.colour})` : undefined;
  return (
    <span
      className="wave-name"
      title={signal ?? label}
      style={{ paddingLeft: 3 + depth * INDENT_PX, borderColor: colour }}
    >
      {isOpen === undefined ? (
        <span className="wave-fold">{signal?.startsWith(DERIVED) && <SquareFunction aria-hidden />}</span>
      ) : (
        <span
          className="wave-fold"
          title={isOpen ? 'Collapse' : 'Expand'}
          onDoubleClick={(event) => event.stopPropagation()}
          onClick={(event) => {
            event.stopPropagation();
            foldRows([line], !isOpen);
          }}
        >
          <Chevron aria-hidden />
        </span>
      )}
      {label === signal ? (
        <SignalName
          path={signal}
          range={info && !info.type && !signal.endsWith(']') ? formatRange(info) : ''}
        />
      ) : (
        <span className="clip">{label}</span>
      )}
    </span>
  );
}

interface ValueProps {
  line: Line;
  value: WaveValue | null | undefined;
  width: number;
  className: string;
}

function Value({ line: { format }, value, width, className }: ValueProps): ReactNode {
  if (!format || format.type === 'event' || value === null || value === undefined)
    return <span className={className} />;
  const text = formatValue(value, format.width, format.radix, format);
  const level = typeof value === 'string' && format.type !== 'string' ? levelOf(value) : '';
  return (
    <span className={`${className} ${level}`} title={text}>
      {shortened(text, Math.floor((width - VALUE_PADDING_PX) / CHARACTER_PX), format)}
    </span>
  );
}

interface RowsProps {
  lines: Line[];
  scroller: HTMLElement | null;
  valueWidth: number;
}

export function Rows({ lines, scroller, valueWidth }: RowsProps): ReactNode {
  const selection = useRowSelection();
  const isComparing = useCompare(({ active }) => active);
  const selected = new Set(selection.selected);
  const virtualizer = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller,
    estimateSize: (index) => lines[index].height,
    overscan: 6,
  });
  useLayoutEffect(() => virtualizer.measure(), [lines, virtualizer]);
  const drawn = virtualizer.getVirtualItems().map(({ index }) => index);
  const signals = drawn.flatMap((index) => lines[index].signal ?? []);
  const values = useValuesAtCursor(
    isComparing ? [...signals, ...signals.map((signal) => REFERENCE + signal)] : signals,
  );
  useEffect(() => {
    if (selection.focus >= 0) virtualizer.scrollToIndex(selection.focus);
  }, [selection, virtualizer]);

  return (
    <div className="wave-rows" style={{ height: heightOfLines(lines) + ROW_HEIGHT }}>
      {drawn.map((index) => {
        const line = lines[index];
        const { row, signal, label, info, top, height } = line;
        const [value, reference] = [values.get(signal ?? ''), values.get(REFERENCE + (signal ?? ''))];
        const kind =
          'group' in row ? 'is-group' : 'divider' in row ? 'is-divider' : info === null ? 'missing' : '';
        return (
          <div
            key={index}
            id={`wave-row-${index}`}
            role="option"
            aria-label={signal ?? (label || 'Divider')}
            aria-description={line.isOpen === undefined ? undefined : line.isOpen ? 'expanded' : 'collapsed'}
            aria-selected={selected.has(index)}
            className={`wave-row ${kind} ${index === selection.focus ? 'focused' : ''}`}
            style={{ top, height }}
            draggable
            onClick={(event) => selectRow(index, selectionMode(event))}
            onDoubleClick={() => attempt(editSelectedRow())}
            onDragStart={(event) => {
              if (!selected.has(index)) selectRow(index);
              event.dataTransfer.setData(REORDER_DRAG_TYPE, label || 'divider');
            }}
          >
            <Name line={line} />
            {info === null && <span className="wave-value">missing</span>}
            {signal && info !== null && (
              <Value line={line} value={value} width={valueWidth} className="wave-value" />
            )}
            {signal && isComparing && (
              <Value
                line={line}
                value={reference}
                width={valueWidth}
                className={`wave-reference ${(reference ?? value) === value ? '' : 'differs'}`}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}
