// Cuts chosen nets of a flat design, so that new inputs can override them.
//
// A netlist gives a wire and all its aliases one node. Here they are still apart, so a fault on a wire reaches what
// reads that wire, and not what drives it.
import type { BridgeKind } from '../../../../shared/fault.ts';
import { InputError } from '../../../../shared/problem.ts';
import { didYouMean } from '../../../../shared/suggest.ts';
import { isConstant, newBits, PLAIN, ZERO, type Bit, type Wire } from '../module.ts';
import { joinPath, type FlatDesign } from './flatten.ts';
import { findLines, type Branch } from './lines.ts';
import type { Nets } from './nets.ts';

/** A bit of a wire, counting from the least significant; or a fan-out branch, by its name. */
export type Net = { path: string; offset: number } | { branch: string };

/**
 * Each becomes an input, after the design's own and in this order. A bridge's has one bit, which closes it. A tap's
 * has the two of `TAP`.
 */
export interface Taps {
  bridges: { one: Net; other: Net; wiring: BridgeKind }[];
  nets: Net[];
}

/** The signal that shows a tapped bit as it was before its tap. */
export const untapped = (path: string, offset: number): string => `\0${offset} ${path}`;

export function insertTaps(
  flat: FlatDesign,
  { drivers, inputs }: Pick<Nets, 'inputs' | 'drivers'>,
  taps: Taps,
): void {
  const wires = new Map(flat.wires.map((wire) => [joinPath(wire.scope, wire.name), wire]));
  let branches: Map<string, Branch> | undefined;
  const findBranch = (name: string): Branch => {
    branches ??= new Map(
      findLines(flat, drivers).flatMap(({ branch }) => (branch ? [[branch.name, branch]] : [])),
    );
    const branch = branches.get(name);
    if (branch) return branch;
    throw new InputError(`there is no fan-out branch "${name}"${didYouMean(name, branches.keys())}`);
  };

  const driven = (width: number): Bit[] => newBits(flat, width).map((bit) => (drivers[bit] = bit));
  const gate = (type: string, ports: Record<string, Bit>): Bit => {
    const Y = driven(1);
    const lists = Object.entries(ports).map(([port, bit]): [string, Bit[]] => [port, [bit]]);
    flat.cells.push({
      type,
      name: '$tap',
      parameters: {},
      ports: { ...Object.fromEntries(lists), Y },
      instance: '',
    });
    return Y[0];
  };
  const control = (width: number): Bit[] => {
    const bits = driven(width);
    const wire: Wire = { path: [`\0tap ${inputs.length}`], bits, ...PLAIN };
    inputs.push({ wire, bits });
    return bits;
  };

  const shown = new Set<string>();
  /** Where the net's value comes from. Another bit put there reaches all its readers. */
  const sourceOf = (net: Net): Omit<Branch, 'name'> => {
    if ('branch' in net) return findBranch(net.branch);
    const { path, offset } = net;
    const bit = wires.get(path)?.bits[offset] ?? ZERO;
    if (isConstant(bit))
      throw new InputError(`the netlist has a constant in place of "${path}", so nothing reads it`);
    if (drivers[bit] < 0) drivers[bit] = ZERO;
    const name = untapped(path, offset);
    if (!shown.has(name)) flat.wires.push({ path: [name], scope: '', name, bits: [drivers[bit]], ...PLAIN });
    shown.add(name);
    return { bits: drivers, index: bit };
  };
  // Branches are named from the design as it is, so all are found before any is cut.
  const all = [...taps.nets, ...taps.bridges.flatMap(({ one, other }) => [one, other])];
  for (const net of all) if ('branch' in net) findBranch(net.branch);

  for (const { one, other, wiring } of taps.bridges) {
    const sources = [one, other].map(sourceOf);
    const [A, B] = sources.map(({ bits, index }) => bits[index]);
    const joined = wiring === '=' ? B : gate(wiring === '&' ? '$_AND_' : '$_OR_', { A, B });
    const [S] = control(1);
    for (const { bits, index } of sources) bits[index] = gate('$_MUX_', { A: bits[index], B: joined, S });
  }
  for (const { bits, index } of taps.nets.map(sourceOf)) {
    const [hold, invert] = control(2);
    bits[index] = gate('$_XOR_', { A: gate('$_ANDNOT_', { A: bits[index], B: hold }), B: invert });
  }
}
