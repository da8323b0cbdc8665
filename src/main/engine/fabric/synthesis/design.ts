// A design's netlist as a circuit of gates, in which every named bit has its gate.
import { InputError } from '../../../../shared/problem.ts';
import { lazily } from '../../compile/optimise/walk.ts';
import { HIGH, LOW } from '../../netlist/gates.ts';
import type { Edge, Netlist, NodeId, Register } from '../../netlist/netlist.ts';
import type { Clocking, MemoryShape } from '../device.ts';
import { GateCircuit } from './circuit.ts';
import { lowerMemories, memoryError } from './memories.ts';
import { operate, type Word } from './operators.ts';

export interface GateDesign {
  circuit: GateCircuit;
  /** By input of the netlist. */
  inputs: Word[];
  outputs: Map<string, Word>;
  /** By path. A memory's words lie end to end, and one in blocks has none. */
  names: Map<string, Word>;
  /** The nodes that were asked for besides. */
  extras: Word[];
}

/** How deep an asynchronous set and clear lie over a stored value. */
const OVERRIDE_DEPTH = 3;
const BITWISE = new Set(['mux', 'and', 'or']);

function refuseUnmappable({ registers, signals }: Netlist): void {
  for (const { loop, edges, level, source } of registers) {
    if (loop)
      throw new InputError(`a combinational loop, through "${loop[0]}", cannot be timed on an FPGA`, source);
    if (edges.length < 2) continue;
    const signal = [...signals.values()].find((each) => each.kind !== 'memory' && each.node === level);
    throw new InputError(
      `"${signal?.path ?? 'a register'}" is loaded asynchronously with a value that is not constant, which the device's flip-flops cannot do`,
      source,
    );
  }
}

export function lowerToGates(
  netlist: Netlist,
  shape?: MemoryShape,
  { extraNodes = [], inBlock }: { extraNodes?: NodeId[]; inBlock?: boolean[] } = {},
): GateDesign {
  refuseUnmappable(netlist);
  const { nodes, registers } = netlist;
  const circuit = new GateCircuit();
  const { gates } = circuit;
  const memories = lowerMemories(circuit, netlist, shape, inBlock);
  const leaves = new Map(netlist.inputs.map(({ node }) => [node, circuit.leaves(nodes[node].width)]));
  for (const { stored, level } of registers) {
    const word = circuit.leaves(nodes[stored].width);
    leaves.set(stored, word);
    if (nodes[level].operands.length > 0) leaves.set(level, word);
  }
  const compute = (id: NodeId, operands: Word[]): Word =>
    nodes[id].op === 'read'
      ? memories[nodes[id].index].read(operands[0])
      : operate(gates, nodes[id], operands);
  const wordOf = lazily<Word>(
    (id) => (leaves.has(id) ? [] : nodes[id].operands),
    (id, operands) => leaves.get(id) ?? compute(id, operands),
  );
  const clocking = ({ node, rising }: Edge): Clocking => circuit.clocking(wordOf(node)[0], rising);

  /** A register's level, supposing that each of its bits holds `held`. */
  const levelIf = ({ stored, level }: Register, held: number): Word => {
    const suppose = (id: NodeId, depth: number): Word => {
      const { op, operands, width } = nodes[id];
      if (id === stored) return new Array<number>(width).fill(held);
      if (operands.length === 0 || (depth > 0 && (leaves.has(id) || depth === OVERRIDE_DEPTH)))
        return wordOf(id);
      const isData = (position: number): boolean => BITWISE.has(op) && (op !== 'mux' || position > 0);
      return compute(
        id,
        operands.map((each, position) => (isData(position) ? suppose(each, depth + 1) : wordOf(each))),
      );
    };
    return suppose(level, 0);
  };
  for (const register of registers) {
    const { stored, next, initial, edges } = register;
    const clears = levelIf(register, HIGH).map((gate) => gates.not(gate));
    circuit.store(
      wordOf(stored),
      wordOf(next),
      initial,
      edges.map(clocking).at(0),
      levelIf(register, LOW),
      clears,
    );
  }

  const names = new Map<string, Word>();
  const outputs = new Map<string, Word>();
  for (const signal of netlist.signals.values()) {
    const word =
      signal.kind === 'memory' ? (memories[signal.memory].words?.flat() ?? []) : wordOf(signal.node);
    names.set(signal.path, word);
    if (signal.scope === '' && signal.direction && signal.direction !== 'input')
      outputs.set(signal.path, word);
  }
  const extras = extraNodes.map(wordOf);
  const ports = netlist.memories.map(({ writes }, index) => {
    const clocks = writes.flatMap(({ edges }) => edges.map(clocking));
    if (clocks.length < writes.length || new Set(clocks.map((clock) => JSON.stringify(clock))).size > 1)
      throw memoryError(netlist, index, 'is not written on the edge of one clock, as the device needs');
    const words = writes.map(({ address, data, mask }) => ({
      address: wordOf(address),
      data: wordOf(data),
      mask: wordOf(mask),
    }));
    return { words, clock: clocks.at(0) };
  });
  ports.forEach(({ words, clock }, index) => memories[index].finish(words, clock));
  return { circuit, inputs: netlist.inputs.map(({ node }) => wordOf(node)), outputs, names, extras };
}
