// Copies every instance into one list of cells over one numbering of bits, and remembers the scopes.
import type { ScopeInfo } from '../../../../shared/design.ts';
import { InputError, type Place } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import {
  FIRST_NET,
  isConstant,
  splitName,
  type ArrayDeclaration,
  type Assignment,
  type Bit,
  type Cell,
  type Module,
  type Modules,
  type Wire,
} from '../module.ts';

export interface FlatCell extends Cell {
  /** The path of the instance that holds it. */
  instance: string;
}

/** A declaration in its place in the hierarchy. */
export type Placed<T> = T & { scope: string; name: string };

export interface FlatDesign {
  top: Module;
  bitCount: number;
  scopes: Map<string, ScopeInfo>;
  wires: Placed<Wire>[];
  /** By `arrayKey`. */
  arrays: Map<string, Placed<ArrayDeclaration>>;
  cells: FlatCell[];
  assignments: Assignment[];
  /** Pairs of nets that are one, like the two sides of an inout port. */
  joins: Assignment[];
  initialValues: Assignment[];
}

interface Instance {
  module: Module;
  path: string;
  /** Added to each of the module's nets. */
  shift: number;
  parent?: Instance;
}

export const joinPath = (scope: string, name: string): string => (scope ? `${scope}.${name}` : name);

export const arrayKey = (instance: string, memoryId: string): string => `${instance} ${memoryId}`;

const shifted = (bits: Bit[], shift: number): Bit[] =>
  shift === 0 ? bits : bits.map((bit) => (isConstant(bit) ? bit : bit + shift));

/** Makes a scope for each block on the path. */
export function place(flat: FlatDesign, instance: string, path: string[]): { scope: string; name: string } {
  let scope = instance;
  for (let index = 0; index < path.length - 1; index++) {
    const inner = joinPath(scope, path[index]);
    if (!flat.scopes.has(inner)) flat.scopes.set(inner, { path: inner, name: path[index], parent: scope });
    scope = inner;
  }
  return { scope, name: path[path.length - 1] };
}

function addScope(flat: FlatDesign, instance: string, cell: Cell, module: string, source?: Place): string {
  const { scope, name } = place(flat, instance, cell.path ?? splitName(cell.name));
  const path = joinPath(scope, name);
  flat.scopes.set(path, { path, name, parent: scope, module, ...(source && { source }) });
  return path;
}

function checkInstance(cell: Cell, module: Module, parent: Instance): void {
  const refuse = (cause: string): never => {
    throw new InputError(
      `cannot simulate instance "${cell.name}" of "${module.name}": ${cause}`,
      cell.source,
    );
  };
  if (module.blackBox) refuse('it is a black box, with ports but no behaviour');
  if (Object.keys(cell.parameters).length > 0) refuse('its parameters were never applied; run `hierarchy`');
  for (let outer: Instance | undefined = parent; outer; outer = outer.parent) {
    if (outer.module === module) refuse('the module contains itself');
  }
}

function instantiate(flat: FlatDesign, parent: Instance, cell: Cell, module: Module): Instance {
  checkInstance(cell, module, parent);
  const path = addScope(flat, parent.path, cell, module.name, cell.source);
  const shift = flat.bitCount - FIRST_NET;
  flat.bitCount += module.bitCount - FIRST_NET;
  for (const [name, bits] of Object.entries(cell.ports)) {
    const position = /^\$(\d+)$/.exec(name);
    const port = position ? [...module.ports.values()].at(Number(position[1]) - 1) : module.ports.get(name);
    if (!port) {
      const hint = didYouMean(name, module.ports.keys());
      throw new InputError(`module "${module.name}" has no port "${name}"${hint}`, cell.source);
    }
    const outside = shifted(bits.slice(0, port.bits.length), parent.shift);
    const inside = shifted(port.bits.slice(0, bits.length), shift);
    if (port.direction === 'input') flat.assignments.push({ target: inside, value: outside });
    else if (port.direction === 'output') flat.assignments.push({ target: outside, value: inside });
    else flat.joins.push({ target: inside, value: outside });
  }
  for (const [name, { bits, defaultValue: value }] of module.ports) {
    if (value && !(name in cell.ports)) flat.assignments.push({ target: shifted(bits, shift), value });
  }
  return { module, path, shift, parent };
}

function copyDeclarations(flat: FlatDesign, { module, path, shift }: Instance): void {
  const move = ({ target, value }: Assignment): Assignment => ({
    target: shifted(target, shift),
    value: shifted(value, shift),
  });
  for (const assignment of module.assignments) flat.assignments.push(move(assignment));
  for (const join of module.joins) flat.joins.push(move(join));
  for (const initial of module.initialValues) flat.initialValues.push(move(initial));
  for (const wire of module.wires) {
    if (wire.bits.length === 0) continue;
    const { scope, name } = place(flat, path, wire.path);
    const { offset, ascending, signed, direction, source, labels, fields } = wire;
    const bits = shifted(wire.bits, shift);
    flat.wires.push({
      path: wire.path,
      scope,
      name,
      bits,
      offset,
      ascending,
      signed,
      direction,
      source,
      labels,
      fields,
    });
  }
  for (const [memoryId, array] of module.arrays) {
    const placed = place(flat, path, array.hidden ? [memoryId] : array.path);
    flat.arrays.set(arrayKey(path, memoryId), { ...array, ...placed });
  }
}

export function flatten(modules: Modules, top: Module): FlatDesign {
  const root = { path: '', name: top.name, module: top.name, ...(top.source && { source: top.source }) };
  const flat: FlatDesign = {
    top,
    bitCount: top.bitCount,
    scopes: new Map([['', root]]),
    wires: [],
    arrays: new Map(),
    cells: [],
    assignments: [],
    joins: [],
    initialValues: [],
  };
  const instances: Instance[] = [{ module: top, path: '', shift: 0 }];
  for (const instance of instances) {
    copyDeclarations(flat, instance);
    for (const cell of instance.module.cells) {
      const { type, name, path, parameters, source } = cell;
      const module = modules.get(type);
      if (module) instances.push(instantiate(flat, instance, cell, module));
      else if (type === '$scopeinfo') addScope(flat, instance.path, cell, String(parameters.MODULE), source);
      else if (!type.startsWith('$')) {
        const names = [...modules.values()].map((each) => each.name);
        throw new InputError(`unknown module "${type}"${didYouMean(type, names)}`, source);
      } else {
        const ports: Cell['ports'] = {};
        for (const port in cell.ports) ports[port] = shifted(cell.ports[port], instance.shift);
        flat.cells.push({ type, name, path, parameters, ports, source, instance: instance.path });
      }
    }
  }
  return flat;
}
