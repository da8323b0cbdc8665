// What the desktop gives the window beyond the workbench, as `window.overscope`. A browser has none of it.
import type { Connection } from './api.ts';
import type { CommandId } from './commands.ts';
import { WAVE_FORMATS } from './wave-formats.ts';

export interface Choice {
  title: string;
  name: string;
  extensions?: string[];
  several?: boolean;
}

const SOURCE_EXTENSIONS = ['v', 'sv', 'vh', 'svh', 'f', 'json', 'blif', 'bench'];
const WAVEFORM_EXTENSIONS = ['vcd', 'fst', 'gz'];

/** What the window can ask the user to choose. One without extensions is a folder. */
export const CHOICES = {
  anything: {
    title: 'Open a project, sources or a waveform file',
    name: 'Projects, sources and waveforms',
    extensions: ['overscope', ...SOURCE_EXTENSIONS, ...WAVEFORM_EXTENSIONS, 'gtkw'],
    several: true,
  },
  sources: { title: 'Add sources', name: 'Sources', extensions: SOURCE_EXTENSIONS, several: true },
  reference: { title: 'Compare with a waveform file', name: 'Waveforms', extensions: WAVEFORM_EXTENSIONS },
  signalList: {
    title: 'Import a GTKWave signal list',
    name: 'GTKWave save files',
    extensions: ['gtkw', 'sav'],
  },
  trigger: { title: 'Import a trigger', name: 'Triggers', extensions: ['trigger', 'tsm'] },
  includeFolder: { title: 'Add an include folder', name: 'Folders' },
  overlay: { title: 'Open an overlay’s folder', name: 'Folders' },
  overlayHome: { title: 'Choose where the overlay’s folder goes', name: 'Folders' },
  pins: { title: 'Choose a pin file', name: 'Pin files', extensions: ['pcf'] },
  table: { title: 'Choose a table', name: 'CSV tables', extensions: ['csv'] },
  dump: { title: 'Choose a dump', name: 'Value change dumps', extensions: ['vcd'] },
  script: {
    title: 'Choose a testbench to run',
    name: 'TypeScript and JavaScript',
    extensions: ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'],
  },
  verilog: { title: 'Choose a testbench to run', name: 'Verilog', extensions: ['v', 'sv'] },
} satisfies Record<string, Choice>;

export type ChoiceId = keyof typeof CHOICES;

/** What the window can ask the user for a place to save. */
export const SAVED_KINDS = {
  project: { name: 'Overscope project', extension: '.overscope' },
  ...WAVE_FORMATS,
  lcov: { name: 'LCOV tracefile', extension: '.info' },
  htmlReport: { name: 'HTML report', extension: '.html' },
  jsonReport: { name: 'JSON report', extension: '.json' },
  csvReport: { name: 'CSV report', extension: '.csv' },
  hardened: { name: 'Verilog design', extension: '.v' },
  bitstream: { name: 'iCE40 bitstream', extension: '.bin' },
  trigger: { name: 'Overscope trigger', extension: '.trigger' },
  tsm: { name: 'Vivado trigger state machine', extension: '.tsm' },
  triggerModule: { name: 'Verilog module', extension: '.v' },
  png: { name: 'PNG', extension: '.png' },
  svg: { name: 'SVG', extension: '.svg' },
  wavedrom: { name: 'WaveDrom JSON', extension: '.json' },
};

export type SavedKind = keyof typeof SAVED_KINDS;

/** Each `on…` method returns a function that stops listening. */
export interface DesktopBridge extends Connection {
  /** Empty if the user cancels. */
  chooseFiles(choice: ChoiceId, folder?: string): Promise<string[]>;
  chooseSavePath(kind: SavedKind, suggested: string): Promise<string | undefined>;
  copyImage(png: Uint8Array): Promise<void>;
  /** Where a dropped file is. */
  pathOf(file: File): string;
  /** The title is the project's name, or empty when none is open. */
  setDocument(state: { title: string; edited: boolean }): void;
  setTheme(theme: 'light' | 'dark' | 'system'): void;
  /** A choice from the native menu. */
  onCommand(listener: (id: CommandId) => void): () => void;
  /** Files that the system, or a second `overscope` command, asks this window to open. */
  onOpenFiles(listener: (paths: string[]) => void): () => void;
  /** The user is closing an edited document. Ask them, and call `confirmClose` if they mean it. */
  onCloseRequested(listener: () => void): () => void;
  confirmClose(): void;
}

/** The IPC channels behind the bridge, each named after the method that uses it. */
export type DesktopChannel = Exclude<keyof DesktopBridge, 'pathOf'> | 'closeRequestHeard';

declare global {
  interface Window {
    overscope?: DesktopBridge;
  }
}
