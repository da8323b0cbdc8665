// What the code generator compiles: procedures made of steps over one graph of values.
// A step sees what earlier steps stored.
import type { Node, NodeId } from '../netlist/netlist.ts';
import { bytesFor, type Allocator, type Slot } from './layout.ts';
import { Simplifier } from './optimise/simplifier.ts';
import { lazily } from './optimise/walk.ts';

export interface Assignment {
  /** A `variable` node. */
  target: NodeId;
  value: NodeId;
}

export type Step =
  /** All values are found before any is stored. */
  | { kind: 'assign'; assignments: Assignment[] }
  /** `word` is a `read` node. */
  | { kind: 'write'; word: NodeId; value: NodeId }
  | { kind: 'if'; condition: NodeId; steps: Step[] }
  /** Runs at least once, and again while the condition holds. */
  | { kind: 'repeat'; steps: Step[]; condition: NodeId }
  /** A procedure of this program, or else one that it imports from the design. */
  | { kind: 'call'; procedure: string }
  /** Calls the host with a number. */
  | { kind: 'notify'; code: number };

/** One more word follows the last and stays 0, so that a read past the end needs no branch. */
export interface MemoryPlace extends Slot {
  depth: number;
  /** As in `Memory`. */
  taps?: { word: number; bit: number; control: Slot }[];
}

/** Where a netlist's state lives. */
export interface Placement {
  /** By `variable` node. */
  variables: Map<NodeId, Slot>;
  memories: MemoryPlace[];
}

export class Program {
  readonly graph = new Simplifier();
  /** All are exported. */
  readonly procedures = new Map<string, Step[]>();
  readonly allocator: Allocator;

  constructor(allocator: Allocator) {
    this.allocator = allocator;
  }

  slot(width: number): Slot {
    return { address: this.allocator.allocate(width), width };
  }

  memory(width: number, depth: number): MemoryPlace {
    return { address: this.allocator.allocate(width, depth + 1), width, depth };
  }

  variableAt({ address, width }: Slot): NodeId {
    return this.graph.make('variable', width, [], address);
  }

  variable(width: number): NodeId {
    return this.variableAt(this.slot(width));
  }

  slotOf(variable: NodeId): Slot {
    const { index, width } = this.graph.nodes[variable];
    return { address: index, width };
  }

  inRange({ depth }: MemoryPlace, address: NodeId): NodeId {
    const { graph } = this;
    const width = graph.width(address);
    return depth >= 2 ** width
      ? graph.constant(1, 1)
      : graph.compare('less', address, graph.constant(width, depth));
  }

  /** The address must be in range. */
  word(memory: MemoryPlace, address: NodeId): NodeId {
    const { graph } = this;
    const offset = graph.binary(
      'multiply',
      graph.resize(address, 32),
      graph.constant(32, bytesFor(memory.width)),
    );
    return graph.read(memory.address, memory.width, offset);
  }

  /**
   * Translates nodes of a netlist into this program's graph, as they are asked for.
   * `replace` gives the translation of any node that should not be worked out from its operands.
   */
  view(nodes: Node[], placement: Placement, replace: Map<NodeId, NodeId>): (node: NodeId) => NodeId {
    const { graph } = this;
    return lazily<NodeId>(
      (id) => (replace.has(id) ? [] : nodes[id].operands),
      (id, operands) => {
        const { op, width, index, value } = nodes[id];
        const replacement = replace.get(id);
        if (replacement !== undefined) return replacement;
        if (op === 'variable') return this.variableAt(placement.variables.get(id) as Slot);
        if (op !== 'read') return graph.make(op, width, operands, index, value);
        const memory = placement.memories[index];
        const address = graph.resize(operands[0], 32);
        const spare = graph.constant(32, memory.depth);
        const checked = graph.mux(this.inRange(memory, operands[0]), address, spare);
        return this.tapped(memory, checked, this.word(memory, checked));
      },
    );
  }

  private tapped({ taps = [], width }: MemoryPlace, address: NodeId, stored: NodeId): NodeId {
    const { graph } = this;
    return taps.reduce((value, { word, bit, control }) => {
      const [hold, invert] = [0, 1].map((position) => {
        const acts = graph.and(
          graph.equals(address, word),
          graph.slice(this.variableAt(control), position, 1),
        );
        return graph.shift('shiftLeft', graph.resize(acts, width), graph.constant(32, bit));
      });
      return graph.xor(graph.and(value, graph.not(hold)), invert);
    }, stored);
  }
}

export function assign(...assignments: [target: NodeId, value: NodeId][]): Step {
  return { kind: 'assign', assignments: assignments.map(([target, value]) => ({ target, value })) };
}

export function when(condition: NodeId, ...steps: Step[]): Step {
  return { kind: 'if', condition, steps };
}

export function call(procedure: string): Step {
  return { kind: 'call', procedure };
}
