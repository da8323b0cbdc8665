// A word of a trigger as a choice among sums of some bits and a constant, since those are what the engine can make.
import { ones } from '../../../../../shared/literal.ts';
import { constantWord, operate, type Word } from '../../../fabric/synthesis/operators.ts';
import { HIGH, LOW, type GateId, type Gates } from '../../../netlist/gates.ts';
import type { Node } from '../../../netlist/netlist.ts';

/** The sum wraps round at the width of `bits`, and any bits above that are 0. A constant has no offset. */
export interface Value {
  bits: Word;
  offset: bigint;
}

/** One of a word's cases holds at any time. */
export interface Case extends Value {
  when: GateId;
}

const MOST_CASES = 12;

export const variablesOf = (bits: Word): Set<GateId> => new Set(bits.filter((gate) => gate > HIGH));
export const isConstant = ({ bits }: Value): boolean => bits.every((gate) => gate <= HIGH);
export const keyOf = ({ bits, offset }: Value): string => `${bits.join()}+${offset}`;

/** The bits that are always 1. */
export const onesOf = (bits: Word): bigint =>
  bits.reduceRight((value, gate) => 2n * value + BigInt(gate === HIGH), 0n);

export const widened = (bits: Word, width: number): Word =>
  Array.from({ length: width }, (_, bit) => bits[bit] ?? LOW);

/** Undefined if it has wrapped round at a smaller width already. */
export function plus(value: Value, step: bigint, width: number): Value | undefined {
  if (value.offset !== 0n && value.bits.length < width) return undefined;
  const offset = (value.offset + step) & ones(width);
  return isConstant(value)
    ? { bits: constantWord(width, onesOf(value.bits) + offset), offset: 0n }
    : { bits: widened(value.bits, width), offset };
}

/** A word that hangs on one bit is one of two constants. */
export function plainCases(gates: Gates, bits: Word): Case[] {
  const variables = [...variablesOf(bits)];
  if (variables.length !== 1) return [{ when: HIGH, bits, offset: 0n }];
  return [gates.not(variables[0]), variables[0]].map((when, level) => ({
    when,
    bits: bits.map((gate) => (gate > HIGH ? level : gate)),
    offset: 0n,
  }));
}

function outcomes(gates: Gates, node: Node, operands: Value[], widths: number[]): Case[] | undefined {
  const { op, width, index } = node;
  const [left, right] = operands;
  const always = (value?: Value): Case[] | undefined => value && [{ ...value, when: HIGH }];
  if (op === 'add' || op === 'subtract') {
    if (isConstant(right)) return always(plus(left, (op === 'add' ? 1n : -1n) * onesOf(right.bits), width));
    return op === 'add' && isConstant(left) ? always(plus(right, onesOf(left.bits), width)) : undefined;
  }
  if (operands.some(({ offset }) => offset !== 0n)) {
    if (op === 'slice' && index === 0)
      return always(
        plus({ bits: left.bits.slice(0, width), offset: 0n }, left.offset, Math.min(width, left.bits.length)),
      );
    const isPadded = operands.slice(1).every(({ bits }) => bits.every((gate) => gate === LOW));
    return op === 'concat' && isPadded ? always(left) : undefined;
  }
  const words = operands.map(({ bits }, position) => widened(bits, widths[position]));
  if (op !== 'signExtend') return plainCases(gates, operate(gates, node, words));
  return plainCases(gates, words[0].slice(-1)).map(({ when, bits: [sign] }) => ({
    when,
    bits: operate(gates, node, [[...words[0].slice(0, -1), sign]]),
    offset: 0n,
  }));
}

/** Whether a node's cases can follow from those of its operands. */
export const keepsCases = ({ op, width }: Node): boolean =>
  width > 1 && /^(mux|add|subtract|slice|concat|and|or|signExtend)$/.test(op);

function merged(gates: Gates, cases: Case[]): Case[] | undefined {
  const byValue = new Map<string, Case>();
  for (const each of cases.filter(({ when }) => when !== LOW))
    byValue.set(keyOf(each), { ...each, when: gates.or(each.when, byValue.get(keyOf(each))?.when ?? LOW) });
  return byValue.size > MOST_CASES ? undefined : [...byValue.values()];
}

export function muxCases(
  gates: Gates,
  condition: GateId,
  whenTrue: Case[],
  whenFalse: Case[],
): Case[] | undefined {
  const under = (guard: GateId, cases: Case[]): Case[] =>
    cases.map((each) => ({ ...each, when: gates.and(guard, each.when) }));
  return merged(gates, [...under(condition, whenTrue), ...under(gates.not(condition), whenFalse)]);
}

/** Of any other node that `keepsCases`. Undefined if they are too many, or are not such sums. */
export function nodeCases(
  gates: Gates,
  node: Node,
  operands: Case[][],
  widths: number[],
): Case[] | undefined {
  if (operands.reduce((count, { length }) => count * length, 1) > MOST_CASES) return undefined;
  const choices = operands.reduce<Case[][]>(
    (lists, cases) => lists.flatMap((list) => cases.map((each) => [...list, each])),
    [[]],
  );
  const cases: Case[] = [];
  for (const choice of choices) {
    const results = outcomes(gates, node, choice, widths);
    if (!results) return undefined;
    for (const result of results)
      cases.push({ ...result, when: choice.reduce((all, { when }) => gates.and(all, when), result.when) });
  }
  return merged(gates, cases);
}
