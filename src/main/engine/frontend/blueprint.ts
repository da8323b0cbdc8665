// A netlist keeps the modules that it was lowered from, so that it can be lowered again with taps, and no Yosys.
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../../shared/problem.ts';
import { Builder } from '../netlist/builder.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { flatten } from './lower/flatten.ts';
import { findLines, type Line } from './lower/lines.ts';
import { lower } from './lower/lower.ts';
import { resolveNets } from './lower/nets.ts';
import type { Taps } from './lower/taps.ts';
import type { Elaborated } from './module.ts';

type Blueprint = Pick<Elaborated, 'modules' | 'top'>;

export const packBlueprint = ({ modules, top }: Blueprint): Uint8Array => serialize({ modules, top });

function unpack({ blueprint }: Netlist): Blueprint {
  if (!blueprint) throw new InputError('this netlist was not read from files, so its wires cannot be cut');
  return deserialize(blueprint) as Blueprint;
}

export interface MemoryBit {
  memory: number;
  word: number;
  bit: number;
}

/** It has the same names and inputs, and then an input for each bridge, each net and each memory bit, in turn. */
export function withTaps(netlist: Netlist, taps: Taps, memoryBits: MemoryBit[] = []): Netlist {
  let tapped = netlist;
  if (taps.nets.length + taps.bridges.length > 0) {
    const { modules, top } = unpack(netlist);
    tapped = { ...lower(modules, top, [], taps), outlines: netlist.outlines };
  }
  if (memoryBits.length === 0) return tapped;
  const builder = new Builder([...tapped.nodes]);
  const added = memoryBits.map((bit) => ({ ...bit, control: builder.variable(2) }));
  return {
    ...tapped,
    nodes: builder.nodes,
    inputs: [...tapped.inputs, ...added.map(({ control }) => ({ name: `\0tap ${control}`, range: { left: 1, right: 0 }, node: control }))],
    memories: tapped.memories.map((memory, index) => ({ ...memory, taps: added.filter((bit) => bit.memory === index) })),
  };
}

/** The clock that a gate-level format leaves unsaid is no net of its circuit. */
export function impliedWires(netlist: Netlist): string[] {
  return netlist.blueprint ? unpack(netlist).top.wires.flatMap(({ implied, path }) => (implied ? path[0] : [])) : [];
}

export function linesOf(netlist: Netlist): Line[] {
  const { modules, top } = unpack(netlist);
  const flat = flatten(modules, top);
  return findLines(flat, resolveNets(flat, []).drivers);
}
