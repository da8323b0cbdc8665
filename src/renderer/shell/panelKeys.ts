// The panels' keys, for the shortcuts sheet. Those that act on a list's chosen item are only described here.
import { HISTORY_KEYS } from '../campaign/History.tsx';
import { FAULT_KEYS } from '../faults/FaultsPanel.tsx';
import { PLAN_KEYS } from '../overlay/FloorPlanView.tsx';
import { POINTER_GESTURES } from '../waveform/gestures.ts';
import { ROW_KEYS, TIME_KEYS } from '../waveform/keys.ts';
import { WHY_KEYS } from '../why/WhyPanel.tsx';
import type { Binding } from '../widgets/shortcuts.ts';

export type ListedKeys = Pick<Binding, 'keys' | 'label'>;

export const PANEL_KEYS: Record<string, ListedKeys[]> = {
  'Waveform: time': TIME_KEYS,
  'Waveform: rows': ROW_KEYS,
  'Waveform: pointer': POINTER_GESTURES,
  'Waveform: search and markers': [
    { keys: ['Enter', 'Shift+Enter'], label: 'Next, previous match' },
    { keys: ['Escape'], label: 'Close the search' },
    { keys: ['F2'], label: 'Rename, in the marker bar' },
    { keys: ['Delete'], label: 'Remove, in the marker bar' },
    { keys: ['Left', 'Right'], label: 'Resize, on a column’s edge' },
  ],
  Signals: [
    { keys: ['Enter'], label: 'Add a signal, or open a scope' },
    { keys: ['Shift+Enter'], label: 'Add a scope’s signals' },
    { keys: ['Right', 'Left'], label: 'Expand, collapse' },
    { keys: ['Escape'], label: 'Clear the search' },
  ],
  'Trigger panel': [
    { keys: ['Enter'], label: 'Arm, from a condition on one line' },
    { keys: ['CmdOrCtrl+Enter'], label: 'Arm, from any text' },
    { keys: ['Shift+Enter'], label: 'New line' },
    { keys: ['CmdOrCtrl+Space'], label: 'Suggest names' },
    { keys: ['Tab'], label: 'Take the suggestion' },
    { keys: ['F2', 'Enter'], label: 'Rename, in the list' },
    { keys: ['Delete'], label: 'Remove, in the list' },
  ],
  'State diagram': [
    { keys: ['Left', 'Right'], label: 'Previous, next state' },
    { keys: ['Up', 'Down'], label: 'Previous, next transition' },
    { keys: ['N'], label: 'Add a state' },
    { keys: ['T'], label: 'Draw a transition' },
    { keys: ['Enter', 'Escape'], label: 'To its fields, and back' },
    { keys: ['Delete'], label: 'Remove' },
  ],
  'Past captures': [
    { keys: ['Enter'], label: 'Reopen' },
    { keys: ['C'], label: 'Compare with the run' },
    { keys: ['F2'], label: 'Rename' },
    { keys: ['Delete'], label: 'Delete' },
  ],
  'Why this value?': WHY_KEYS,
  'Faults panel': FAULT_KEYS,
  Campaign: [
    { keys: ['Space'], label: 'Tick a site' },
    { keys: ['Enter'], label: 'Replay a fault, or a chart’s first failure' },
    { keys: ['Escape'], label: 'In a chart, list all faults again' },
  ],
  'Past campaigns': HISTORY_KEYS,
  'Overlay: floor plan': PLAN_KEYS,
  Source: [
    { keys: ['CmdOrCtrl+F'], label: 'Search the file' },
    { keys: ['Enter'], label: 'Choose the signal at the caret' },
  ],
  Memory: [
    { keys: ['Left', 'Right'], label: 'Previous, next word' },
    { keys: ['A'], label: 'Add the word to the waveform' },
    { keys: ['Enter'], label: 'Find the word’s write' },
  ],
  'Panel tabs': [
    { keys: ['Left', 'Right'], label: 'Previous, next tab' },
    { keys: ['Enter'], label: 'Show the panel' },
    { keys: ['Delete'], label: 'Close the panel' },
  ],
  'Other lists': [
    { keys: ['Up', 'Down'], label: 'Previous, next item' },
    { keys: ['PageUp', 'PageDown'], label: 'A page at a time' },
    { keys: ['Home', 'End'], label: 'First, last item' },
    { keys: ['Enter'], label: 'Log, Problems: show the source' },
    { keys: ['Escape'], label: 'Log: clear the filter' },
    { keys: ['Enter'], label: 'Inputs: move the run there' },
    { keys: ['Enter'], label: 'Reset check: add the signals' },
    { keys: ['Enter'], label: 'Compare: show the difference' },
    { keys: ['Backspace', 'Alt+Up'], label: 'Files: parent folder' },
  ],
};
