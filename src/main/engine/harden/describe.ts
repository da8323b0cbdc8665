// From a netlist to the schematic of the same design. What synthesizable Verilog cannot say is refused here.
import { InputError, type Place, type Problem } from '../../../shared/problem.ts';
import { Simplifier } from '../compile/optimise/simplifier.ts';
import { lazily } from '../compile/optimise/walk.ts';
import type { Edge, Netlist, NodeId, Signal, WritePort } from '../netlist/netlist.ts';
import type { Port, Ram, Schematic, Storage, Write } from './schematic.ts';
import { controlsOf, pieceFinder } from './storage.ts';

const refusal = (verb: string, what: string, source?: Place): Problem => ({
  ...source,
  severity: 'error',
  message: `cannot ${verb} ${what}`,
});

const portSignals = ({ ports = [], signals }: Netlist): (Signal & { isTriState: boolean })[] =>
  ports.flatMap(({ path, isTriState }) => {
    const signal = signals.get(path) as Signal | undefined;
    return signal ? { ...signal, isTriState } : [];
  });

function checkCanWrite(netlist: Netlist, verb: string): void {
  const pads = portSignals(netlist)
    .filter(({ direction, isTriState }) => direction === 'inout' || isTriState)
    .map(({ path, isTriState, source }) =>
      refusal(
        verb,
        `the ${isTriState ? 'tri-state output' : 'inout'} "${path}"; ${verb} a module inside the pads, with a port each for the value and the enable`,
        source,
      ),
    );
  const loops = new Map(
    netlist.registers.flatMap(({ loop, source }) =>
      loop ? [[loop.map((path) => `"${path}"`).join(', '), source]] : [],
    ),
  );
  const problems = [
    ...pads,
    ...[...loops].map(([names, source]) =>
      refusal(verb, `the combinational loop${names && ` through ${names}`}`, source),
    ),
  ];
  if (problems.length > 0) throw new InputError(problems);
}

/** An address cut to the bits that the memory needs, and whether it was within the memory. */
function bounded(graph: Simplifier, address: NodeId, depth: number): { address: NodeId; isWithin: NodeId } {
  const width = graph.width(address);
  return {
    address: graph.resize(address, Math.max(1, Math.ceil(Math.log2(depth)))),
    isWithin:
      2 ** width > depth
        ? graph.compare('less', address, graph.constant(width, depth))
        : graph.constant(1, 1),
  };
}

/** Each bit's own logic, so that bits which are always equal are one node. */
function bitsOf(graph: Simplifier, word: NodeId): NodeId[] {
  const isSplit = (node: NodeId): boolean =>
    graph.width(node) > 1 && /^(mux|and|or|not|concat|slice)$/.test(graph.nodes[node].op);
  return lazily<NodeId[]>(
    (node) => (isSplit(node) ? graph.nodes[node].operands : []),
    (node, operands) => {
      const { op, width, index } = graph.nodes[node];
      if (isSplit(node) && op === 'concat') return operands.flat();
      if (isSplit(node) && op === 'slice') return operands[0].slice(index, index + width);
      return Array.from({ length: width }, (_, bit) =>
        isSplit(node)
          ? graph.make(
              op,
              1,
              operands.map((bits) => bits[bit] ?? bits[0]),
            )
          : graph.slice(node, bit, 1),
      );
    },
  )(word);
}

/** One write for each run of bits that share an enable, which is how synthesis recognises byte lanes. */
function writesOf(graph: Simplifier, clock: Edge, port: Omit<WritePort, 'edges'>, depth: number): Write[] {
  const { address, isWithin } = bounded(graph, port.address, depth);
  const enables = bitsOf(graph, port.mask);
  const starts = [...enables.keys()].filter((bit) => enables[bit] !== enables[bit - 1]);
  return starts
    .map((offset, run) => ({
      clock,
      enable: graph.and(isWithin, enables[offset]),
      address,
      offset,
      data: graph.slice(port.data, offset, (starts[run + 1] ?? enables.length) - offset),
    }))
    .filter(({ enable }) => graph.constantValue(enable) !== 0n);
}

/** `verb` says in a refusal what it was for. */
export function describe(netlist: Netlist, verb = 'harden'): Schematic {
  checkCanWrite(netlist, verb);
  const { nodes, signals, top } = netlist;
  const graph = new Simplifier();
  const known = new Map(netlist.inputs.map(({ node }) => [node, graph.variable(nodes[node].width)]));
  const piecesOf = pieceFinder(netlist);
  const registers = netlist.registers.flatMap((register, index) => {
    const controls = controlsOf(netlist, register);
    if (!controls) return [];
    const pieces = piecesOf(index, controls.setAndClear !== undefined).map((piece) => ({
      ...piece,
      stored: graph.variable(piece.width),
    }));
    // In Verilog the variable itself follows its asynchronous controls.
    const whole = graph.concat(pieces.map(({ stored }) => stored));
    known.set(register.stored, whole).set(register.level, whole);
    return { ...register, ...controls, pieces };
  });

  const translate = lazily<NodeId>(
    (node) => (known.has(node) ? [] : nodes[node].operands),
    (node, operands) => {
      const { op, width, index, value } = nodes[node];
      if (known.has(node)) return known.get(node) as NodeId;
      if (op === 'variable') {
        const { source } = netlist.registers.find(({ stored }) => stored === node) ?? {};
        throw new InputError([refusal(verb, 'a latch that is always open and feeds itself', source)]);
      }
      if (op !== 'read') return graph.make(op, width, operands, index, value);
      const { address, isWithin } = bounded(graph, operands[0], netlist.memories[index].depth);
      return graph.mux(isWithin, graph.read(index, width, address), graph.constant(width, 0));
    },
  );
  const clockOf = ([{ node, rising }]: Edge[]): Edge => ({ node: translate(node), rising });

  const storage = registers.flatMap(({ pieces, edges, initial, data, loads, setAndClear }) =>
    pieces.map(({ name, path, stored, offset, width }): Storage => {
      const part = (node: NodeId): NodeId => graph.slice(translate(node), offset, width);
      const forces = setAndClear ? [setAndClear.clear, setAndClear.set] : [];
      return {
        name,
        path,
        stored,
        initial: BigInt.asUintN(width, initial >> BigInt(offset)),
        clock: edges.length > 0 ? clockOf(edges) : undefined,
        next: part(data),
        loads: [
          ...forces.map((node, value) => ({
            active: bitsOf(graph, translate(node))[offset],
            value: graph.constant(1, value),
          })),
          ...loads.map(({ active, value }) => ({ active: translate(active), value: part(value) })),
        ].filter(({ active }) => graph.constantValue(active) !== 0n),
      };
    }),
  );

  const memoryPaths = new Map(
    [...signals.values()].flatMap((signal) =>
      signal.kind === 'memory' ? [[signal.memory, signal.path]] : [],
    ),
  );
  const memories = netlist.memories.map(({ width, depth, initial, writes }, index): Ram => {
    const path = memoryPaths.get(index);
    const own = writes.flatMap(({ edges, address, data, mask }) =>
      writesOf(
        graph,
        clockOf(edges),
        { address: translate(address), data: translate(data), mask: translate(mask) },
        depth,
      ),
    );
    return { name: path ?? 'memory', path, width, depth, initial, writes: own };
  });

  const ports = portSignals(netlist).map(({ path, direction, range, signed, node }): Port => ({
    name: path,
    direction: direction as Port['direction'],
    range,
    signed,
    node: translate(node),
  }));

  // Of a wire's aliases, the one nearest to the top names it.
  const names = new Map<NodeId, string>();
  for (const signal of signals.values()) {
    const node = signal.kind === 'wire' ? translate(signal.node) : undefined;
    if (node !== undefined && !names.has(node)) names.set(node, signal.path);
  }
  return { top, graph, ports, storage, memories, cells: new Map(), names };
}
