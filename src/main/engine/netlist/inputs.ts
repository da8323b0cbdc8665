// Finding the top module's inputs by name.
import { InputError } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { bitOffset, rangeWidth } from './names.ts';
import type { Netlist } from './netlist.ts';

export interface InputBit {
  /** An index into `Netlist.inputs`. */
  input: number;
  /** Counts from the least significant. */
  bit: number;
}

/** Returns an index into `Netlist.inputs`. `role` says in an error what the name was given as. */
export function findInput({ inputs, top }: Netlist, name: string, role = 'signal'): number {
  const input = inputs.findIndex((each) => each.name === name);
  if (input >= 0) return input;
  const names = inputs.map((each) => each.name);
  const hint = didYouMean(name, names) || `; its inputs are ${names.slice(0, 12).join(', ') || 'none'}`;
  throw new InputError(`the ${role} "${name}" is not an input of ${top}${hint}`);
}

/** A one-bit input, or one bit of a wider one, as in `clocks[1]`. */
export function findInputBit(netlist: Netlist, name: string, role: string): InputBit {
  const indexed = netlist.inputs.some((each) => each.name === name) ? null : /^(.+)\[(-?\d+)\]$/.exec(name);
  const input = findInput(netlist, indexed?.[1] ?? name, role);
  const { range } = netlist.inputs[input];
  const width = rangeWidth(range);
  const bit = indexed ? bitOffset(range, Number(indexed[2])) : 0;
  if (indexed ? bit < 0 || bit >= width : width > 1) {
    throw new InputError(`the ${role} "${name}" must be one bit, from [${range.left}:${range.right}]`);
  }
  return { input, bit };
}

export function bitName({ inputs }: Netlist, { input, bit }: InputBit): string {
  const { name, range } = inputs[input];
  if (rangeWidth(range) === 1) return name;
  return `${name}[${range.left > range.right ? range.right + bit : range.right - bit}]`;
}
