// Majority multiplexing, after von Neumann: every wire is a bundle, and restoring stages pull it back to agreement.
import { lazily } from '../compile/optimise/walk.ts';
import { blast, type GateId } from '../netlist/gates.ts';
import type { NodeId } from '../netlist/netlist.ts';
import { randomSource } from '../system/random.ts';
import { limitedGates } from './area.ts';
import { Copies } from './copies.ts';
import type { Schematic } from './schematic.ts';

interface Bundle {
  /** As wide as the bundle. */
  node: NodeId;
  /** The most gates on any path from a restoring stage, an input or the state. */
  level: number;
}

/**
 * The three wires that each majority gate reads: a random permutation of three of each. It is drawn again until no
 * gate reads one wire twice, since that gate would pass a single error on, and into another wire's place.
 */
export function restoringInputs(wires: number, random: () => number): number[][] {
  const order = Array.from({ length: 3 * wires }, (_, position) => position % wires);
  for (;;) {
    for (let last = order.length - 1; last > 0; last--) {
      const other = Math.floor(random() * (last + 1));
      [order[last], order[other]] = [order[other], order[last]];
    }
    const gates = Array.from({ length: wires }, (_, gate) => order.slice(3 * gate, 3 * gate + 3));
    if (gates.every((inputs) => new Set(inputs).size === 3)) return gates;
  }
}

export function multiplex(original: Schematic, wires: number, interval: number, seed: number): Schematic {
  const copies = new Copies(original, wires);
  const { graph } = copies;
  const { nodes } = original.graph;
  const gates = limitedGates(wires);
  const random = randomSource(seed);
  const leaves: { name: string; values: NodeId[]; bit: number }[] = [];
  const leafNames = new Map([
    ...original.ports.flatMap(({ direction, node, name }) =>
      direction === 'input' ? [[node, name] as const] : [],
    ),
    ...original.storage.map(({ stored, name }) => [stored, name] as const),
  ]);

  const restored = (node: NodeId, name: string): NodeId => {
    const reads = restoringInputs(wires, random);
    const pin = (position: number): NodeId =>
      graph.concat(reads.map((inputs) => graph.slice(node, inputs[position], 1)));
    return copies.cell('voter', `${name}_restored`, [0, 1, 2].map(pin));
  };
  const bundleOf = lazily<Bundle>(
    (gate) => (/constant|leaf/.test(gates.list[gate].op) ? [] : gates.list[gate].operands),
    (gate, inputs) => {
      const { op, operands } = gates.list[gate];
      if (op === 'constant') return { node: graph.constant(wires, -operands[0]), level: 0 };
      if (op === 'leaf') {
        const { name, values, bit } = leaves[operands[0]];
        return {
          node: copies.cell('wire', name, [graph.concat(values.map((value) => graph.slice(value, bit, 1)))]),
          level: 0,
        };
      }
      const [first, second, third] = inputs.map(({ node }) => node);
      const value =
        op === 'mux'
          ? graph.or(graph.and(first, second), graph.and(graph.not(first), third))
          : op === 'not'
            ? graph.not(first)
            : graph.binary(op, first, second);
      const name = `gate${gate}`;
      const node = copies.cell('wire', name, [value]);
      const level = 1 + Math.max(...inputs.map((input) => input.level));
      return level < interval ? { node, level } : { node: restored(node, name), level: 0 };
    },
  );
  const unbundled = (word: GateId[]): NodeId[] =>
    copies.each((wire) => graph.concat(word.map((gate) => graph.slice(bundleOf(gate).node, wire, 1))));

  const gatesOf = lazily<GateId[]>(
    (node) => nodes[node].operands,
    (node, operands) => {
      const { op, width, index } = nodes[node];
      if (op !== 'variable' && op !== 'read') return blast(gates, nodes[node], operands);
      const values = op === 'read' ? copies.read(node, unbundled(operands[0])) : copies.variable(node);
      const name = leafNames.get(node) ?? `${original.memories[index].name}_word`;
      return Array.from({ length: width }, (_, bit) =>
        gates.leaf(leaves.push({ name: `${name}_${width > 1 ? `bit${bit}` : 'bundle'}`, values, bit }) - 1),
      );
    },
  );
  const data = lazily<NodeId[]>(
    () => [],
    (node) => unbundled(gatesOf(node)),
  );
  // Gates would add glitches that the original's clocks and resets do not have, so each wire has that logic whole.
  return copies.finish(data, copies.view(), (values) => copies.majority(values));
}
