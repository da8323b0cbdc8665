// What every scheme shares: copies of the original's state, fed by logic that the scheme supplies.
import { Simplifier } from '../compile/optimise/simplifier.ts';
import { lazily } from '../compile/optimise/walk.ts';
import type { Edge, NodeId } from '../netlist/netlist.ts';
import {
  coneOf,
  controlCone,
  outputsOf,
  readBehind,
  type Cell,
  type Schematic,
  type State,
  type Storage,
} from './schematic.ts';

/** For a node of the original, its value in each copy. */
export type View = (node: NodeId) => NodeId[];

export class Copies {
  readonly graph = new Simplifier();
  readonly original: Schematic;
  readonly count: number;
  /** The original's nodes that can ever reach an output. */
  readonly live: Set<NodeId>;
  /** For each of the original's registers, its variables: one for each copy, or just one. */
  readonly stored = new Map<NodeId, NodeId[]>();
  private readonly cells = new Map<NodeId, Cell>();
  private readonly names = new Map<NodeId, string>();
  private readonly inputs = new Map<NodeId, NodeId>();
  private readonly buffered = new Map<NodeId, NodeId[]>();
  /** For each of the original's memories, the indices of its copies. */
  private readonly memories: number[][];

  /** With `chosen`, the rest of the state stays single, and logic is shared as far as it can be. */
  constructor(original: Schematic, count: number, chosen?: Set<State>) {
    const { graph } = this;
    this.original = original;
    this.count = count;
    this.live = coneOf(original, outputsOf(original), true);
    const times = <Item>(state: State, make: () => Item): Item[] =>
      Array.from({ length: (chosen?.has(state) ?? true) ? count : 1 }, make);
    for (const each of original.storage)
      this.stored.set(
        each.stored,
        times(each, () => graph.variable(original.graph.width(each.stored))),
      );
    let memoryCount = 0;
    this.memories = original.memories.map((each) => times(each, () => memoryCount++));

    const controls = controlCone(original);
    for (const { name, direction, node } of original.ports) {
      if (direction !== 'input') continue;
      const input = graph.variable(original.graph.width(node));
      const isShared = chosen !== undefined || controls.has(node);
      this.inputs.set(node, input);
      this.buffered.set(
        node,
        this.each((copy) => (isShared ? input : this.cell('buffer', `${name}_copy${copy}`, [input]))),
      );
    }
  }

  each<Item>(make: (copy: number) => Item): Item[] {
    return Array.from({ length: this.count }, (_, copy) => make(copy));
  }

  cell(kind: Cell['kind'], name: string, inputs: NodeId[]): NodeId {
    const output = this.graph.variable(this.graph.width(inputs[0]));
    this.cells.set(output, { kind, name, inputs });
    return output;
  }

  /** Bit by bit, of an odd number of values. */
  majority(values: NodeId[]): NodeId {
    const { graph } = this;
    const zero = graph.constant(graph.width(values[0]), 0);
    const atLeast = [graph.not(zero), ...new Array<NodeId>((values.length + 1) / 2).fill(zero)];
    for (const value of values) {
      for (let ones = atLeast.length - 1; ones > 0; ones--)
        atLeast[ones] = graph.or(atLeast[ones], graph.and(atLeast[ones - 1], value));
    }
    return atLeast[atLeast.length - 1];
  }

  /** The copies of an input or a register. */
  variable(node: NodeId): NodeId[] {
    return this.buffered.get(node) ?? (this.stored.get(node) as NodeId[]);
  }

  /** Each copy of a memory, read at its own address. */
  read(node: NodeId, addresses: NodeId[]): NodeId[] {
    const { index, width } = this.original.graph.nodes[node];
    return this.memories[index].map((memory, copy) => this.graph.read(memory, width, addresses[copy]));
  }

  /** Copies of the logic, word by word. What they see of the state goes through `present`. */
  view(present = (copies: NodeId[], _name: string): NodeId[] => copies): View {
    const { graph, original } = this;
    const { nodes } = original.graph;
    const stateNames = new Map(original.storage.map(({ stored, name }) => [stored, name]));
    const shown = (copies: NodeId[], name?: string): NodeId[] =>
      copies.length === 1 ? this.each(() => copies[0]) : name === undefined ? copies : present(copies, name);
    return lazily<NodeId[]>(
      (node) => nodes[node].operands,
      (node, operands) => {
        const { op, width, index, value } = nodes[node];
        if (op === 'variable') return shown(this.variable(node), stateNames.get(node));
        if (op === 'read')
          return shown(this.read(node, operands[0]), `${original.memories[index].name}_word`);
        const copies = this.each((copy) =>
          graph.make(
            op,
            width,
            operands.map((each) => each[copy]),
            index,
            value,
          ),
        );
        const name = original.names.get(node);
        copies.forEach((each, copy) => {
          if (name && !this.names.has(each))
            this.names.set(each, copies[0] === copies[1] ? name : `${name}_copy${copy}`);
        });
        return copies;
      },
    );
  }

  /** `control` drives clocks and asynchronous pins, and `merge` makes one output of the copies. */
  finish(data: View, control: View, merge: (copies: NodeId[]) => NodeId): Schematic {
    const { graph, original, cells, names } = this;
    const nameOf = ({ name }: State, copy: number, copies: unknown[]): string =>
      copies.length > 1 ? `${name}_copy${copy}` : name;
    const edge = ({ node, rising }: Edge, copy: number): Edge => ({ node: control(node)[copy], rising });

    const storage = original.storage.flatMap((each) => {
      const own = this.variable(each.stored);
      const fromMemory = this.nextOfReadRegister(each, data);
      return own.map((stored, copy): Storage => ({
        ...each,
        name: nameOf(each, copy, own),
        stored,
        clock: each.clock && edge(each.clock, copy),
        next: each.clock ? (fromMemory ?? data(each.next))[copy] : stored,
        loads: each.loads.map(({ active, value }) => ({
          active: control(active)[copy],
          value: control(value)[copy],
        })),
        isKept: own.length > 1 && !fromMemory && this.live.has(each.stored),
      }));
    });
    const memories = original.memories.flatMap((memory, index) =>
      this.memories[index].map((_, copy, own) => ({
        ...memory,
        name: nameOf(memory, copy, own),
        writes: memory.writes.map((write) => ({
          clock: edge(write.clock, copy),
          enable: data(write.enable)[copy],
          address: data(write.address)[copy],
          offset: write.offset,
          data: data(write.data)[copy],
        })),
      })),
    );
    const ports = original.ports.map((port) => ({
      ...port,
      node: port.direction === 'input' ? (this.inputs.get(port.node) as NodeId) : merge(data(port.node)),
    }));
    return { top: original.top, graph, ports, storage, memories, cells, names };
  }

  /** A block RAM holds its read register, so nothing may come between the two, nor into the register's feedback. */
  private nextOfReadRegister(register: Storage, data: View): NodeId[] | undefined {
    const { nodes } = this.original.graph;
    const read = readBehind(this.original, register);
    const own = this.variable(register.stored);
    if (read === undefined) return undefined;
    return lazily<NodeId[]>(
      (node) => (nodes[node].op === 'mux' ? nodes[node].operands.slice(1) : []),
      (node, [whenTrue, whenFalse]) => {
        const { op, width, operands, value } = nodes[node];
        if (op === 'read') return this.read(node, data(operands[0]));
        if (op === 'variable') return own;
        return own.map((_, copy) =>
          op === 'mux'
            ? this.graph.mux(data(operands[0])[copy], whenTrue[copy], whenFalse[copy])
            : this.graph.constant(width, value),
        );
      },
    )(register.next);
  }
}
