// The front end's entrance: from a design's settings to its netlist.
import type { Problem } from '../../../shared/problem.ts';
import type { DesignSettings } from '../../../shared/project.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { readJson } from './formats/json.ts';
import { lower } from './lower/lower.ts';
import type { Module } from './module.ts';
import { Reads } from './reads.ts';
import { chooseTop } from './top.ts';
import { elaborateVerilog } from './verilog/elaborate.ts';

export { warmUp } from './yosys/process.ts';

export interface Design {
  netlist: Netlist;
  warnings: Problem[];
  /** Every file that was read, for watching. */
  files: string[];
}

export interface LoadOptions {
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
  cache?: boolean;
}

export async function loadDesign(settings: DesignSettings, options: LoadOptions = {}): Promise<Design> {
  const reads = new Reads();
  const [file] = settings.sources;
  if (file.endsWith('.json')) {
    const modules = readJson(reads.text(file), file);
    const used = new Set([...modules.values()].flatMap(({ cells }) => cells.map(({ type }) => type)));
    const names = [...modules.keys()];
    const top = chooseTop(
      settings.top,
      names,
      names.filter((name) => !used.has(name)),
      file,
    );
    return { netlist: lower(modules, modules.get(top) as Module), warnings: [], files: reads.files };
  }
  const netlist = lower(...(await elaborateVerilog(settings, reads, options.signal)));
  return { netlist, warnings: [], files: reads.files };
}
