// Runs the steps of an ordinary program in 128 lanes. Where lanes would branch apart, a mask says which take part.
import { Allocator } from '../../compile/layout.ts';
import { lazily } from '../../compile/optimise/walk.ts';
import { Program, type MemoryPlace, type Step } from '../../compile/program.ts';
import { blast, Gates, type GateId } from '../../netlist/gates.ts';
import type { NodeId } from '../../netlist/netlist.ts';
import { Emitter, type Store } from './emit.ts';
import { LaneStore } from './store.ts';

/** Beyond these, one fault at a time does better. */
const MOST_GATES = 3_000_000;
const MOST_BYTES = 256 * 2 ** 20;

export class TooLarge extends Error {}

/** Its reads are addressed by word, as lanes have no bytes. */
export class LaneProgram extends Program {
  readonly memories = new Map<number, MemoryPlace>();

  constructor() {
    super(new Allocator(0));
  }

  override word(memory: MemoryPlace, address: NodeId): NodeId {
    this.memories.set(memory.address, memory);
    return this.graph.read(
      memory.address,
      memory.width,
      this.graph.resize(address, Math.ceil(Math.log2(memory.depth + 1))),
    );
  }
}

type Action = () => void;

const inTurn =
  (actions: Action[]): Action =>
  () => {
    for (const action of actions) action();
  };

export class Translator {
  readonly store = new LaneStore();
  /** A mask of every lane. */
  readonly everyLane = this.store.allocate(1);
  private readonly program: LaneProgram;
  private readonly gates = new Gates((count) => {
    if (count > MOST_GATES) throw new TooLarge();
  });
  private readonly emitter = new Emitter(this.gates, this.store);
  private readonly procedures = new Map<string, { mask: number; action: Action }>();
  /** For each `read` node, the vectors that its word is fetched to. */
  private readonly fetched = new Map<NodeId, number>();
  private readonly bitsOf: (node: NodeId) => GateId[];

  constructor(program: LaneProgram) {
    const { nodes } = program.graph;
    const { gates, store } = this;
    this.program = program;
    this.bitsOf = lazily<GateId[]>(
      (id) => nodes[id].operands,
      (id, operands) => {
        const { op, width, index } = nodes[id];
        if (op !== 'variable' && op !== 'read') return blast(gates, nodes[id], operands);
        const first = op === 'read' ? store.allocate(width) : store.placeOf({ address: index, width });
        if (op === 'read') this.fetched.set(id, first);
        return Array.from({ length: width }, (_, bit) => gates.leaf(first + bit));
      },
    );
  }

  /** What this and `compute` return can be called after `link`. */
  steps(steps: Step[], mask = this.everyLane): Action {
    return inTurn(steps.map((step) => this.step(step, mask)));
  }

  /** The bits of the nodes are left side by side, from the vector `first` on. */
  compute(roots: NodeId[]): { first: number; action: Action } {
    const bits = roots.flatMap(this.bitsOf);
    const first = this.store.allocate(bits.length);
    return {
      first,
      action: this.block(
        roots,
        bits.map((gate, bit) => [first + bit, gate]),
      ),
    };
  }

  link(): void {
    if (this.store.bytes > MOST_BYTES) throw new TooLarge();
    this.emitter.link();
  }

  /** Fetches the words that the roots read, inner addresses first, and then does the stores. */
  private block(roots: NodeId[], stores: Store[]): Action {
    const { nodes } = this.program.graph;
    const cone = new Set(roots);
    for (const node of cone) for (const operand of nodes[node].operands) cone.add(operand);
    const reads = [...cone].filter((node) => nodes[node].op === 'read').sort((one, other) => one - other);
    return inTurn([
      ...reads.map((read) => this.access(read, this.fetched.get(read) as number)),
      this.emitter.block(stores),
    ]);
  }

  /** Whatever the address reads must have been fetched. */
  private access(word: NodeId, data: number, mask?: number): Action {
    const { store } = this;
    const { index, operands } = this.program.graph.nodes[word];
    const memory = this.program.memories.get(index) as MemoryPlace;
    const bits = this.bitsOf(operands[0]);
    const [base, address] = [store.placeOf(memory), store.allocate(bits.length)];
    const locate = this.emitter.block(bits.map((gate, bit) => [address + bit, gate]));
    return () => {
      locate();
      store.access(memory, base, address, bits.length, data, mask);
    };
  }

  private narrowed(mask: number, condition: NodeId, result: number): Action {
    const { gates } = this;
    return this.block([condition], [[result, gates.and(gates.leaf(mask), this.bitsOf(condition)[0])]]);
  }

  private step(step: Step, mask: number): Action {
    const { gates, store } = this;
    switch (step.kind) {
      case 'assign': {
        const stores = step.assignments.flatMap(({ target, value }) => {
          const [old, bits] = [target, value].map(this.bitsOf);
          return old.flatMap((leaf, bit): Store[] =>
            bits[bit] === leaf
              ? []
              : [[gates.list[leaf].operands[0], gates.mux(gates.leaf(mask), bits[bit], leaf)]],
          );
        });
        return this.block(
          step.assignments.map(({ value }) => value),
          stores,
        );
      }
      case 'write': {
        const { first, action } = this.compute([step.value, this.program.graph.nodes[step.word].operands[0]]);
        return inTurn([action, this.access(step.word, first, mask)]);
      }
      case 'if': {
        const inner = store.allocate(1);
        const [test, body] = [this.narrowed(mask, step.condition, inner), this.steps(step.steps, inner)];
        return () => {
          test();
          if (store.any(inner)) body();
        };
      }
      case 'repeat': {
        const inner = store.allocate(1);
        const [body, test] = [this.steps(step.steps, inner), this.narrowed(inner, step.condition, inner)];
        return () => {
          for (store.copy(inner, mask); store.any(inner); test()) body();
        };
      }
      case 'call': {
        const { mask: inner, action } = this.procedure(step.procedure);
        return () => {
          store.copy(inner, mask);
          action();
        };
      }
      case 'notify':
        return () => undefined;
    }
  }

  private procedure(name: string): { mask: number; action: Action } {
    let procedure = this.procedures.get(name);
    if (!procedure) {
      const mask = this.store.allocate(1);
      this.procedures.set(
        name,
        (procedure = { mask, action: this.steps(this.program.procedures.get(name) ?? [], mask) }),
      );
    }
    return procedure;
  }
}
