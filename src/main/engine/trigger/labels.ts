// Enum members and state names from the source, as constants in an expression.
import { InputError } from '../../../shared/problem.ts';
import { didYouMean } from '../../../shared/suggest.ts';
import { placeOf, type ExpressionOf } from '../../../shared/trigger/syntax.ts';
import type { Builder } from '../netlist/builder.ts';
import { findSignal } from '../netlist/names.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { settled, type Operand } from './operand.ts';

export function labelValue(labels: Record<string, string> | undefined, name: string): bigint | undefined {
  const found = Object.entries(labels ?? {}).find(([, label]) => label === name);
  return found && BigInt(found[0]);
}

/** A signal of that name comes first, then a label of what it is compared with, then one from anywhere. */
export function labelled(
  netlist: Netlist,
  builder: Builder,
  { name, span }: ExpressionOf<'name'>,
  beside?: Operand,
  ownNames: string[] = [],
): Operand | undefined {
  if (findSignal(netlist, name)) return undefined;
  const meaningsIn = (
    owners: Iterable<Pick<Operand, 'labels' | 'width' | 'signed'>>,
  ): Map<bigint, Operand> => {
    const meanings = new Map<bigint, Operand>();
    for (const { labels, width, signed } of owners) {
      const value = labels && labelValue(labels, name);
      if (value !== undefined) meanings.set(value, settled(builder, builder.constant(width, value), signed));
    }
    return meanings;
  };
  const near = meaningsIn(beside ? [beside] : []);
  const meanings = near.size > 0 ? near : meaningsIn(netlist.signals.values());
  if (meanings.size > 1) {
    const cause = `"${name}" has several values in this design; compare it directly with a signal of its type`;
    throw new InputError(cause, placeOf(span));
  }
  const hint = meanings.size === 0 && didYouMean(name, [...Object.values(beside?.labels ?? {}), ...ownNames]);
  if (hint) throw new InputError(`unknown name "${name}"${hint}`, placeOf(span));
  return [...meanings.values()].at(0);
}
