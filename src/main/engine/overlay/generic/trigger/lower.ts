// A trigger's observer logic in terms of the engine's parts. Wide values go to fields, comparators and registers
// where they have a form that those can make, and all the rest becomes gates for the logic array.
import { lazily } from '../../../compile/optimise/walk.ts';
import { constantWord, operate, select, type Word } from '../../../fabric/synthesis/operators.ts';
import { LOW, type GateId } from '../../../netlist/gates.ts';
import type { NodeId } from '../../../netlist/netlist.ts';
import type { Observer } from '../../../netlist/observer.ts';
import { designReader } from '../../trigger/lower.ts';
import type { GenericOverlay } from '../record.ts';
import { keepsCases, muxCases, nodeCases, plainCases, type Case, type Value } from './cases.ts';
import { nameOf, Parts } from './parts.ts';
import { ACTIONS, VALUE_BITS, type Field, type Operand } from './program.ts';

export interface Source {
  observer: Observer;
  isArmed: NodeId;
  /** Whether to trigger, and whether to store. */
  outputs: NodeId[];
}

/** A register of up to `mostFlags` bits is kept in flags, and up to `mostTaps` bits are tested one by one. */
export interface Strategy {
  mostFlags: number;
  mostTaps: number;
}

export interface LoweredRegister {
  operands: Operand<Field>[];
  firstAction: number;
  action: Word;
}

export interface Lowered {
  parts: Parts;
  outputs: GateId[];
  /** By leaf, its next value. Each starts at 0. */
  flags: Map<GateId, GateId>;
  /** By the observer's number. */
  registers: Map<number, LoweredRegister>;
  /** By path, the gates of the design's signals that it reads. */
  reads: Map<string, Word>;
}

/** One word, in both of its forms. */
interface Lowering {
  word: Word;
  cases: Case[];
}

/** Undefined if it takes more than two operands, or one that the engine cannot make. */
function registerOf(parts: Parts, own: Word, cases: Case[], initial: bigint): LoweredRegister | undefined {
  const { gates } = parts;
  const operands: Operand<Field>[] = [];
  const held = nameOf(parts.operandOf({ bits: own, offset: 0n }));
  const actionFor = (value: Value): number | undefined => {
    const operand = parts.operandOf(value);
    if (!operand) return undefined;
    if (nameOf(operand) === held) return ACTIONS.hold;
    if (!operand.source && operand.offset === 0n) return ACTIONS.clear;
    const known = operands.map(nameOf).indexOf(nameOf(operand));
    return [ACTIONS.first, ACTIONS.second].at(known < 0 ? operands.push(operand) - 1 : known);
  };
  const firstAction = actionFor({ bits: constantWord(own.length, initial), offset: 0n }) as number;
  let action = [LOW, LOW];
  for (const each of cases) {
    const code = actionFor(each);
    if (code === undefined) return undefined;
    action = action.map((gate, bit) => ((code >> bit) & 1 ? gates.or(gate, each.when) : gate));
  }
  return { operands, firstAction, action: action.map(parts.gathered) };
}

/** `wide` are the observer's registers that are to be the engine's. Those that cannot are left out of the result. */
function lowerWith(overlay: GenericOverlay, source: Source, mostTaps: number, wide: number[]): Lowered {
  const [{ names }, { observer }] = [overlay, source];
  const { nodes, registers } = observer;
  const parts = new Parts(mostTaps);
  const { gates, circuit, probes, gathered } = parts;
  const readDesign = designReader(overlay, circuit, probes, false);
  const reads = new Map<string, Word>();
  const paths = new Map(
    [...names.netlist.signals].map(([path, signal]) => [
      signal.kind === 'memory' ? ~signal.memory : signal.node,
      path,
    ]),
  );

  const ownLeaves = registers.map(({ stored }, register) => {
    const width = observer.width(stored);
    return Array.from({ length: width }, (_, bit) =>
      parts.add(wide.includes(register) ? { kind: 'bit', register, bit, width } : { kind: 'flag' }),
    );
  });
  /** A flag that would start at 1 is kept inverted. */
  const polarised = (word: Word, register: number): Word =>
    wide.includes(register)
      ? word
      : constantWord(word.length, registers[register].initial).map((level, bit) =>
          gates.xor(level, word[bit]),
        );
  const leaves = new Map(
    registers.map(({ stored }, register) => [stored, polarised(ownLeaves[register], register)]),
  );
  leaves.set(source.isArmed, [parts.add({ kind: 'armed' })]);

  const read = (memory: number, width: number, address: Word): Word => {
    const [{ depth }, own] = [names.netlist.memories[memory], names.memories[memory]];
    if (own.length > 0)
      return select(gates, address, depth, width, (index) =>
        own.slice(index * width, (index + 1) * width).map(readDesign),
      );
    return circuit.leaves(width);
  };
  const wordFor = (id: NodeId, operands: Lowering[]): Word => {
    const node = nodes[id];
    const { op, width, index } = node;
    const words = operands.map(({ word }) => word);
    const design = op === 'read' ? read(index, width, words[0]) : names.words.get(id)?.map(readDesign);
    if (design) {
      const path = paths.get(op === 'read' ? ~index : id) as string;
      reads.set(path, [...(reads.get(path) ?? []), ...design]);
      return width === 1 ? design.map(gathered) : design;
    }
    if (op !== 'equal' && op !== 'less' && op !== 'lessSigned')
      return leaves.get(id) ?? operate(gates, node, words);
    const [left, right] = operands.map(({ cases }) => cases);
    const holds = left.flatMap((one) =>
      right.map((other) =>
        gates.and(gates.and(one.when, other.when), parts.compare(op, one, other, words[0].length)),
      ),
    );
    return [holds.reduce((any, each) => gates.or(any, each), LOW)];
  };
  const casesFor = (id: NodeId, operands: Lowering[]): Case[] | undefined => {
    const [node, cases] = [nodes[id], operands.map((each) => each.cases)];
    if (!keepsCases(node)) return undefined;
    if (node.op === 'mux') return muxCases(gates, operands[0].word[0], cases[1], cases[2]);
    return nodeCases(
      gates,
      node,
      cases,
      operands.map(({ word }) => word.length),
    );
  };
  const lower = lazily<Lowering>(
    (id) => nodes[id].operands,
    (id, operands) => {
      const word = wordFor(id, operands);
      return { word, cases: casesFor(id, operands) ?? plainCases(gates, word) };
    },
  );

  const lowered: Lowered = { parts, reads, outputs: [], flags: new Map(), registers: new Map() };
  lowered.outputs = source.outputs.map((id) => gathered(lower(id).word[0]));
  registers.forEach(({ next, initial }, number) => {
    const [{ word, cases }, own] = [lower(next), ownLeaves[number]];
    if (!wide.includes(number))
      return polarised(word, number).forEach((gate, bit) => lowered.flags.set(own[bit], gathered(gate)));
    const register = registerOf(parts, own, cases, initial);
    if (register) lowered.registers.set(number, register);
  });
  return lowered;
}

export function lowerToParts(
  overlay: GenericOverlay,
  source: Source,
  { mostFlags, mostTaps }: Strategy,
): Lowered {
  const { observer } = source;
  const widths = observer.registers.map(({ stored }) => observer.width(stored));
  let wide = [...widths.keys()].filter(
    (register) => widths[register] > mostFlags && widths[register] <= VALUE_BITS,
  );
  for (;;) {
    const lowered = lowerWith(overlay, source, mostTaps, wide);
    if (lowered.registers.size === wide.length) return lowered;
    wide = [...lowered.registers.keys()];
  }
}
