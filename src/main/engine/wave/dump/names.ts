// A file's declarations as a netlist with no logic, so that names, globs and expressions work as in a design.
import type { SignalInfo } from '../../../../shared/design.ts';
import { rangeText, rangeWidth } from '../../netlist/names.ts';
import type { Netlist, Signal } from '../../netlist/netlist.ts';
import { declaredKind } from '../values.ts';
import type { Definitions, DumpScope, DumpVariable } from '../vcd/definitions.ts';

const NO_OPERANDS: number[] = [];

function typeOf({ kind }: DumpVariable): SignalInfo['type'] {
  const declared = declaredKind(kind);
  return declared !== 'bits' ? declared : kind === 'event' ? kind : undefined;
}

/** The nth signal has the nth node, whose index is the file's number for it. */
export function namesOf({ root }: Definitions): Netlist {
  const netlist: Netlist = {
    top: '',
    nodes: [],
    registers: [],
    memories: [],
    inputs: [],
    effects: [],
    scopes: [],
    signals: new Map(),
  };

  const declare = (scope: DumpScope, variable: DumpVariable, isShared: boolean): void => {
    const type = typeOf(variable);
    const width = type === 'real' ? 64 : type ? 1 : Math.max(1, variable.width);
    const declared =
      !type && variable.range && rangeWidth(variable.range) === width ? variable.range : undefined;
    // The pieces of a vector that was dumped bit by bit differ only in their indices.
    const name = variable.name + (isShared && variable.range ? rangeText(variable.range) : '');
    const path = scope.path === '' ? name : `${scope.path}.${name}`;
    if (netlist.signals.has(path)) return;
    const node =
      netlist.nodes.push({
        op: 'variable',
        width,
        operands: NO_OPERANDS,
        index: variable.signal,
        value: 0n,
      }) - 1;
    const signed = /^(integer|int|shortint|longint|byte)$/.test(variable.kind);
    const range = declared ?? { left: width - 1, right: 0 };
    const signal: Signal = {
      path,
      scope: scope.path,
      name,
      width,
      range,
      signed,
      kind: variable.kind === 'reg' ? 'register' : 'wire',
      node,
    };
    if (type) signal.type = type;
    if (variable.direction) signal.direction = variable.direction;
    netlist.signals.set(path, signal);
  };

  // The list grows as it is walked, so parents come before their children.
  const scopes: { scope: DumpScope; parent?: string }[] = [{ scope: root }];
  const listed = new Set<string>();
  for (const { scope, parent } of scopes) {
    if (!listed.has(scope.path)) netlist.scopes.push({ path: scope.path, name: scope.name, parent });
    listed.add(scope.path);
    const ranges = new Map<string, string | null>();
    for (const { name, range } of scope.variables) {
      const text = range ? rangeText(range) : '';
      ranges.set(name, ranges.has(name) && ranges.get(name) !== text ? null : text);
    }
    for (const variable of scope.variables) declare(scope, variable, ranges.get(variable.name) === null);
    for (const child of scope.scopes.values()) scopes.push({ scope: child, parent: scope.path });
  }
  return netlist;
}
