// A design's branches as logic: a second elaboration, in which each arm has a one-bit node that says when it is taken.
import type { Branch } from '../../../shared/coverage.ts';
import { InputError, type Place, type Problem } from '../../../shared/problem.ts';
import { loadDesign, type LoadOptions } from '../frontend/load.ts';
import type { Unit } from '../frontend/verilog/outline.ts';
import { placeOf } from '../frontend/verilog/tokens.ts';
import type { Edge, Netlist, NodeId } from '../netlist/netlist.ts';
import { markUnits, type Marked } from './marking/modules.ts';
import { readMarker } from './marking/sites.ts';
import { isSynthesisFallback, type DesignText } from './sources.ts';

/** An arm has one in each instance, and more if it is in a loop, in a routine or under an asynchronous reset. */
export interface Condition {
  /** Indices into `BranchLogic.branches`, and into that one's arms: -1 for an arm that is excluded. */
  branch: number;
  arm: number;
  instance: string;
  /** One bit: 1 while this arm, and every arm around it, is chosen. */
  node: NodeId;
  /** The arm is taken on these edges. Empty in combinational logic. */
  edges: Edge[];
}

export interface BranchLogic {
  /** It behaves as the design does, but has no effects. */
  netlist: Netlist;
  /** Those that were elaborated, in the order of the source. An arm that can never be taken may have no condition. */
  branches: (Branch & { instances: string[] })[];
  conditions: Condition[];
  /** The branches that are left out, and why. */
  warnings: Problem[];
}

function holds({ tokens }: Unit, { file, line = 0 }: Place): boolean {
  const own = tokens.filter((token) => token.file.path === file);
  const lineOf = (index: number): number => placeOf(own[index]).line ?? 0;
  return own.length > 0 && lineOf(0) <= line && line <= lineOf(own.length - 1);
}

/** A module that Yosys refuses once it is marked is left as it was. */
async function elaborateMarked(
  { settings, units }: DesignText,
  options: LoadOptions,
): Promise<Marked & { netlist: Netlist; refusals: Problem[] }> {
  const refusals: Problem[] = [];
  for (let remaining = units; ;) {
    const marked = markUnits(remaining);
    try {
      const { netlist, warnings } = await loadDesign(settings, { ...options, texts: marked.texts });
      if (warnings.some(isSynthesisFallback)) throw new InputError(warnings.filter(isSynthesisFallback));
      return { ...marked, netlist, refusals };
    } catch (error) {
      if (!(error instanceof InputError) || remaining.length === 0) throw error;
      const { problems } = error;
      const blamed = remaining.filter((unit) => problems.some((problem) => holds(unit, problem)));
      const dropped = blamed.length > 0 ? blamed : remaining;
      for (const unit of dropped) {
        const { message: cause } = problems.find((problem) => holds(unit, problem)) ?? problems[0];
        const message = `the branches of "${unit.name}" are not counted, since it cannot be read with markers in them: ${cause}`;
        refusals.push({ ...placeOf(unit.tokens[0]), severity: 'warning', message });
      }
      remaining = remaining.filter((unit) => !dropped.includes(unit));
    }
  }
}

export async function branchLogic(text: DesignText, options: LoadOptions = {}): Promise<BranchLogic> {
  const { netlist, sites, warnings, refusals } = await elaborateMarked(text, options);
  const markers = netlist.effects.flatMap(({ format: [first], when, enable: node }) => {
    const marker = typeof first === 'string' && readMarker(first);
    if (!marker || when === 'initial') return [];
    const instance = marker.path.slice(netlist.top.length + 1);
    return { ...marker, instance, node, edges: when === 'change' ? [] : when };
  });
  const elaborated = new Map<string, Set<string>>();
  for (const { site, instance } of markers) {
    const { owner } = sites[site];
    elaborated.set(owner, (elaborated.get(owner) ?? new Set<string>()).add(instance));
  }

  const kept = sites
    .map(({ owner, ...branch }, site) => {
      const arms = branch.arms.filter(({ span }) => !text.isExcluded({ ...branch.source, ...span }));
      const instances = [...(elaborated.get(owner) ?? [])].sort((one, other) =>
        one.localeCompare(other, 'en', { numeric: true }),
      );
      return { site, ...branch, arms, instances };
    })
    .filter(({ arms, instances }) => arms.length > 0 && instances.length > 0)
    .sort(
      ({ source: one }, { source: other }) =>
        one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column,
    );
  const numbers = new Map(kept.map(({ site }, branch) => [site, branch]));
  const conditions = markers.flatMap(({ site, arm: written, instance, node, edges }) => {
    const branch = numbers.get(site);
    if (branch === undefined) return [];
    return { branch, arm: kept[branch].arms.indexOf(sites[site].arms[written]), instance, node, edges };
  });

  const modules = new Set(netlist.scopes.map(({ module }) => module));
  const isFlat = netlist.scopes.length > 1 && !netlist.scopes.some(({ path, module }) => path && module);
  const isUsed = ({ kind, name }: Unit): boolean => kind !== 'module' || isFlat || modules.has(name);
  const uncounted = text.units.filter(isUsed).flatMap(({ name }) => warnings.get(name) ?? []);
  return {
    netlist: { ...netlist, effects: [] },
    branches: kept.map(({ kind, text, module, source, arms, instances }) => ({
      kind,
      text,
      module,
      source,
      arms,
      instances,
    })),
    conditions,
    warnings: [...refusals, ...uncounted.filter((warning) => !text.isExcluded(warning))],
  };
}
