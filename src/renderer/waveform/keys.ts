// The keys of the waveform panel.
import type { Radix } from '../../shared/project.ts';
import {
  clearSelection,
  nudgeSelectedRows,
  removeSelectedRows,
  selectAllRows,
  selectRow,
  setSelectedRadix,
  useRowSelection,
} from '../store/rows.ts';
import { moveCursor, pan, showCapture, useView, zoom, zoomToFit } from '../store/view.ts';
import type { Binding } from '../widgets/shortcuts.ts';

export const RADIXES: Record<Radix, { label: string; key: string }> = {
  hex: { label: 'Hexadecimal', key: 'H' },
  binary: { label: 'Binary', key: 'B' },
  unsigned: { label: 'Unsigned', key: 'U' },
  signed: { label: 'Signed', key: 'S' },
  ascii: { label: 'ASCII', key: 'A' },
};

const PAGE = 0.8;

function moveFocus(rows: number, mode?: 'extend'): void {
  selectRow(useRowSelection.getState().focus + rows, mode);
}

export const TIME_KEYS: Binding[] = [
  { keys: ['Left'], label: 'Previous cycle', run: () => moveCursor(-1) },
  { keys: ['Right'], label: 'Next cycle', run: () => moveCursor(1) },
  { keys: ['Shift+Left'], label: 'Back 10 cycles', run: () => moveCursor(-10) },
  { keys: ['Shift+Right'], label: 'Forward 10 cycles', run: () => moveCursor(10) },
  { keys: ['Home'], label: 'First cycle', run: () => moveCursor(-Infinity) },
  { keys: ['End'], label: 'Last cycle, or follow the run', run: followRun },
  { keys: ['PageUp'], label: 'Pan left', run: () => pan(-PAGE) },
  { keys: ['PageDown'], label: 'Pan right', run: () => pan(PAGE) },
  { keys: ['Plus', '='], label: 'Zoom in', run: () => zoom(1 / 2) },
  { keys: ['-'], label: 'Zoom out', run: () => zoom(2) },
  { keys: ['F'], label: 'Fit the whole run', run: zoomToFit },
  { keys: ['T'], label: 'Fit the capture', run: showCapture },
];

function followRun(): void {
  moveCursor(Infinity);
  useView.setState({ following: true });
}

export const ROW_KEYS: Binding[] = [
  { keys: ['Up'], label: 'Previous row (Shift extends)', run: () => moveFocus(-1) },
  { keys: ['Down'], label: 'Next row (Shift extends)', run: () => moveFocus(1) },
  { keys: ['Shift+Up'], run: () => moveFocus(-1, 'extend') },
  { keys: ['Shift+Down'], run: () => moveFocus(1, 'extend') },
  { keys: ['Alt+Up'], label: 'Move up', run: () => nudgeSelectedRows(-1) },
  { keys: ['Alt+Down'], label: 'Move down', run: () => nudgeSelectedRows(1) },
  { keys: ['CmdOrCtrl+A'], label: 'Select all', run: selectAllRows },
  { keys: ['Escape'], run: clearSelection },
  { keys: ['Delete', 'Backspace'], label: 'Remove', run: removeSelectedRows },
  ...(Object.keys(RADIXES) as Radix[]).map((radix) => ({
    keys: [RADIXES[radix].key],
    label: RADIXES[radix].label,
    run: () => setSelectedRadix(radix),
  })),
];
