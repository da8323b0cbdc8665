// A design that has been built: its run, its waveforms and what the window is told of it.
import type { DesignSummary, Responses, WorkbenchEvent } from '../../../shared/api.ts';
import type { RunSettings } from '../../../shared/project.ts';
import type { Design } from '../../engine/frontend/load.ts';
import { describeSignal, signalInfo } from '../../engine/netlist/names.ts';
import type { Netlist, Op } from '../../engine/netlist/netlist.ts';
import { WaveTiles } from '../../engine/sim/replay/tiles.ts';
import { Simulation } from '../../engine/sim/simulation.ts';
import { Runner } from './runner.ts';

export interface OpenDesign {
  simulation: Simulation;
  runner: Runner;
  waves: WaveTiles;
  summary: DesignSummary;
  hierarchy(scope: string): Responses['scope'];
}

const WIRING = new Set<Op>(['constant', 'variable', 'slice', 'concat', 'signExtend']);

export function openDesign(
  { netlist, files }: Design,
  run: RunSettings,
  emit: (event: WorkbenchEvent) => void,
): OpenDesign {
  const simulation = new Simulation(netlist, run);
  const clocks = simulation.clocks.filter(({ pin }) => pin).map(({ name, period }) => ({ name, period }));
  const inputs = netlist.inputs.map(({ name }) => describeSignal(netlist, name));
  return {
    simulation,
    runner: new Runner(simulation, run.cycles, (payload) => emit({ name: 'run', payload })),
    waves: new WaveTiles(simulation, (error) => {
      if (error) throw error;
      emit({ name: 'waves', payload: undefined });
    }),
    summary: {
      top: netlist.top,
      files,
      clocks,
      inputs,
      timebase: simulation.timebase,
      counts: countsOf(netlist),
    },
    hierarchy: hierarchyOf(netlist),
  };
}

function countsOf({ nodes, registers, memories, signals }: Netlist): DesignSummary['counts'] {
  const stored = registers.filter(({ loop }) => !loop);
  return {
    signals: signals.size,
    cells: nodes.filter(({ op }) => !WIRING.has(op)).length + stored.length,
    registerBits: stored.reduce((sum, register) => sum + nodes[register.stored].width, 0),
    memoryBits: memories.reduce((sum, { width, depth }) => sum + width * depth, 0),
  };
}

function hierarchyOf({ scopes, signals }: Netlist): OpenDesign['hierarchy'] {
  const children = groupBy(scopes, ({ parent }) => parent);
  const members = groupBy(signals.values(), ({ scope }) => scope);
  return (path) => ({
    scopes: (children.get(path) ?? []).map((scope) => ({ ...scope, hasChildren: children.has(scope.path) })),
    signals: (members.get(path) ?? []).map(signalInfo),
  });
}

function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
