// The rows of the waveform: adding, selecting, reordering and removing them.
import { create } from 'zustand';
import type { SignalInfo } from '../../shared/design.ts';
import type { Radix, WaveRow } from '../../shared/project.ts';
import { currentDocument, editProject } from './document.ts';

export interface RowSelection {
  /** Row indices, ascending. */
  selected: number[];
  /** Where a range selection starts. */
  anchor: number;
  /** The row that the arrow keys move from, and that is kept in sight. */
  focus: number;
}

export const useRowSelection = create<RowSelection>(() => ({ selected: [], anchor: 0, focus: -1 }));

/** The type of dragged data that holds rows to add, as JSON. */
export const ROWS_DRAG_TYPE = 'application/x-overscope-rows';

function rows(): WaveRow[] {
  return currentDocument().project.waves.rows;
}

function setRows(next: WaveRow[]): void {
  editProject(({ waves }) => ({ waves: { ...waves, rows: next } }));
}

function selectRange(anchor: number, focus: number): void {
  const first = Math.min(anchor, focus);
  const selected = Array.from({ length: Math.abs(focus - anchor) + 1 }, (_, index) => first + index);
  useRowSelection.setState({ selected, anchor, focus });
}

export function clearSelection(): void {
  useRowSelection.setState(useRowSelection.getInitialState());
}

export function selectRow(row: number, mode: 'only' | 'extend' | 'toggle' = 'only'): void {
  if (rows().length === 0) return clearSelection();
  const index = Math.max(0, Math.min(row, rows().length - 1));
  const { selected, anchor } = useRowSelection.getState();
  if (mode !== 'toggle') return selectRange(mode === 'extend' && selected.length > 0 ? anchor : index, index);
  const toggled = selected.includes(index)
    ? selected.filter((other) => other !== index)
    : [...selected, index];
  useRowSelection.setState({ selected: toggled.sort((a, b) => a - b), anchor: index, focus: index });
}

export function selectAllRows(): void {
  if (rows().length > 0) selectRange(rows().length - 1, 0);
}

export function rowFor({ path, width, signed }: Pick<SignalInfo, 'path' | 'width' | 'signed'>): WaveRow {
  return { signal: path, radix: signed && width > 1 ? 'signed' : 'hex' };
}

/** Inserts before row `at`, or at the end, and selects what was added. */
export function addRows(added: WaveRow[], at = rows().length): void {
  if (added.length === 0) return;
  setRows([...rows().slice(0, at), ...added, ...rows().slice(at)]);
  selectRange(at, at + added.length - 1);
}

export function removeSelectedRows(): void {
  const { selected } = useRowSelection.getState();
  if (selected.length === 0) return;
  const removed = new Set(selected);
  setRows(rows().filter((_, index) => !removed.has(index)));
  selectRow(selected[0]);
}

/** Gathers the selected rows in front of what is now row `before`. */
export function moveSelectedRows(before: number): void {
  const { selected } = useRowSelection.getState();
  const all = rows();
  if (selected.length === 0 || before < 0 || before > all.length) return;
  const moved = new Set(selected);
  const kept = all.filter((_, index) => !moved.has(index));
  const at = before - selected.filter((index) => index < before).length;
  setRows([...kept.slice(0, at), ...selected.map((index) => all[index]), ...kept.slice(at)]);
  selectRange(at, at + selected.length - 1);
}

export function nudgeSelectedRows(direction: -1 | 1): void {
  const { selected } = useRowSelection.getState();
  moveSelectedRows(direction < 0 ? selected[0] - 1 : selected[selected.length - 1] + 2);
}

export function setSelectedRadix(radix: Radix): void {
  const selected = new Set(useRowSelection.getState().selected);
  setRows(rows().map((row, index) => (selected.has(index) ? { ...row, radix } : row)));
}
