// Checks the values that a user or a testbench gives to inputs.
import { InputError } from '../../../shared/problem.ts';
import { findInput } from '../netlist/inputs.ts';
import type { CompiledDesign } from '../sim/program/design.ts';
import { cellNumber } from './csv.ts';
import type { InputChange } from './input-log.ts';
import type { Value } from './testbench/api.ts';

/** `target` says in an error what the value is for. */
export function unsignedValue(given: Value, width: number, target: string): bigint {
  const isWhole = typeof given === 'bigint' || typeof given === 'boolean' || Number.isInteger(given);
  if (!isWhole && typeof given !== 'string')
    throw new InputError(`${given} is not a whole number, for the ${target}`);
  const value = typeof given === 'string' ? cellNumber(given.trim()) : BigInt(given);
  if (typeof value === 'string') throw new InputError(`${target}: ${value}`);
  const unsigned = BigInt.asUintN(width, value);
  if (value === unsigned || value === BigInt.asIntN(width, value)) return unsigned;
  throw new InputError(`${value} does not fit the ${width}-bit ${target}`);
}

export function inputChanges(
  { netlist, clocks, code }: CompiledDesign,
  values: Record<string, Value>,
): InputChange[] {
  return Object.entries(values).map(([name, given]) => {
    const input = findInput(netlist, name);
    const { width } = code.inputs[input];
    if (width === 1 && clocks.some(({ pin }) => pin?.input === input))
      throw new InputError(`"${name}" is a clock, so it cannot be set`);
    return { input, width, value: unsignedValue(given, width, `input "${name}"`) };
  });
}
