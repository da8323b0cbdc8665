// Gates whose leaves are the results of the engine's parts. Those are only asked for here: what is not read costs nothing.
import { ones } from '../../../../../shared/literal.ts';
import { lazily } from '../../../compile/optimise/walk.ts';
import { copyGate, GateCircuit } from '../../../fabric/synthesis/circuit.ts';
import { constantWord, operate, type Word } from '../../../fabric/synthesis/operators.ts';
import { HIGH, LOW, type GateId } from '../../../netlist/gates.ts';
import type { CompareOp } from '../../../netlist/netlist.ts';
import { isConstant, keyOf, onesOf, plus, variablesOf, widened, type Value } from './cases.ts';
import { VALUE_BITS, type Field, type Operand, type Pattern } from './program.ts';

/** Registers are numbered as the observer's. A pattern without one is of the probes. */
export type Part =
  | { kind: 'armed' | 'flag' }
  | { kind: 'bit'; register: number; bit: number; width: number }
  | { kind: 'pattern'; register?: number; pattern: Pattern }
  | { kind: 'equal' | 'less'; sides: [Operand<Field>, Operand<Field>] };

export const nameOf = (part: unknown): string =>
  JSON.stringify(part, (_, value: unknown) =>
    value instanceof Map ? [...value].sort() : typeof value === 'bigint' ? String(value) : value,
  );

export class Parts {
  readonly circuit = new GateCircuit();
  readonly gates = this.circuit.gates;
  /** By leaf. One of the design's that is not probed is in neither. */
  readonly probes = new Map<GateId, number>();
  readonly parts = new Map<GateId, Part>();

  private readonly leaves = new Map<string, GateId>();
  private readonly mostTaps: number;

  /** The same function, with patterns in place of the bits that its conjunctions test together. */
  readonly gathered = lazily<GateId>(
    (gate) =>
      this.conjunctsOf(gate)?.flatMap(([each]) => (this.isLeaf(each) ? [] : each)) ?? this.operandsOf(gate),
    (gate, operands): GateId => {
      const [{ op }, conjuncts] = [this.gates.list[gate], this.conjunctsOf(gate)];
      if (op === 'constant') return gate;
      if (op === 'leaf') return this.conjunction([[gate, true]]);
      if (!conjuncts) return copyGate(this.gates, op, operands);
      const all = this.conjunction(
        conjuncts.map(([each, value]) => [this.isLeaf(each) ? each : this.gathered(each), value]),
      );
      return op === 'or' ? this.gates.not(all) : all;
    },
  );

  /** Up to `mostTaps` bits are tested one by one. */
  constructor(mostTaps: number) {
    this.mostTaps = mostTaps;
  }

  add(part: Part): GateId {
    const [leaf] = this.circuit.leaves(1);
    this.parts.set(leaf, part);
    return leaf;
  }

  compare(op: CompareOp, left: Value, right: Value, width: number): GateId {
    if (keyOf(left) === keyOf(right)) return op === 'equal' ? HIGH : LOW;
    if (op === 'equal' && isConstant(left) && !isConstant(right)) return this.compare(op, right, left, width);
    const inGates = (one: Value, other: Value): GateId => {
      const words = [one, other].map((value) => widened(this.sum(value), width));
      return operate(this.gates, { op, width: 1, operands: [], index: 0, value: 0n }, words)[0];
    };
    if (op === 'equal' && isConstant(right)) {
      const [wanted, all] = [onesOf(right.bits), ones(left.bits.length)];
      const before = { bits: constantWord(width, (wanted - left.offset) & all), offset: 0n };
      return wanted > all ? LOW : this.gathered(inGates({ ...left, offset: 0n }, before));
    }
    // Adding half of the range turns signed order into unsigned.
    const [one, other] = [left, right].map((value) => {
      const biased = op === 'lessSigned' ? plus(value, 1n << BigInt(width - 1), width) : value;
      return biased && this.operandOf(biased);
    });
    if (!one || !other || variablesOf([...left.bits, ...right.bits]).size <= this.mostTaps)
      return inGates(left, right);
    return this.shared({ kind: op === 'equal' ? op : 'less', sides: [one, other] });
  }

  /** Undefined unless its bits are those of one field or of one register, each in its place. */
  operandOf({ bits, offset: added }: Value): Operand<Field> | undefined {
    const width =
      added === 0n ? bits.reduce((top, gate, bit) => (gate === LOW ? top : bit + 1), 0) : bits.length;
    if (width > VALUE_BITS) return undefined;
    const offset = (added + onesOf(bits)) & ones(bits.length);
    const mask = ones(added === 0n ? VALUE_BITS : width);
    const places = [...bits.keys()].filter((bit) => bits[bit] > HIGH);
    if (places.length === 0) return { offset, mask };
    const own = onesOf(bits.map((gate) => Number(gate > HIGH)));

    const base = (this.probes.get(bits[places[0]]) ?? NaN) - places[0];
    if (places.every((bit) => this.probes.get(bits[bit]) === base + bit))
      return { source: { field: { base, mask: own } }, offset, mask };

    const first = this.parts.get(bits[places[0]]);
    const isInPlace = (bit: number): boolean =>
      nameOf(this.parts.get(bits[bit])) === nameOf({ ...first, bit });
    if (first?.kind !== 'bit' || !places.every(isInPlace)) return undefined;
    // A register is masked only after the sum.
    const source = { register: first.register };
    if (offset === 0n) return { source, offset, mask: own };
    const isWhole = (ones(first.width) & mask & ~own) === 0n;
    return isWhole ? { source, offset, mask } : undefined;
  }

  private sum({ bits, offset }: Value): Word {
    const node = { op: 'add', width: bits.length, operands: [], index: 0, value: 0n } as const;
    return offset === 0n ? bits : operate(this.gates, node, [bits, constantWord(bits.length, offset)]);
  }

  private shared(part: Part): GateId {
    const leaf = this.leaves.get(nameOf(part)) ?? this.add(part);
    this.leaves.set(nameOf(part), leaf);
    return leaf;
  }

  private isLeaf(gate: GateId): boolean {
    return this.gates.list[gate].op === 'leaf';
  }

  private operandsOf(gate: GateId): readonly GateId[] {
    return gate <= HIGH || this.isLeaf(gate) ? [] : this.gates.list[gate].operands;
  }

  /** What must hold for an `and` to be 1, or for an `or` to be 0. */
  private conjunctsOf(root: GateId): [GateId, boolean][] | undefined {
    const { list } = this.gates;
    if (list[root].op !== 'and' && list[root].op !== 'or') return undefined;
    const conjuncts: [GateId, boolean][] = [];
    // Twice the gate, plus its value.
    const literals = new Set([2 * root + Number(list[root].op === 'and')]);
    for (const literal of literals) {
      const [gate, value] = [literal >> 1, literal & 1];
      const { op, operands } = list[gate];
      if (op === 'not') literals.add(2 * operands[0] + 1 - value);
      else if (op === (value ? 'and' : 'or'))
        operands.forEach((operand) => literals.add(2 * operand + value));
      else conjuncts.push([gate, value === 1]);
    }
    return conjuncts;
  }

  private conjunction(conjuncts: [GateId, boolean][]): GateId {
    const { gates } = this;
    const isTapped =
      conjuncts.filter(([gate]) => this.probes.get(gate) !== undefined).length <= this.mostTaps;
    const patterns = new Map<number | undefined, Pattern>();
    let all = HIGH;
    for (const [gate, value] of conjuncts) {
      const part = this.parts.get(gate);
      const [register, bit] =
        part?.kind === 'bit'
          ? [part.register, part.bit]
          : [undefined, isTapped ? undefined : this.probes.get(gate)];
      if (bit === undefined) all = gates.and(all, value ? gate : gates.not(gate));
      else if (patterns.get(register)?.get(bit) === !value) return LOW;
      else patterns.set(register, (patterns.get(register) ?? new Map<number, boolean>()).set(bit, value));
    }
    for (const [register, pattern] of patterns)
      all = gates.and(all, this.shared({ kind: 'pattern', register, pattern }));
    return all;
  }
}
