// Chooses the bits that are wired to the instrument, and keeps the logic from which other signals can be recomputed.
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { lazily } from '../../compile/optimise/walk.ts';
import { GateCircuit } from '../../fabric/synthesis/circuit.ts';
import { operate, type Word } from '../../fabric/synthesis/operators.ts';
import { Builder } from '../../netlist/builder.ts';
import { HIGH, LOW, type GateId } from '../../netlist/gates.ts';
import type { InputBit } from '../../netlist/inputs.ts';
import { matchSignals, selectSignal, signalNode } from '../../netlist/names.ts';
import type { Netlist, NodeId } from '../../netlist/netlist.ts';
import { bitsOf, nameTable, openNames } from '../names.ts';
import type { GenericRecord } from './record.ts';

export interface Probed extends Pick<GenericRecord, 'gates' | 'names' | 'probes'> {
  /** The design's nodes and some more, of which `node` is the probes side by side. */
  nodes: Netlist['nodes'];
  node: NodeId;
}

/** Wires are probed unasked only while that comes to no more bits than this in all. */
const SMALL_DESIGN = 512;
const MOST_PROBES = 32_768;

/** By path. What a memory gives is a leaf, and its words have gates only if it is one of `probedMemories`. */
function gatesOf(
  netlist: Netlist,
  circuit: GateCircuit,
  probedMemories: Set<string>,
  clock?: InputBit,
): Map<string, Word> {
  const { nodes, inputs, registers, signals } = netlist;
  const leaves = new Map(inputs.map(({ node }) => [node, circuit.leaves(nodes[node].width)]));
  // A sample is taken just before the clock rises.
  if (clock) (leaves.get(inputs[clock.input].node) as Word)[clock.bit] = LOW;
  for (const { stored, level } of registers) {
    const word = circuit.leaves(nodes[stored].width);
    leaves.set(stored, word);
    if (nodes[level].operands.length > 0) leaves.set(level, word);
  }
  const isRead = (id: NodeId): boolean => nodes[id].op === 'read';
  const wordOf = lazily<Word>(
    (id) => (leaves.has(id) || isRead(id) ? [] : nodes[id].operands),
    (id, operands) =>
      leaves.get(id) ??
      (isRead(id) ? circuit.leaves(nodes[id].width) : operate(circuit.gates, nodes[id], operands)),
  );
  return new Map(
    [...signals].map(([path, signal]) => [
      path,
      signal.kind === 'memory'
        ? circuit.leaves(probedMemories.has(path) ? signal.width * signal.words.count : 0)
        : wordOf(signal.node),
    ]),
  );
}

function defaultProbes({ signals }: Netlist, words: Map<string, Word>): string[] {
  const all = [...signals.values()].filter(({ kind }) => kind !== 'memory');
  const isSmall = new Set(all.flatMap(({ path }) => words.get(path) as Word)).size <= SMALL_DESIGN;
  return [
    ...all.filter(({ kind }) => kind === 'register'),
    ...all.filter(({ scope, direction }) => scope === '' && direction),
    ...(isSmall ? all : []),
  ].map(({ path }) => path);
}

export function probe(netlist: Netlist, clock?: InputBit, globs?: readonly string[]): Probed {
  const asked = globs && matchSignals(netlist, globs);
  const circuit = new GateCircuit();
  const paths = new Set(asked?.map((name) => selectSignal(netlist, name).signal.path));
  const words = gatesOf(netlist, circuit, paths, clock);
  const [table, gates] = [nameTable(netlist, { names: words }), circuit.gates.list];
  const names = openNames(netlist.top, table, gates);

  const builder = new Builder(netlist.nodes.slice());
  const probes = new Set<GateId>();
  const parts: NodeId[] = [];
  for (const name of asked ?? defaultProbes(netlist, words)) {
    const node = signalNode(netlist, builder, name);
    // Aliases share a probe, and a constant needs none.
    const isNew = bitsOf(names, name).map(
      ({ gate = LOW }) => gate > HIGH && probes.size < probes.add(gate).size,
    );
    for (let from = isNew.indexOf(true); from >= 0;) {
      const to = [...isNew, false].indexOf(false, from);
      parts.push(builder.slice(node, from, to - from));
      from = isNew.indexOf(true, to);
    }
  }
  if (probes.size === 0)
    throw new InputError('there is nothing to probe: every one of these signals is constant');
  if (probes.size > MOST_PROBES)
    throw new InputError(
      `this would probe ${formatCount(probes.size)} bits, and the limit is ${formatCount(MOST_PROBES)}; choose fewer with --signals`,
    );
  return { gates, names: table, probes: [...probes], node: builder.concat(parts), nodes: builder.nodes };
}
