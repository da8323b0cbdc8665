// The waveform panel: names and values in the DOM, with the canvas beside them.
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type DragEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { WaveRow } from '../../shared/project.ts';
import { useProject } from '../store/document.ts';
import { usePreferences } from '../store/preferences.ts';
import { addRows, moveSelectedRows, ROWS_DRAG_TYPE, selectRow, useRowSelection } from '../store/rows.ts';
import { isSettled, useSession } from '../store/session.ts';
import { useQuery } from '../store/useQuery.ts';
import type { Point } from '../widgets/Menu.tsx';
import { handleKeys } from '../widgets/shortcuts.ts';
import { ColumnHeading } from './ColumnHeading.tsx';
import { ROW_KEYS, TIME_KEYS } from './keys.ts';
import { Notice } from './Notice.tsx';
import { RowMenu } from './RowMenu.tsx';
import { REORDER_DRAG_TYPE, Rows } from './Rows.tsx';
import { ROW_HEIGHT, RULER_HEIGHT } from './scene.ts';
import { mountStage } from './stage.ts';
import { WaveformToolbar } from './WaveformToolbar.tsx';
import './waveform.css';

function carriesRows({ dataTransfer }: DragEvent): boolean {
  return dataTransfer.types.includes(ROWS_DRAG_TYPE) || dataTransfer.types.includes(REORDER_DRAG_TYPE);
}

export function WaveformPanel(): ReactNode {
  const rows = useProject(({ waves }) => waves.rows);
  const nameWidth = usePreferences((preferences) => preferences.nameWidth);
  const valueWidth = usePreferences((preferences) => preferences.valueWidth);
  const focus = useRowSelection((selection) => selection.focus);
  const isCurrent = useSession(isSettled);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [dropBefore, setDropBefore] = useState<number>();
  const [menu, setMenu] = useState<{ at: Point; row: WaveRow }>();
  useEffect(
    () => (canvas.current && scroller ? mountStage(canvas.current, scroller) : undefined),
    [scroller],
  );

  const described = useQuery('describeSignals', { signals: rows.map(({ signal }) => signal) });
  const infos = useMemo(
    () => new Map(described?.request.signals.map((signal, index) => [signal, described.result[index]])),
    [described],
  );

  /** In rows from the top of the first, with a fraction. */
  function heightOf({ clientY }: MouseEvent): number {
    return scroller ? (clientY - scroller.getBoundingClientRect().top + scroller.scrollTop) / ROW_HEIGHT : 0;
  }

  const gapAt = (event: MouseEvent): number =>
    Math.max(0, Math.min(rows.length, Math.round(heightOf(event))));

  function dragOver(event: DragEvent): void {
    if (!carriesRows(event)) return;
    event.preventDefault();
    setDropBefore(gapAt(event));
  }

  function drop(event: DragEvent): void {
    setDropBefore(undefined);
    if (!carriesRows(event)) return;
    const added = event.dataTransfer.getData(ROWS_DRAG_TYPE);
    if (added) addRows(JSON.parse(added) as WaveRow[], gapAt(event));
    else moveSelectedRows(gapAt(event));
    scroller?.focus();
  }

  function openMenu(event: MouseEvent): void {
    event.preventDefault();
    const index = Math.floor(heightOf(event));
    if (index < 0 || index >= rows.length) return;
    if (!useRowSelection.getState().selected.includes(index)) selectRow(index);
    scroller?.focus();
    setMenu({ at: { x: event.clientX, y: event.clientY }, row: rows[index] });
  }

  const measures = {
    '--name-width': `${nameWidth}px`,
    '--value-width': `${valueWidth}px`,
    '--ruler-height': `${RULER_HEIGHT}px`,
  } as CSSProperties;

  return (
    <>
      <WaveformToolbar rows={rows} />
      <div
        className={`wave-body ${isCurrent ? '' : 'stale'}`}
        style={measures}
        onDragOver={dragOver}
        onDragLeave={() => setDropBefore(undefined)}
        onDrop={drop}
        onContextMenu={openMenu}
      >
        <div className="wave-headings">
          <ColumnHeading title="Signal" column="nameWidth" />
          <ColumnHeading title="Value" column="valueWidth" />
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
          <Rows rows={rows} infos={infos} scroller={scroller} />
        </div>
        <div className="wave-stage">
          <canvas ref={canvas} role="img" aria-label="Waveforms" />
          <Notice hasRows={rows.length > 0} />
        </div>
        {dropBefore !== undefined && (
          <div
            className="wave-drop"
            style={{ top: RULER_HEIGHT + dropBefore * ROW_HEIGHT - (scroller?.scrollTop ?? 0) }}
          />
        )}
      </div>
      {menu && <RowMenu {...menu} info={infos.get(menu.row.signal)} onClose={() => setMenu(undefined)} />}
    </>
  );
}
