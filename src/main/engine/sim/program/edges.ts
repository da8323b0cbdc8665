// Finding which clock edges have happened. Each distinct edge is a domain with a flag.
import { assign, type Program, type Step } from '../../compile/program.ts';
import type { Edge, Netlist, NodeId } from '../../netlist/netlist.ts';
import { usesBehind, type View } from './views.ts';

export interface EdgeDetector {
  /** Takes the present levels as the starting point. */
  start: Step;
  /** Sets the flags and `any` for the edges since it last ran. */
  detect: Step;
  any: NodeId;
  /** One bit, given that `any` is set. */
  fired(edges: Edge[]): NodeId;
  /** Whether some edge depends on more than the clocks, and so can follow from an update. */
  derived: boolean;
  /** Whether nothing but the rise of the first clock matters. */
  firstClockOnly: boolean;
}

/** `after` sees the design with the clocks at `nextLevels`. */
export function detectEdges(
  program: Program,
  netlist: Netlist,
  after: View,
  nextLevels: NodeId[],
): EdgeDetector {
  const { graph } = program;
  /** A falling edge is the rise of the inverse. */
  const risingOf = ({ node, rising }: Edge): NodeId => (rising ? after(node) : graph.not(after(node)));
  const edges = [
    ...netlist.registers.flatMap((register) => register.edges),
    ...netlist.memories.flatMap(({ writes }) => writes.flatMap((port) => port.edges)),
    ...netlist.effects.flatMap(({ when }) => (Array.isArray(when) ? when : [])),
  ];
  const signals = [...new Set(edges.map(risingOf))].filter(
    (signal) => graph.constantValue(signal) === undefined,
  );
  const domains = signals.map((signal) => {
    const last = program.variable(1);
    const flag = signals.length === 1 ? graph.constant(1, 1) : program.variable(1);
    return { signal, last, flag, rose: graph.and(signal, graph.not(last)) };
  });
  const flags = new Map(domains.map(({ signal, flag }) => [signal, flag]));
  const never = graph.constant(1, 0);
  const anyOf = (bits: NodeId[]): NodeId => bits.reduce((sum, bit) => graph.or(sum, bit), never);

  const any = program.variable(1);
  const remember = domains.map(({ last, signal }): [NodeId, NodeId] => [last, signal]);
  const raise = domains.length > 1 ? domains.map(({ flag, rose }): [NodeId, NodeId] => [flag, rose]) : [];
  const sources = [...usesBehind(graph.nodes, signals).keys()].filter((node) => {
    return graph.nodes[node].op === 'variable' || graph.nodes[node].op === 'read';
  });
  return {
    start: assign(...remember),
    detect: assign(...remember, ...raise, [any, anyOf(domains.map(({ rose }) => rose))]),
    any,
    fired: (list) => anyOf(list.map((edge) => flags.get(risingOf(edge)) ?? never)),
    derived: sources.some((source) => !nextLevels.includes(source)),
    firstClockOnly: signals.every((signal) => signal === nextLevels[0]),
  };
}
