// The front end's entrance: from a design's settings to its netlist.
import { serialize } from 'node:v8';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { cacheKey, readEntry, writeEntry, type Entry } from './cache.ts';
import { expandFileLists } from './file-list.ts';
import { lower } from './lower/lower.ts';
import { isNetlistFile, readNetlistFiles } from './netlist-files.ts';
import { Reads, type Lookup } from './reads.ts';
import { elaborateVerilog } from './verilog/elaborate.ts';
import { linkPrimitives } from './verilog/link.ts';
import type { Request } from './verilog/survey.ts';
import { warmUp } from './yosys/process.ts';

export { warmUp };

/** What it takes to read a design again, and to know that it is still the same. */
export interface Origin {
  settings: DesignSettings;
  lookups: Lookup[];
}

export interface Design {
  netlist: Netlist;
  origin: Origin;
  warnings: Problem[];
  /** Every file that was read, for watching. */
  files: string[];
  /** With `keepWires`: the modules and the top one, serialised. */
  modules?: Uint8Array;
}

export interface LoadOptions {
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
  /** True unless given. */
  cache?: boolean;
  /** By path, what to read in place of some files. */
  texts?: Map<string, string>;
  /** Has each reader of a wire read that very wire, and not an alias of it. It is slower, and only faults need it. */
  keepWires?: boolean;
}

async function elaborate(request: Request, onStage: LoadOptions['onStage']): Promise<Entry> {
  const isNetlist = request.sources.files.some(isNetlistFile);
  if (!isNetlist) warmUp();
  onStage?.(isNetlist ? 'Reading the netlist' : 'Elaborating');
  const { modules, top, warnings, outlines } = isNetlist
    ? readNetlistFiles(request.sources, request.reads)
    : await elaborateVerilog(request);
  await linkPrimitives(modules, request);
  request.signal?.throwIfAborted();
  onStage?.('Flattening');
  const kept = request.keepWires ? serialize({ modules, top }) : undefined;
  try {
    const netlist = { ...lower(modules, top, warnings), outlines };
    return { netlist, modules: kept, warnings, lookups: [...request.reads.lookups] };
  } catch (error) {
    // What Yosys has just made is sound, so only a netlist from a file can be to blame.
    if (!isNetlist || error instanceof InputError) throw error;
    throw new InputError(`this netlist is malformed: ${(error as Error).message}`, {
      file: request.sources.files[0],
    });
  }
}

/** Throws an `InputError` for whatever is wrong with the design, and the signal's reason when aborted. */
export async function loadDesign(settings: DesignSettings, options: LoadOptions = {}): Promise<Design> {
  const { signal, onStage, cache = true, keepWires, texts = new Map<string, string>() } = options;
  signal?.throwIfAborted();
  const lists = new Reads();
  const reads = new Reads();
  for (const [path, text] of texts) reads.substitute(path, text);
  const { sources, warnings } = expandFileLists(settings, lists);
  const digests = sources.files.map((file) => reads.digest(file));

  const key = cache ? cacheKey([sources, digests, [...texts.keys()], keepWires]) : undefined;
  const cached = key === undefined ? undefined : readEntry(key, new Reads(reads));
  const entry = cached ?? (await elaborate({ sources, reads, keepWires, signal }, onStage));
  if (key !== undefined && !cached) await writeEntry(key, entry);

  const found = [...lists.lookups, ...entry.lookups].filter(([, digest]) => digest !== null);
  return {
    netlist: entry.netlist,
    modules: entry.modules,
    origin: { settings, lookups: found },
    warnings: [...warnings, ...entry.warnings],
    files: found.map(([path]) => path),
  };
}
