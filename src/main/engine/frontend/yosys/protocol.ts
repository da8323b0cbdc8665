// The messages to and from the process that runs Yosys. They are JSON, since the two may be different Nodes.
import type { Lookup } from '../reads.ts';

/** In Yosys's file system. All that it ever writes to these comes back in the `Outcome`. */
export const OUTPUT_FILE = '/@output';
export const LOG_FILE = '/@log';

export interface Job {
  script: string;
  /** Files that we made, by their name in the root folder, which starts with `@`. */
  generated: Record<string, string>;
  /** What Yosys reads in place of these real files. Any other file comes from the disk. */
  texts: Record<string, string>;
  /** From `VirtualPaths`. */
  pathParts: string[];
  /** Where to look for a data file that is neither beside its source nor in the folder above. */
  dataFolders: string[];
}

export interface Outcome {
  succeeded: boolean;
  log: string;
  output: string;
  /** Why Yosys stopped, if not by its own choice. */
  crash?: string;
  lookups: Lookup[];
}
