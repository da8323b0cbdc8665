// A design in the terms that synthesis knows: ports, flip-flops, latches, memories, and cells that it must keep.
// Hardening turns one schematic into another.
import type { Range } from '../../../shared/design.ts';
import type { Simplifier } from '../compile/optimise/simplifier.ts';
import type { Edge, NodeId } from '../netlist/netlist.ts';

export interface Port {
  name: string;
  direction: 'input' | 'output';
  range: Range;
  signed: boolean;
  /** For an input, a `variable`. */
  node: NodeId;
}

export interface State {
  name: string;
  /** The original's signal, if it has one. */
  path?: string;
}

/** Without a clock it is a latch. */
export interface Storage extends State {
  /** A `variable`. */
  stored: NodeId;
  initial: bigint;
  /** Whether that value is left out of the Verilog. */
  startsUnknown?: boolean;
  clock?: Edge;
  next: NodeId;
  /** While `active` is 1 it takes `value`, whatever the clock does. The first wins. */
  loads: { active: NodeId; value: NodeId }[];
  /** Whether synthesis is told to leave it as it is. */
  isKept?: boolean;
}

/** Of some neighbouring bits of a word. */
export interface Write {
  clock: Edge;
  enable: NodeId;
  /** Within the memory, whenever `enable` is 1. */
  address: NodeId;
  offset: number;
  data: NodeId;
}

/** A `read` past its end gives anything, so logic must not use it. */
export interface Ram extends State {
  width: number;
  depth: number;
  initial: Map<number, bigint>;
  writes: Write[];
}

/** Synthesis cannot see through a voter or a buffer, so it cannot merge the logic after them. */
export interface Cell {
  kind: 'wire' | 'alarm' | 'buffer' | 'voter';
  name: string;
  inputs: NodeId[];
}

export interface Schematic {
  top: string;
  graph: Simplifier;
  ports: Port[];
  storage: Storage[];
  memories: Ram[];
  /** By the `variable` that each drives. */
  cells: Map<NodeId, Cell>;
  /** What to call logic. */
  names: Map<NodeId, string>;
}

export const pathsOf = (state: Iterable<State>): string[] => [
  ...new Set([...state].flatMap(({ path }) => path ?? [])),
];

export const outputsOf = ({ ports }: Schematic): NodeId[] =>
  ports.flatMap(({ direction, node }) => (direction === 'output' ? node : []));

const controlsOf = ({ clock, loads }: Storage): NodeId[] => [
  ...(clock ? [clock.node] : []),
  ...loads.map(({ active }) => active),
];

const inputsOfStorage = (storage: Storage): NodeId[] => [
  ...controlsOf(storage),
  storage.next,
  ...storage.loads.map(({ value }) => value),
];

export const inputsOfMemory = ({ writes }: Ram): NodeId[] =>
  writes.flatMap(({ clock, enable, address, data }) => [clock.node, enable, address, data]);

/** The nodes that `roots` depend on: at once, or with `overTime` also through state. */
export function coneOf(schematic: Schematic, roots: NodeId[], overTime = false): Set<NodeId> {
  const { graph, storage, memories, cells } = schematic;
  const storageAt = new Map(overTime ? storage.map((each) => [each.stored, each]) : []);
  const cone = new Set(roots);
  for (const node of cone) {
    const { op, operands, index } = graph.nodes[node];
    const held = storageAt.get(node);
    const sources = held ? inputsOfStorage(held) : (cells.get(node)?.inputs ?? operands);
    for (const source of sources) cone.add(source);
    if (overTime && op === 'read') for (const source of inputsOfMemory(memories[index])) cone.add(source);
  }
  return cone;
}

/** The logic behind clocks, asynchronous loads and the enables of latches, where a glitch does harm. */
export const controlCone = (schematic: Schematic): Set<NodeId> =>
  coneOf(schematic, [
    ...schematic.storage.flatMap(controlsOf),
    ...schematic.memories.flatMap(({ writes }) => writes.map(({ clock }) => clock.node)),
  ]);

/** What ports, alarms and state read. The graph also holds what was built on the way, and nothing reads. */
export const rootsOf = (schematic: Schematic): NodeId[] => [
  ...outputsOf(schematic),
  ...[...schematic.cells].flatMap(([node, { kind }]) => (kind === 'alarm' ? node : [])),
  ...schematic.storage.flatMap(inputsOfStorage),
  ...schematic.memories.flatMap(inputsOfMemory),
];

/** The one read that a register takes, if it only ever takes that, holds or resets. */
export function readBehind({ graph }: Schematic, { stored, next, clock }: Storage): NodeId | undefined {
  const choices = new Set([next]);
  const taken: NodeId[] = [];
  for (const node of choices) {
    const { op, operands } = graph.nodes[node];
    if (op === 'mux') choices.add(operands[1]).add(operands[2]);
    else if (op !== 'constant' && node !== stored) taken.push(node);
  }
  return clock && taken.length === 1 && graph.nodes[taken[0]].op === 'read' ? taken[0] : undefined;
}
