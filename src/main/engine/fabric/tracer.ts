// Follows a configuration's wires back to the blocks that drive them, and builds each block's logic once.
import { InputError } from '../../../shared/problem.ts';
import { lazily } from '../compile/optimise/walk.ts';
import type { Builder } from '../netlist/builder.ts';
import type { NodeId } from '../netlist/netlist.ts';
import type { Bits } from './bits.ts';
import type { Device } from './device.ts';
import { readWiring, type Wiring } from './wiring.ts';

/** What drives one node. `build` may ask for the values of `pins`, which it follows at once, and of no others. */
export interface Block {
  pins?(): number[];
  build(): NodeId;
}

export const lookUp = (builder: Builder, table: bigint, row: NodeId): NodeId =>
  builder.slice(builder.shift('shiftRight', builder.constant(2 ** builder.width(row), table), row), 0, 1);

export class Tracer {
  private readonly builder: Builder;
  private readonly wiring: Wiring;
  private readonly blocks: ReadonlyMap<number, Block>;
  private readonly valueOfBlock: (node: number) => NodeId;

  constructor(device: Device, bits: Bits, builder: Builder, blocks: ReadonlyMap<number, Block>) {
    [this.builder, this.blocks, this.wiring] = [builder, blocks, readWiring(device, bits)];
    const refuse = (node: number, cause: string): InputError =>
      new InputError(
        `the configuration ${cause} at column ${device.graph.left[node]}, row ${device.graph.bottom[node]}`,
      );
    for (const node of this.wiring.contended) throw refuse(node, 'gives a wire two drivers');
    const open = new Set<number>();
    this.valueOfBlock = lazily(
      (node) => {
        open.add(node);
        const sources = (blocks.get(node)?.pins?.() ?? [])
          .filter((pin) => this.isDriven(pin))
          .map((pin) => this.wiring.sourceOf(pin));
        if (sources.some((source) => open.has(source))) throw refuse(node, 'closes a combinational loop');
        return sources;
      },
      (node) => {
        open.delete(node);
        return (blocks.get(node) as Block).build();
      },
    );
  }

  isDriven(node: number): boolean {
    return this.blocks.has(this.wiring.sourceOf(node));
  }

  /** One bit, which is 0 if nothing drives the node. */
  value(node: number): NodeId {
    return this.isDriven(node) ? this.valueOfBlock(this.wiring.sourceOf(node)) : this.builder.constant(1, 0);
  }

  word(nodes: number[]): NodeId {
    return this.builder.concat(nodes.map((node) => this.value(node)));
  }
}
