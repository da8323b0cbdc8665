// What the desktop gives the window beyond the workbench, as `window.overscope`. A browser has none of it.
import type { Connection } from './api.ts';
import type { CommandId } from './commands.ts';

/** Each `on…` method returns a function that stops listening. */
export interface DesktopBridge extends Connection {
  /** Empty if the user cancels. */
  chooseFiles(): Promise<string[]>;
  chooseSavePath(kind: 'project' | 'vcd', suggested: string): Promise<string | undefined>;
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
