// The keys of the waveform panel.
import { RADIXES, type CommandId } from '../../shared/commands.ts';
import type { Radix } from '../../shared/project.ts';
import { runCommand } from '../store/commands.ts';
import {
  clearSelection,
  nudgeSelectedRows,
  resizeSelectedRows,
  selectAllRows,
  selectRow,
  setSelectedRadix,
  useRowSelection,
} from '../store/rows.ts';
import { goToEdge } from '../store/search.ts';
import { attempt } from '../store/toasts.ts';
import {
  endOfWaves,
  goToTime,
  moveCursor,
  pan,
  sampleTimeAt,
  showCapture,
  startOfWaves,
  useView,
  zoom,
  zoomToFit,
} from '../store/view.ts';
import type { Binding } from '../widgets/shortcuts.ts';

const PAGE = 0.8;

const command = (id: CommandId) => (): void => runCommand(id);

function moveFocus(rows: number, mode?: 'extend' | 'focus' | 'toggle'): void {
  selectRow(useRowSelection.getState().focus + rows, mode);
}

function followRun(): void {
  goToTime(endOfWaves());
  useView.setState({ following: true });
}

export const TIME_KEYS: Binding[] = [
  { keys: ['Left'], label: 'Back a cycle (Shift for 10)', run: () => moveCursor(-1) },
  { keys: ['Right'], label: 'Forward a cycle (Shift for 10)', run: () => moveCursor(1) },
  { keys: ['Shift+Left'], run: () => moveCursor(-10) },
  { keys: ['Shift+Right'], run: () => moveCursor(10) },
  { keys: ['CmdOrCtrl+Left', ','], label: 'Previous edge', run: command('previousEdge') },
  { keys: ['CmdOrCtrl+Right', '.'], label: 'Next edge', run: command('nextEdge') },
  { keys: ['R'], label: 'Next rise (Shift for previous)', run: () => attempt(goToEdge('next', 1n)) },
  { keys: ['Shift+R'], run: () => attempt(goToEdge('previous', 1n)) },
  { keys: ['CmdOrCtrl+F', '/'], label: 'Find a value or an expression', run: command('findValue') },
  { keys: ['M'], label: 'Add or remove a marker', run: command('toggleMarker') },
  { keys: ['['], label: 'Previous marker', run: command('previousMarker') },
  { keys: [']'], label: 'Next marker', run: command('nextMarker') },
  { keys: ['Home'], label: 'The start', run: () => goToTime(sampleTimeAt(startOfWaves())) },
  { keys: ['End'], label: 'The end, or follow the run', run: followRun },
  { keys: ['PageUp'], label: 'Pan left', run: () => pan(-PAGE) },
  { keys: ['PageDown'], label: 'Pan right', run: () => pan(PAGE) },
  { keys: ['Plus', '='], label: 'Zoom in', run: () => zoom(1 / 2) },
  { keys: ['-'], label: 'Zoom out', run: () => zoom(2) },
  { keys: ['F'], label: 'Fit everything', run: zoomToFit },
  { keys: ['T'], label: 'Fit the capture', run: showCapture },
];

export const ROW_KEYS: Binding[] = [
  { keys: ['Up'], label: 'Previous row (Shift extends)', run: () => moveFocus(-1) },
  { keys: ['Down'], label: 'Next row (Shift extends)', run: () => moveFocus(1) },
  { keys: ['Shift+Up'], run: () => moveFocus(-1, 'extend') },
  { keys: ['Shift+Down'], run: () => moveFocus(1, 'extend') },
  { keys: ['CmdOrCtrl+Up'], run: () => moveFocus(-1, 'focus') },
  { keys: ['CmdOrCtrl+Down'], label: 'Pass over a row', run: () => moveFocus(1, 'focus') },
  { keys: ['Space', 'CmdOrCtrl+Space'], label: 'Select or deselect it', run: () => moveFocus(0, 'toggle') },
  { keys: ['CmdOrCtrl+A'], label: 'Select all', run: selectAllRows },
  { keys: ['Escape'], run: clearSelection },
  { keys: ['Alt+Up'], label: 'Move up', run: () => nudgeSelectedRows(-1) },
  { keys: ['Alt+Down'], label: 'Move down', run: () => nudgeSelectedRows(1) },
  { keys: ['Delete', 'Backspace'], label: 'Remove', run: command('removeRows') },
  { keys: ['Enter'], label: 'Open or shut a group or a bus', run: command('foldRows') },
  { keys: ['F2'], label: 'Edit or rename', run: command('editRow') },
  { keys: ['G'], label: 'Group (Shift ungroups)', run: command('addGroup') },
  { keys: ['Shift+G'], run: command('ungroup') },
  { keys: ['D'], label: 'Add a divider', run: command('addDivider') },
  { keys: ['E'], label: 'Add a slice or an expression', run: command('addDerivedSignal') },
  { keys: ['P'], label: 'Plot as steps, a line, or not', run: command('cyclePlot') },
  { keys: ['Alt+Shift+Down'], label: 'Taller', run: () => resizeSelectedRows(1) },
  { keys: ['Alt+Shift+Up'], label: 'Shorter', run: () => resizeSelectedRows(-1) },
  ...Object.entries(RADIXES).flatMap(([radix, { label, key }]) =>
    key ? [{ keys: [key], label, run: () => setSelectedRadix(radix as Radix) }] : [],
  ),
];
