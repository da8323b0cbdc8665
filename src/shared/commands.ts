// Everything that the user can ask of the window by menu or by key.
import { colourSchema, type Radix, type SignalRow } from './project.ts';

export interface Command {
  label: string;
  /** In Electron's accelerator syntax. The window handles the keys, in every host. */
  shortcut?: string;
  /** A second shortcut, which menus do not show. */
  alternative?: string;
}

/** `key` is the waveform panel's own. */
export const RADIXES: Record<Radix, { label: string; key?: string }> = {
  hex: { label: 'Hexadecimal', key: 'H' },
  binary: { label: 'Binary', key: 'B' },
  octal: { label: 'Octal', key: 'O' },
  unsigned: { label: 'Unsigned', key: 'U' },
  signed: { label: 'Signed', key: 'S' },
  fixed: { label: 'Fixed point' },
  signedFixed: { label: 'Signed fixed point' },
  float: { label: 'Float' },
  ascii: { label: 'ASCII', key: 'A' },
  name: { label: 'Enum or state name', key: 'N' },
  riscv: { label: 'RISC-V instruction', key: 'I' },
};

type Colour = NonNullable<SignalRow['colour']>;

/** Something for each command that sets a radix or a colour. Only the palette lists these. */
export function forEachStyle<T>(
  ofRadix: (radix: Radix) => T,
  ofColour: (colour: Colour | undefined) => T,
): Record<`radix:${Radix}` | `colour:${Colour | 'none'}`, T> {
  return Object.fromEntries([
    ...(Object.keys(RADIXES) as Radix[]).map((radix) => [`radix:${radix}`, ofRadix(radix)]),
    ...[...colourSchema.options, undefined].map((colour) => [`colour:${colour ?? 'none'}`, ofColour(colour)]),
  ]) as ReturnType<typeof forEachStyle<T>>;
}

export const COMMANDS = {
  open: { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  save: { label: 'Save', shortcut: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save As…', shortcut: 'CmdOrCtrl+Shift+S' },
  exportWaves: { label: 'Export Waveforms…', shortcut: 'CmdOrCtrl+E' },
  exportPicture: { label: 'Export a Picture (PNG, SVG, WaveDrom)…', shortcut: 'CmdOrCtrl+Shift+E' },
  importSignalList: { label: 'Import a GTKWave Signal List…' },
  undo: { label: 'Undo', shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z', alternative: 'CmdOrCtrl+Y' },
  copyPicture: { label: 'Copy the View as a Picture' },
  closeProject: { label: 'Close Project' },
  rebuild: { label: 'Rebuild', shortcut: 'CmdOrCtrl+B' },
  reload: { label: 'Reload the Waveform File', shortcut: 'CmdOrCtrl+Shift+R' },
  settings: { label: 'Project Settings…', shortcut: 'CmdOrCtrl+,' },
  stimulus: { label: 'Stimulus…' },
  checkResets: { label: 'Check for Missing Resets' },
  clearInputs: { label: 'Clear the Inputs Set by Hand' },
  cancel: { label: 'Cancel the Work in Progress' },
  run: { label: 'Run or Pause', shortcut: 'F5' },
  step: { label: 'Step', shortcut: 'F10' },
  stepBack: { label: 'Step Back', shortcut: 'Shift+F10' },
  restart: { label: 'Restart', shortcut: 'Shift+F5' },
  goToCycle: { label: 'Go to Cycle…', shortcut: 'CmdOrCtrl+G' },
  runToCursor: { label: 'Move the Run to the Cursor', shortcut: 'F4' },
  goToEnding: { label: 'Go to the Failure or Finish', shortcut: 'Shift+F7' },
  arm: { label: 'Arm from Cycle 0', shortcut: 'F6' },
  armNext: { label: 'Find Next Occurrence', shortcut: 'F8' },
  disarm: { label: 'Disarm Trigger', shortcut: 'Shift+F6' },
  goToTrigger: { label: 'Go to Trigger', shortcut: 'F7' },
  keepRun: { label: 'Keep This Run as the Reference' },
  compareWithFile: { label: 'Compare with a Waveform File…' },
  firstDifference: { label: 'Go to the First Difference', shortcut: 'F9' },
  stopComparing: { label: 'Stop Comparing' },
  explainValue: { label: 'Why This Value?', shortcut: 'CmdOrCtrl+/' },
  goToDriver: { label: 'Go to Driver', shortcut: 'CmdOrCtrl+D' },
  goToDeclaration: { label: 'Go to Declaration', shortcut: 'CmdOrCtrl+Shift+D' },
  findSignal: { label: 'Find Signal', shortcut: 'CmdOrCtrl+P' },
  addDerivedSignal: { label: 'Add a Derived Signal…' },
  addGroup: { label: 'Group the Selected Rows…' },
  ungroup: { label: 'Ungroup' },
  addDivider: { label: 'Add a Divider…' },
  editRow: { label: 'Edit or Rename the Row…' },
  foldRows: { label: 'Expand or Collapse the Rows' },
  cyclePlot: { label: 'Analog Plot: Steps, Line or None' },
  removeRows: { label: 'Remove the Selected Rows' },
  previousEdge: { label: 'Previous Edge' },
  nextEdge: { label: 'Next Edge' },
  findValue: { label: 'Find a Value or an Expression…', shortcut: 'CmdOrCtrl+Shift+F' },
  nextMatch: { label: 'Next Match', shortcut: 'F3' },
  previousMatch: { label: 'Previous Match', shortcut: 'Shift+F3' },
  toggleMarker: { label: 'Add or Remove a Marker' },
  previousMarker: { label: 'Previous Marker' },
  nextMarker: { label: 'Next Marker' },
  clearMarkers: { label: 'Remove All Markers' },
  zoomIn: { label: 'Zoom In', shortcut: 'CmdOrCtrl+=' },
  zoomOut: { label: 'Zoom Out', shortcut: 'CmdOrCtrl+-' },
  zoomFit: { label: 'Zoom to Fit', shortcut: 'CmdOrCtrl+0' },
  showSignals: { label: 'Signals', shortcut: 'CmdOrCtrl+1' },
  showWaveform: { label: 'Waveform', shortcut: 'CmdOrCtrl+2' },
  showTrigger: { label: 'Trigger', shortcut: 'CmdOrCtrl+3' },
  showProblems: { label: 'Problems', shortcut: 'CmdOrCtrl+4' },
  showSource: { label: 'Source', shortcut: 'CmdOrCtrl+5' },
  showInputs: { label: 'Inputs', shortcut: 'CmdOrCtrl+6' },
  showLog: { label: 'Log', shortcut: 'CmdOrCtrl+7' },
  showResets: { label: 'Reset Check', shortcut: 'CmdOrCtrl+8' },
  showCompare: { label: 'Compare' },
  showWhy: { label: 'Why This Value? (Panel)' },
  showMemory: { label: 'Memory', shortcut: 'CmdOrCtrl+9' },
  toggleTheme: { label: 'Switch Theme' },
  systemTheme: { label: 'Use the System’s Theme' },
  maximisePanel: { label: 'Maximise or Restore the Panel', shortcut: 'CmdOrCtrl+Shift+M' },
  closePanel: { label: 'Close the Panel' },
  resetLayout: { label: 'Reset Layout' },
  showPalette: { label: 'Command Palette…', shortcut: 'CmdOrCtrl+K', alternative: 'CmdOrCtrl+Shift+P' },
  showShortcuts: { label: 'Keyboard Shortcuts', shortcut: 'F1' },
  ...forEachStyle<Command>(
    (radix) => ({ label: `Radix: ${RADIXES[radix].label}` }),
    (colour) => ({ label: `Colour: ${colour ?? 'none'}` }),
  ),
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

export function shortcutsOf({ shortcut, alternative }: Command): string[] {
  return [shortcut, alternative].filter((keys) => keys !== undefined);
}

export interface Menu {
  label: string;
  items: readonly (CommandId | 'separator')[];
}

/** The desktop adds the system's own entries: Paste, Quit and so on. */
export const MENUS: readonly Menu[] = [
  {
    label: 'File',
    items: [
      'open',
      'reload',
      'separator',
      'save',
      'saveAs',
      'exportWaves',
      'exportPicture',
      'importSignalList',
      'separator',
      'settings',
      'closeProject',
    ],
  },
  { label: 'Edit', items: ['undo', 'redo', 'separator', 'copyPicture'] },
  {
    label: 'View',
    items: [
      'findSignal',
      'separator',
      'zoomIn',
      'zoomOut',
      'zoomFit',
      'separator',
      'showSignals',
      'showWaveform',
      'showTrigger',
      'showProblems',
      'showSource',
      'showInputs',
      'showLog',
      'showResets',
      'showMemory',
      'showWhy',
      'showCompare',
      'separator',
      'maximisePanel',
      'closePanel',
      'resetLayout',
      'separator',
      'toggleTheme',
      'systemTheme',
    ],
  },
  {
    label: 'Run',
    items: [
      'run',
      'step',
      'stepBack',
      'restart',
      'separator',
      'goToCycle',
      'runToCursor',
      'goToEnding',
      'separator',
      'stimulus',
      'clearInputs',
      'checkResets',
      'separator',
      'rebuild',
      'cancel',
    ],
  },
  { label: 'Trigger', items: ['arm', 'armNext', 'disarm', 'goToTrigger'] },
  {
    label: 'Waves',
    items: [
      'addDerivedSignal',
      'addDivider',
      'addGroup',
      'ungroup',
      'separator',
      'editRow',
      'foldRows',
      'cyclePlot',
      'removeRows',
      'separator',
      'previousEdge',
      'nextEdge',
      'findValue',
      'previousMatch',
      'nextMatch',
      'separator',
      'toggleMarker',
      'previousMarker',
      'nextMarker',
      'clearMarkers',
    ],
  },
  { label: 'Signal', items: ['explainValue', 'goToDriver', 'goToDeclaration'] },
  { label: 'Compare', items: ['keepRun', 'compareWithFile', 'firstDifference', 'stopComparing'] },
  { label: 'Help', items: ['showPalette', 'showShortcuts'] },
];
