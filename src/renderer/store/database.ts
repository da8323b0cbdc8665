// What the window remembers between launches, in IndexedDB.
import type { SerializedDockview } from 'dockview-react';
import { Dexie, type EntityTable } from 'dexie';
import type { OpenedProject } from '../../shared/api.ts';
import type { OpenCampaign } from '../../shared/campaign-view.ts';
import type { Project, Trigger } from '../../shared/project.ts';

export interface RecentProject {
  path: string;
  name: string;
  openedAt: number;
}

export interface Arming {
  trigger: Trigger;
  from: number;
  /** The project's other triggers, whether they are all armed, and the rows to trace. */
  others?: Trigger[];
  all?: boolean;
  rows?: string[];
}

/** Enough to run a design back to where it was. */
export interface Position {
  cycle: number;
  furthest: number;
  /** Present if it led to a capture. */
  arming?: Arming;
}

/** Where work on a project stopped. `key` is the project's path, its draft's id, or the path of a viewed file. */
export interface Bookmark {
  key: string;
  position?: Position;
  view: Project['waves']['view'];
  /** The rows and markers of a waveform file that has no project. */
  waves?: Project['waves'];
  triggers?: Trigger[];
}

/** What an analyser's buffer once held. Its bytes are kept apart, so that listing reads none. */
export interface PastCapture {
  id: number;
  /** See `projectKey`. */
  project: string;
  /** Given by the user. */
  name?: string;
  keptAt: number;
  trigger: Trigger;
  /** Whether it was read from the buffers of an overlay, rather than from the run. */
  isFromOverlay?: boolean;
  /** Of its first trigger: the cycle, and the time in ticks of 10^`exponent` seconds. */
  cycle: number;
  time: string;
  exponent: number;
  segments: number;
  samples: number;
  signals: number;
  /** In bytes. */
  size: number;
}

/** A campaign as far as it has got. The bytes of a finished one are kept apart. */
export interface PastCampaign extends Pick<
  OpenCampaign,
  'fingerprint' | 'design' | 'settings' | 'total' | 'counts'
> {
  id: number;
  /** See `projectKey`. */
  project: string;
  /** Given by the user. */
  name?: string;
  keptAt: number;
  /** In bytes. With none, its verdicts are in its journal, and running it again goes on from those. */
  size: number;
}

/** Unsaved changes. */
export interface Draft extends OpenedProject {
  id: string;
  editedAt: number;
}

export interface Preferences {
  theme: 'system' | 'light' | 'dark';
  layout?: SerializedDockview;
  /** For when a waveform file is open, which needs fewer panels. */
  waveformLayout?: SerializedDockview;
  nameWidth: number;
  valueWidth: number;
  /** Those last run from the palette, the latest first. */
  recentCommands: string[];
}

export const database = new Dexie('overscope') as Dexie & {
  recents: EntityTable<RecentProject, 'path'>;
  bookmarks: EntityTable<Bookmark, 'key'>;
  drafts: EntityTable<Draft, 'id'>;
  /** The testbenches that the user has agreed to run. */
  trusted: EntityTable<{ path: string }, 'path'>;
  captures: EntityTable<PastCapture, 'id'>;
  captureFiles: EntityTable<{ id: number; bytes: Uint8Array }, 'id'>;
  campaigns: EntityTable<PastCampaign, 'id'>;
  campaignFiles: EntityTable<{ id: number; bytes: Uint8Array }, 'id'>;
  preferences: EntityTable<Preferences & { id: 'window' }, 'id'>;
};

database.version(1).stores({
  recents: 'path, openedAt',
  bookmarks: 'key',
  drafts: 'id, editedAt',
  preferences: 'id',
});
database.version(2).stores({ trusted: 'path' });
database.version(3).stores({ captures: '++id, project', captureFiles: 'id' });
database.version(4).stores({ campaigns: '++id, project', campaignFiles: 'id' });
