// Where a campaign injects: the bits and branches that its model and its globs choose.
import type { CampaignSettings } from '../../../../shared/campaign.ts';
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import type { Blueprint } from '../../frontend/blueprint.ts';
import type { Line } from '../../frontend/lower/lines.ts';
import { matchSignals } from '../../netlist/names.ts';
import type { MemorySignal, Netlist, Signal } from '../../netlist/netlist.ts';
import type { Clock } from '../../sim/clocks.ts';
import { globMatcher } from '../../system/glob.ts';
import { bitsNamed, nameOfBit, stateFinder, type NamedBit, type Target } from '../bits.ts';

export interface Sites {
  count: number;
  /** Made on demand, since a memory has millions. */
  at(site: number): { name: string; target: Target; owner: Signal | MemorySignal; classes?: Line['classes'] };
}

const MOST_SITES = 2 ** 31;

const WANTED = { seu: 'register or memory', set: 'wire', 'stuck-at': 'wire or register' };

/** Bits that are listed, or all those of a memory. */
type Group = NamedBit[] | MemorySignal;

const sizeOf = (group: Group): number =>
  Array.isArray(group) ? group.length : group.words.count * group.width;

function groupsOf(
  netlist: Netlist,
  clocks: Clock[],
  { model, sites }: Pick<CampaignSettings, 'model' | 'sites'>,
  blueprint?: Blueprint,
): Group[] {
  const find = stateFinder(netlist);
  const clockNodes = new Set(clocks.flatMap(({ pin }) => (pin ? netlist.inputs[pin.input].node : [])));
  const implied = new Set(blueprint?.implied);
  const applies = (bit: NamedBit): boolean => {
    const { signal } = bit;
    if (signal.kind === 'memory' || implied.has(signal.path))
      return model === 'seu' && signal.kind === 'memory';
    if (model === 'stuck-at') return true;
    const isState = find(bit) !== undefined;
    return model === 'seu'
      ? isState
      : !isState && (sites !== undefined || signal.width > 1 || !clockNodes.has(signal.node));
  };

  const wholeMemories = new Set<MemorySignal>();
  const bits = new Map<string, NamedBit>();
  for (const glob of sites ?? ['*']) {
    const matches = globMatcher(
      glob.startsWith(`${netlist.top}.`) && !netlist.signals.has(glob)
        ? glob.slice(netlist.top.length + 1)
        : glob,
    );
    const whole = [...netlist.signals.values()].filter(({ path }) => matches(path));
    const memories = whole.filter((signal) => signal.kind === 'memory' && model === 'seu') as MemorySignal[];
    const names =
      whole.length > 0
        ? whole.filter(({ kind }) => kind !== 'memory').map(({ path }) => path)
        : matchSignals(netlist, [glob]);
    const found = names.flatMap((name) => bitsNamed(netlist, name)).filter(applies);
    if (found.length + memories.length === 0) {
      throw new InputError(
        sites
          ? `"${glob}" names no ${WANTED[model]}, which is what ${model} needs`
          : `this design has no ${WANTED[model]}`,
      );
    }
    for (const memory of memories) wholeMemories.add(memory);
    for (const bit of found) bits.set(nameOfBit(bit), bit);
  }
  return [
    [...bits.values()].filter(({ signal }) => !wholeMemories.has(signal as MemorySignal)),
    ...wholeMemories,
  ];
}

/** How many sites each signal has, leaving branches aside. */
export function sitesBySignal(
  netlist: Netlist,
  clocks: Clock[],
  model: CampaignSettings['model'],
): Map<Signal | MemorySignal, number> {
  const counts = new Map<Signal | MemorySignal, number>();
  for (const group of groupsOf(netlist, clocks, { model })) {
    if (!Array.isArray(group)) counts.set(group, sizeOf(group));
    else for (const { signal } of group) counts.set(signal, (counts.get(signal) ?? 0) + 1);
  }
  return counts;
}

/** All but upsets need the blueprint. */
export function findSites(
  netlist: Netlist,
  clocks: Clock[],
  settings: CampaignSettings,
  blueprint?: Blueprint,
): Sites {
  const groups = groupsOf(netlist, clocks, settings, blueprint);
  if (settings.pins && blueprint) return withBranches(blueprint.lines(), groups[0] as NamedBit[]);
  const count = groups.reduce((sum, group) => sum + sizeOf(group), 0);
  if (count > MOST_SITES)
    throw new InputError(
      `there are ${formatCount(count)} sites, and the limit is ${formatCount(MOST_SITES)}`,
    );
  return {
    count,
    at(site) {
      let [group, position] = [0, site];
      while (position >= sizeOf(groups[group])) position -= sizeOf(groups[group++]);
      const chosen = groups[group];
      const target = Array.isArray(chosen)
        ? chosen[position]
        : { signal: chosen, word: Math.floor(position / chosen.width), offset: position % chosen.width };
      return { name: nameOfBit(target), target, owner: target.signal };
    },
  };
}

function withBranches(lines: Line[], bits: NamedBit[]): Sites {
  const byName = new Map(bits.map((bit) => [nameOfBit(bit), bit]));
  let stem: NamedBit | undefined;
  const list = lines.flatMap(({ name, classes, branch }) => {
    if (!branch) stem = byName.get(name);
    return stem ? { name, classes, owner: stem.signal, target: branch ? { branch: name } : stem } : [];
  });
  return { count: list.length, at: (site) => list[site] };
}
