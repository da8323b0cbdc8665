// The waveform panel: names and values in the DOM, with the canvas beside them.
import {
  useEffect,
  useRef,
  useState,
  type CSSProperties,
  type DragEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { formatCount, formatMoment } from '../../shared/format.ts';
import { signalsIn, type WaveRow } from '../../shared/project.ts';
import { useCompare } from '../store/compare.ts';
import { useProject } from '../store/document.ts';
import { lineAt, useLines, useSignalInfos } from '../store/lines.ts';
import { usePreferences } from '../store/preferences.ts';
import {
  addRows,
  clearSelection,
  gapAt,
  moveSelectedRows,
  ROWS_DRAG_TYPE,
  selectRow,
  useRowSelection,
} from '../store/rows.ts';
import { useSearch } from '../store/search.ts';
import { isSettled, knownTimes, useSession, type Session } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import type { Point } from '../widgets/Menu.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { ColumnHeading } from './ColumnHeading.tsx';
import { ROW_KEYS, TIME_KEYS } from './keys.ts';
import { MarkerBar } from './MarkerBar.tsx';
import { Notice } from './Notice.tsx';
import { mountOverview } from './overview.ts';
import { RowMenu } from './RowMenu.tsx';
import { INDENT_PX, REORDER_DRAG_TYPE, Rows } from './Rows.tsx';
import { RULER_HEIGHT } from './scene.ts';
import { SearchBar } from './SearchBar.tsx';
import { mountStage } from './stage.ts';
import { WaveformToolbar } from './WaveformToolbar.tsx';
import './waveform.css';

function carriesRows({ dataTransfer }: DragEvent): boolean {
  return dataTransfer.types.includes(ROWS_DRAG_TYPE) || dataTransfer.types.includes(REORDER_DRAG_TYPE);
}

function useDescribedSignals(): void {
  const signals = signalsIn(useProject(({ waves }) => waves.rows));
  const described = useQuery('describeSignals', { signals });
  useEffect(() => {
    const infos = new Map(
      described?.request.signals.map((signal, index) => [signal, described.result[index]]),
    );
    useSignalInfos.setState({ infos });
  }, [described]);
}

function extentOf(session: Session): string {
  if (!session.design) return '';
  const { timebase } = session.design;
  const { start, end } = knownTimes(session);
  if (!timebase.clockless) return `Cycles 0 to ${formatCount(session.run.furthest)}`;
  return `${formatMoment(start, timebase)} to ${formatMoment(end - 1n, timebase)}`;
}

function Overview(): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => mountOverview(canvas.current!), []);
  return (
    <div className="wave-overview">
      <span className="clip">{useSession(extentOf)}</span>
      <canvas ref={canvas} role="img" aria-label="Overview" title="All of time. Drag to move the view" />
    </div>
  );
}

export function WaveformPanel(): ReactNode {
  useDescribedSignals();
  const lines = useLines();
  const markers = useProject(({ waves }) => waves.markers);
  const timebase = useSession(({ design }) => design?.timebase);
  const nameWidth = usePreferences((preferences) => preferences.nameWidth);
  const valueWidth = usePreferences((preferences) => preferences.valueWidth);
  const focus = useRowSelection((selection) => selection.focus);
  const isCurrent = useSession(isSettled);
  const isComparing = useCompare(({ active }) => active);
  const isSearching = useSearch(({ isOpen }) => isOpen);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [dropMark, setDropMark] = useState<{ top: number; left: number }>();
  const [menuAt, setMenuAt] = useState<Point>();
  useEffect(
    () => (canvas.current && scroller ? mountStage(canvas.current, scroller) : undefined),
    [scroller],
  );

  /** From the top of the first line. */
  function heightOf({ clientY }: MouseEvent): number {
    return scroller ? clientY - scroller.getBoundingClientRect().top + scroller.scrollTop : 0;
  }

  function dragOver(event: DragEvent): void {
    if (!carriesRows(event)) return;
    event.preventDefault();
    const { y, depth } = gapAt(heightOf(event));
    setDropMark({
      top: RULER_HEIGHT + y - (scroller?.scrollTop ?? 0),
      left: depth && (depth + 1) * INDENT_PX,
    });
  }

  function drop(event: DragEvent): void {
    setDropMark(undefined);
    if (!carriesRows(event)) return;
    const added = event.dataTransfer.getData(ROWS_DRAG_TYPE);
    if (added) addRows(JSON.parse(added) as WaveRow[], gapAt(heightOf(event)));
    else moveSelectedRows(gapAt(heightOf(event)));
    scroller?.focus();
  }

  function openMenu(event: MouseEvent): void {
    event.preventDefault();
    // The menu key has no button, and means the selection as it is.
    if (event.button >= 0) {
      const line = lineAt(lines, heightOf(event));
      if (line === lines.length) clearSelection();
      else if (!useRowSelection.getState().selected.includes(line)) selectRow(line);
    }
    scroller?.focus();
    setMenuAt({ x: event.clientX, y: event.clientY });
  }

  const measures = {
    '--name-width': `${nameWidth}px`,
    '--value-width': `${valueWidth}px`,
    '--value-columns': isComparing ? 2 : 1,
    '--ruler-height': `${RULER_HEIGHT}px`,
  } as CSSProperties;

  return (
    <>
      <WaveformToolbar lines={lines} onMenu={setMenuAt} />
      {isSearching && <SearchBar />}
      <div
        className={`wave-body ${isCurrent ? '' : 'stale'}`}
        style={measures}
        onDragOver={dragOver}
        onDragLeave={() => setDropMark(undefined)}
        onDrop={drop}
        onContextMenu={openMenu}
      >
        <div className="wave-headings">
          <ColumnHeading title="Signal" column="nameWidth" />
          <ColumnHeading title="Value" column="valueWidth" />
          {isComparing && <div className="wave-heading reference">Reference</div>}
        </div>
        <div
          ref={setScroller}
          data-main
          role="listbox"
          aria-label="Waveform rows"
          aria-multiselectable
          aria-activedescendant={focus >= 0 ? `wave-row-${focus}` : undefined}
          className="wave-scroller"
          tabIndex={0}
          onKeyDown={(event) => handleKeys(event, isCurrent ? [...TIME_KEYS, ...ROW_KEYS] : ROW_KEYS)}
        >
          <Rows lines={lines} scroller={scroller} valueWidth={valueWidth} />
        </div>
        <div className="wave-stage">
          <canvas ref={canvas} role="img" aria-label="Waveforms" />
          <Notice hasRows={lines.length > 0} />
        </div>
        <Overview />
        {dropMark && <div className="wave-drop" style={dropMark} />}
      </div>
      {timebase && markers && markers.length > 0 && <MarkerBar markers={markers} timebase={timebase} />}
      {menuAt && <RowMenu at={menuAt} onClose={() => setMenuAt(undefined)} />}
    </>
  );
}
