// Taps on bits of memories, which every read of those words goes through.
import { Builder } from '../netlist/builder.ts';
import type { Netlist } from '../netlist/netlist.ts';
import type { MemoryBit } from './bits.ts';

/** Each gets an input, after the others. */
export function withMemoryTaps(netlist: Netlist, bits: MemoryBit[]): Netlist {
  if (bits.length === 0) return netlist;
  const builder = new Builder([...netlist.nodes]);
  const taps = bits.map((bit) => ({ ...bit, control: builder.variable(2) }));
  const inputs = taps.map(({ control }) => ({
    name: `\0tap ${control}`,
    range: { left: 1, right: 0 },
    node: control,
  }));
  return {
    ...netlist,
    nodes: builder.nodes,
    inputs: [...netlist.inputs, ...inputs],
    memories: netlist.memories.map((memory, index) => ({
      ...memory,
      taps: taps.filter((tap) => tap.memory === index),
    })),
  };
}
