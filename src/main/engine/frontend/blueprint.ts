// A design's modules with every named wire kept apart from its aliases, to be lowered with any wires cut.
import { deserialize } from 'node:v8';
import { InputError } from '../../../shared/problem.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { loadDesign, type LoadOptions, type Origin } from './load.ts';
import { flatten } from './lower/flatten.ts';
import { findLines, type Line } from './lower/lines.ts';
import { lower } from './lower/lower.ts';
import { resolveNets } from './lower/nets.ts';
import type { Taps } from './lower/taps.ts';
import type { Elaborated } from './module.ts';
import { Reads } from './reads.ts';

export interface Blueprint {
  /** The same names and inputs, and then an input for each bridge and for each net. */
  withTaps(taps: Taps): Netlist;
  lines(): Line[];
  /** The clock that a gate-level format leaves unsaid, which is no net of its circuit. */
  implied: string[];
}

const known = new WeakMap<Origin, Blueprint>();

/** The first time for a design, it is elaborated again or taken from the cache. */
export async function blueprintOf(
  origin: Origin | undefined,
  options: Pick<LoadOptions, 'signal' | 'onStage'> = {},
): Promise<Blueprint> {
  if (!origin) throw new InputError('this netlist was not read from files, so its wires cannot be cut');
  const kept = known.get(origin);
  if (kept) return kept;
  const reads = new Reads();
  const [file] = origin.lookups.find(([path, digest]) => reads.digest(path) !== digest) ?? [];
  if (file)
    throw new InputError('this file has changed since the design was built; build it again first', { file });

  const { netlist, modules } = await loadDesign(origin.settings, { ...options, keepWires: true });
  // Lowering may change what it is given.
  const unpack = (): Pick<Elaborated, 'modules' | 'top'> => deserialize(modules as Uint8Array) as Elaborated;
  const blueprint: Blueprint = {
    implied: unpack().top.wires.flatMap(({ implied, path }) => (implied ? path[0] : [])),
    withTaps(taps) {
      const { modules: all, top } = unpack();
      return { ...lower(all, top, [], taps), outlines: netlist.outlines };
    },
    lines() {
      const { modules: all, top } = unpack();
      const flat = flatten(all, top);
      return findLines(flat, resolveNets(flat, []).drivers);
    },
  };
  known.set(origin, blueprint);
  return blueprint;
}
