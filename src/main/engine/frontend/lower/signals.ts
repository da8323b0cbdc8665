// The names of a flat design, as signals.
import type { Range } from '../../../../shared/design.ts';
import type { MemorySignal, Signal } from '../../netlist/netlist.ts';
import type { ArrayDeclaration, Bit, Declaration, Wire } from '../module.ts';
import type { Draft } from './draft.ts';
import { joinPath, type Placed } from './flatten.ts';

export function declaredRange({ offset, ascending }: Declaration, width: number): Range {
  const highest = offset + width - 1;
  return ascending ? { left: offset, right: highest } : { left: highest, right: offset };
}

/** `origins` are the wire's bits, traced to their drivers. */
export function wireSignal(draft: Draft, wire: Placed<Wire>, origins: Bit[], kind: Signal['kind']): Signal {
  const { scope, name, signed, direction, source, labels, fields } = wire;
  const width = origins.length;
  const path = joinPath(scope, name);
  const range = declaredRange(wire, width);
  const signal: Signal = { path, scope, name, width, range, signed, kind, node: draft.word(origins) };
  if (direction) signal.direction = direction;
  if (source) signal.source = source;
  if (labels) signal.labels = labels;
  if (fields) signal.fields = fields;
  return signal;
}

export function memorySignal(array: Placed<ArrayDeclaration>, memory: number): MemorySignal {
  const { scope, name, width, first, count, source, labels, fields } = array;
  return {
    path: joinPath(scope, name),
    scope,
    name,
    width,
    range: declaredRange(array, width),
    signed: array.signed,
    kind: 'memory',
    words: { first, count },
    memory,
    ...(source && { source }),
    ...(labels && { labels }),
    ...(fields && { fields }),
  };
}
