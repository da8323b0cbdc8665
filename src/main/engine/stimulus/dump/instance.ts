// Finds the design's instance among a dump's scopes, and the variables that hold its ports.
import { InputError } from '../../../../shared/problem.ts';
import { bitOffset, rangeWidth } from '../../netlist/names.ts';
import type { Netlist, Signal } from '../../netlist/netlist.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import type { DumpScope, DumpVariable } from '../../wave/vcd/definitions.ts';

/** Some bits of a port. Bit `b` of the dump's signal is bit `offset + b * stride` of the port. */
export interface Piece {
  signal: number;
  width: number;
  offset: number;
  stride: 1 | -1;
}

export interface Instance {
  path: string;
  /** Only the ports that the dump has. */
  ports: { port: Signal; pieces: Piece[] }[];
}

const LISTED = 6;

export function portsOf({ signals }: Netlist): Signal[] {
  return [...signals.values()].filter(
    (signal): signal is Signal => signal.kind !== 'memory' && signal.scope === '' && !!signal.direction,
  );
}

export function listNames(names: string[]): string {
  const more = names.length > LISTED ? ` and ${names.length - LISTED} more` : '';
  return names.slice(0, LISTED).join(', ') + more;
}

/** VHDL simulators change the case of names, and a gate-level port may itself be called `data[3]`. */
function variableFinder({ variables }: DumpScope): (name: string) => DumpVariable[] {
  const [exact, folded] = [0, 1].map(() => new Map<string, DumpVariable[]>());
  const add = (name: string, variable: DumpVariable): void => {
    for (const [map, key] of [[exact, name] as const, [folded, name.toLowerCase()] as const]) {
      if (!map.has(key)) map.set(key, []);
      map.get(key)?.push(variable);
    }
  };
  for (const variable of variables) {
    if (/real|string|event/.test(variable.kind)) continue;
    add(variable.name, variable);
    if (variable.range && variable.width === 1) add(`${variable.name}[${variable.range.left}]`, variable);
  }
  return (name) => exact.get(name) ?? folded.get(name.toLowerCase()) ?? [];
}

/** None unless the variables fit the port. */
function piecesOf(port: Signal, variables: DumpVariable[]): Piece[] {
  const whole = variables.find(({ width }) => width === port.width);
  if (whole && (port.width > 1 || variables.every(({ range }) => range?.left === whole.range?.left)))
    return [{ signal: whole.signal, width: port.width, offset: 0, stride: 1 }];
  const pieces: Piece[] = [];
  const covered = new Set<number>();
  for (const { signal, width, range } of variables) {
    if (!range || rangeWidth(range) !== width) return [];
    const [offset, top] = [range.right, range.left].map((index) => bitOffset(port.range, index));
    if (Math.min(offset, top) < 0 || Math.max(offset, top) >= port.width) return [];
    pieces.push({ signal, width, offset, stride: top < offset ? -1 : 1 });
    for (let bit = 0; bit < width; bit++) covered.add(Math.min(offset, top) + bit);
  }
  return covered.size === port.width ? pieces : [];
}

/** `named` may leave out the outer scopes. */
export function scopesNamed<T extends { path: string }>(scopes: T[], named: string, file: string): T[] {
  const exact = scopes.filter(({ path }) => path === named);
  const found = exact.length > 0 ? exact : scopes.filter(({ path }) => path.endsWith(`.${named}`));
  if (found.length > 0) return found;
  const paths = scopes.map(({ path }) => path);
  throw new InputError(`there is no instance "${named}"${didYouMean(named, paths)}`, { file });
}

export function ambiguity(top: string, scopes: { path: string }[], file: string): InputError {
  const paths = listNames(scopes.map(({ path }) => path));
  return new InputError(`${top} could be any of ${paths}; choose with --instance, or run.instance`, { file });
}

/** A testbench or a wrapper often has the ports' names too, so the design's inner names decide a tie. */
function likeliest(netlist: Netlist, scopes: DumpScope[]): DumpScope[] {
  const ports = portsOf(netlist);
  const inner = [...netlist.signals.values()].filter(({ scope, direction }) => scope === '' && !direction);
  const children = netlist.scopes.filter(({ parent }) => parent === '');
  const scored = scopes.map((scope) => {
    const find = variableFinder(scope);
    const portCount = ports.filter(({ name }) => find(name).length > 0).length;
    const innerCount =
      inner.filter(({ name }) => find(name).length > 0).length +
      children.filter(({ name }) => scope.scopes.has(name)).length;
    return { scope, score: portCount && portCount + innerCount / (inner.length + children.length + 1) };
  });
  const best = scored.reduce((most, { score }) => Math.max(most, score), 1);
  const tied = scored.filter(({ score }) => score === best).map(({ scope }) => scope);
  const isTied = new Set(tied);
  return tied.filter((scope) => !allScopes(scope).some((other) => other !== scope && isTied.has(other)));
}

function allScopes(root: DumpScope): DumpScope[] {
  const scopes = [root];
  for (const scope of scopes) for (const child of scope.scopes.values()) scopes.push(child);
  return scopes;
}

export function findInstance(netlist: Netlist, root: DumpScope, file: string, named?: string): Instance {
  const { top } = netlist;
  const all = allScopes(root);
  const candidates = likeliest(netlist, named === undefined ? all : scopesNamed(all, named, file));
  if (candidates.length > 1) throw ambiguity(top, candidates, file);
  if (candidates.length === 0) {
    const names = listNames(portsOf(netlist).map(({ name }) => name));
    const subject = named === undefined ? 'no scope of this dump has any' : `"${named}" has none`;
    throw new InputError(`${subject} of the ports of ${top} (${names})`, { file });
  }

  const [{ path }] = candidates;
  const find = variableFinder(candidates[0]);
  const ports = portsOf(netlist).flatMap((port) => {
    const variables = find(port.name);
    const pieces = piecesOf(port, variables);
    if (variables.length === 0) return [];
    if (pieces.length > 0) return [{ port, pieces }];
    const width = variables.reduce((sum, variable) => sum + variable.width, 0);
    const cause = `"${port.name}" is ${width} bits wide in ${path || 'this dump'}, but ${port.width} in ${top}`;
    throw new InputError(`${cause}; do their parameters differ?`, { file });
  });
  return { path, ports };
}
