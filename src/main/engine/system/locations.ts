// Where the package keeps its own files, whether it runs from source, as in tests, or from `out/main`.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Programs that run on a thread or in a process of their own, with their sources below `src/main`. */
export const ENTRY_POINTS = {
  yosys: 'engine/frontend/yosys/child.ts',
  nextpnr: 'engine/fabric/ice40/child.ts',
  serial: 'engine/link/child.ts',
  session: 'workbench/session/worker.ts',
  relay: 'workbench/relay.ts',
  testbench: 'engine/stimulus/testbench/worker.ts',
  campaign: 'engine/fault/campaign/worker.ts',
  shard: 'engine/fault/cluster/task.ts',
  replay: 'engine/sim/replay/worker.ts',
} as const;

const thisFile = fileURLToPath(import.meta.url);

export function packageRoot(): string {
  let folder = dirname(thisFile);
  while (!existsSync(join(folder, 'package.json'))) {
    if (dirname(folder) === folder) throw new Error(`no package.json above ${thisFile}`);
    folder = dirname(folder);
  }
  return folder;
}

/** A folder of the user's cache, which may not exist yet. */
export function cacheFolder(name: string): string {
  const { OVERSCOPE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (OVERSCOPE_CACHE) return join(OVERSCOPE_CACHE, name);
  const systemFolders: Partial<Record<NodeJS.Platform, string>> = {
    win32: LOCALAPPDATA,
    darwin: join(homedir(), 'Library', 'Caches'),
  };
  const base = systemFolders[process.platform] ?? (XDG_CACHE_HOME || join(homedir(), '.cache'));
  return join(base, 'overscope', name);
}

export function entryPoint(name: keyof typeof ENTRY_POINTS): string {
  return thisFile.endsWith('.ts')
    ? join(packageRoot(), 'src', 'main', ENTRY_POINTS[name])
    : join(packageRoot(), 'out', 'main', `${name}.cjs`);
}
