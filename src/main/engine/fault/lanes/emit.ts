// Gates as WebAssembly SIMD: each is one instruction on a vector of 128 lanes.
import { Bytes } from '../../compile/wasm/bytes.ts';
import { encodeFunctions } from '../../compile/wasm/module.ts';
import { CONTROL, NUMERIC, TYPE, VECTOR } from '../../compile/wasm/opcodes.ts';
import { HIGH, type GateId, type Gates } from '../../netlist/gates.ts';
import { VECTOR_BYTES, type LaneStore } from './store.ts';

/** V8 takes more than proportionally longer to optimise a larger function. */
const LARGEST_FUNCTION = 1500;

/** A leaf's number is that of the vector that it loads. */
export type Store = [vector: number, gate: GateId];

/** Operands first, and each gate close to its first user. */
function inOrder({ list }: Gates, roots: GateId[]): GateId[] {
  const done = new Set<GateId>();
  const stack = [...roots].reverse();
  while (stack.length > 0) {
    const gate = stack[stack.length - 1];
    const { op, operands } = list[gate];
    const waiting =
      op === 'leaf' || op === 'constant' ? [] : operands.filter((operand) => !done.has(operand));
    if (waiting.length > 0) stack.push(...waiting);
    else done.add(stack.pop() as GateId);
  }
  return [...done];
}

export class Emitter {
  private readonly gates: Gates;
  private readonly store: LaneStore;
  private readonly bodies: Uint8Array[] = [];
  /** Vectors for values that pass from one function to a later one of the same block. */
  private readonly spare: number[] = [];
  private functions: (() => void)[] = [];

  constructor(gates: Gates, store: LaneStore) {
    this.gates = gates;
    this.store = store;
  }

  /** Works out all the gates, and then stores them. What it returns can be called after `link`. */
  block(stores: Store[]): () => void {
    const { list } = this.gates;
    const targets = new Set(stores.map(([vector]) => vector));
    // Any other leaf, and a constant, can be made again wherever it is needed.
    const isCheap = (gate: GateId): boolean =>
      list[gate].op === 'constant' || (list[gate].op === 'leaf' && !targets.has(list[gate].operands[0]));
    const order = inOrder(
      this.gates,
      stores.map(([, gate]) => gate),
    ).filter((gate) => !isCheap(gate));
    const steps = [
      ...order.map((gate) => ({ gate, vector: -1 })),
      ...stores.map(([vector, gate]) => ({ gate, vector })),
    ];
    const inputsOf = ({ gate, vector }: (typeof steps)[number]): readonly GateId[] =>
      vector >= 0 ? [gate] : list[gate].op === 'leaf' ? [] : list[gate].operands;
    const partOf = (position: number): number => Math.floor(position / LARGEST_FUNCTION);
    const lastPart = new Map<GateId, number>();
    steps.forEach((step, position) =>
      inputsOf(step).forEach((input) => lastPart.set(input, partOf(position))),
    );

    const spilled = new Map<GateId, number>();
    const first = this.bodies.length;
    for (let start = 0; start < steps.length; start += LARGEST_FUNCTION) {
      const code = new Bytes();
      const locals = new Map<GateId, number>();
      const instruction = (opcode: number): Bytes => code.byte(VECTOR.prefix).unsigned(opcode);
      const zero = (): Bytes => code.byte(NUMERIC.constant[0]).byte(0);
      const access = (opcode: number, vector: number): Bytes =>
        instruction(opcode)
          .byte(Math.log2(VECTOR_BYTES))
          .unsigned(vector * VECTOR_BYTES);
      const load = (vector: number): void => {
        zero();
        access(VECTOR.load, vector);
      };
      const push = (gate: GateId): void => {
        if (locals.has(gate)) code.byte(CONTROL.getLocal).unsigned(locals.get(gate) as number);
        else if (gate <= HIGH) instruction(VECTOR.constant).raw(new Uint8Array(VECTOR_BYTES).fill(-gate));
        else load(spilled.get(gate) ?? list[gate].operands[0]);
      };
      const save = (vector: number, gate: GateId): void => {
        zero();
        push(gate);
        access(VECTOR.store, vector);
      };
      for (const { gate, vector } of steps.slice(start, start + LARGEST_FUNCTION)) {
        if (vector >= 0) {
          save(vector, gate);
          continue;
        }
        const { op, operands } = list[gate];
        if (op === 'leaf') load(operands[0]);
        else {
          // A select takes its condition last.
          for (const operand of op === 'mux' ? [operands[1], operands[2], operands[0]] : operands)
            push(operand);
          instruction(VECTOR[op as 'not']);
        }
        code.byte(CONTROL.setLocal).unsigned(locals.size);
        locals.set(gate, locals.size);
        if ((lastPart.get(gate) ?? 0) > partOf(start)) {
          spilled.set(gate, (this.spare[spilled.size] ??= this.store.allocate(1)));
          save(spilled.get(gate) as number, gate);
        }
      }
      const declared = new Bytes().unsigned(1).unsigned(locals.size).byte(TYPE.v128);
      this.bodies.push(declared.raw(code.finish()).byte(CONTROL.end).finish());
    }
    const end = this.bodies.length;
    return () => {
      for (let part = first; part < end; part++) this.functions[part]();
    };
  }

  link(): void {
    this.store.seal();
    const module = new WebAssembly.Module(encodeFunctions(this.bodies));
    const { exports } = new WebAssembly.Instance(module, { host: { memory: this.store.memory } });
    this.functions = this.bodies.map((_, part) => exports[part] as () => void);
  }
}
