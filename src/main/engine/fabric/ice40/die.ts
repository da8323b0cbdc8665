// An iCE40's cells as sites, and what their bits say.
import { bitAt, setBit, type Bits } from '../bits.ts';
import {
  BUFFER,
  spreadTable,
  type ClusterSite,
  type ElementSite,
  type MemorySite,
  type PadSite,
} from '../device.ts';
import { KIND, NONE } from '../graph.ts';
import { bitFinder, layoutOf, RAM_WIDTH, type BitFinder } from './bitstream.ts';
import { Database } from './database.ts';
import type { Part } from './parts.ts';
import { readRouting, type Routing } from './routing.ts';

export const LUT_SIZE = 4;
export const RAM_DEPTH = 256;

/** Which of a logic cell's 20 bits is each row of its table, and each of its flags. */
const TABLE_BITS = [4, 14, 15, 5, 6, 16, 17, 7, 3, 13, 12, 2, 1, 11, 10, 0];
/** By input: the rows of a table in which it is 0. */
const ROWS_WITHOUT = [0x5555, 0x3333, 0x0f0f, 0x00ff];
const FLAG_BITS = { carries: 8, stores: 9, sets: 18, isAsynchronous: 19 };

/** `set` and `clear` are both the tile's one such pin. */
export interface LogicCell extends ElementSite {
  z: number;
  carryIn: number;
  carryOut: number;
  clock: number;
  enable: number;
  bits: number[];
}

export interface Ram extends MemorySite {
  /** By name, such as `WCLK` or `MASK_3`. */
  pin(name: string): number;
}

export type Pad = PadSite & { z: number };

export class Die {
  readonly database: Database;
  readonly finder: BitFinder;
  readonly routing: Routing;
  readonly clusters: ClusterSite[] = [];
  readonly elements: LogicCell[] = [];
  readonly memories: Ram[] = [];
  readonly pads: Pad[] = [];
  /** The global lines, and the pin by which the fabric feeds each. */
  readonly globals: { line: number; feed: number }[] = [];

  /** Any configuration of the part will do, to say where its bits lie. */
  constructor(part: Part, configuration: Bits) {
    const database = (this.database = new Database(part));
    this.finder = bitFinder(database, layoutOf(configuration));
    const local = new Map<string, number[]>();
    const wires = new Map<string, number>();
    for (let wire = 0; wire < database.wireCount; wire++) {
      const [name, tile] = [database.wireName(wire), database.wireHome(wire).join()];
      if (name.startsWith('lutff_')) wires.set(`${tile} ${name}`, wire);
      if (name.startsWith('local_g')) local.set(tile, [...(local.get(tile) ?? []), wire]);
    }
    const clusterAt = new Map<string, number>();
    for (const { name, x, y, z, wires: ports } of database.cells()) {
      const pin = (suffix: string): number =>
        ports.find((wire) => database.wireName(wire).endsWith(suffix)) as number;
      const bus = (stem: string, width: number): number[] =>
        Array.from({ length: width }, (_, bit) => pin(`:${stem}_${bit}`));
      const tile = `${x},${y}`;
      if (name === 'gb')
        this.globals[Number(database.wireName(ports[1]).at(-1))] = { feed: ports[0], line: ports[1] };
      if (/^io\d$/.test(name))
        this.pads.push({ x, y, z, fromOutside: pin('D_IN_0'), toOutside: pin('D_OUT_0') });
      if (name === 'ram') {
        const [data, outputs, writeAddress, readAddress] = [
          bus('WDATA', RAM_WIDTH),
          bus('RDATA', RAM_WIDTH),
          bus('WADDR', 11),
          bus('RADDR', 11),
        ];
        this.memories.push({
          x,
          y,
          height: 2,
          data,
          outputs,
          writeAddress,
          readAddress,
          enables: bus('MASK', RAM_WIDTH),
          pin: (own) => pin(`:${own}`),
        });
      }
      if (!/^lc\d$/.test(name)) continue;
      if (!clusterAt.has(tile))
        clusterAt.set(tile, this.clusters.push({ x, y, inputs: local.get(tile) ?? [], elements: [] }) - 1);
      const cluster = clusterAt.get(tile) as number;
      this.clusters[cluster].elements.push(this.elements.length);
      this.elements.push({
        ...{ cluster, z, set: pin(':s_r'), clear: pin(':s_r'), clock: pin(':clk'), enable: pin(':cen') },
        inputs: Array.from(
          { length: LUT_SIZE },
          (_, input) => wires.get(`${tile} lutff_${z}:in_${input}`) as number,
        ),
        output: pin(':out'),
        carryIn: pin(z === 0 ? 'carry_in_mux' : `${z - 1}:cout`),
        carryOut: pin(`${z}:cout`),
        bits: this.bitsOf(x, y, `LC_${z}`),
      });
    }
    const passes = this.elements.flatMap(({ inputs, output }) =>
      inputs.map((input): [number, number] => [input, output]),
    );
    this.routing = readRouting(database, this.finder, passes);
  }

  bitsOf(x: number, y: number, setting: string): number[] {
    return this.database.settingBits(x, y, setting).map((bit) => this.finder.ofTile(bit));
  }

  isSet(bits: Bits, x: number, y: number, setting: string): boolean {
    return bitAt(bits, this.bitsOf(x, y, setting)[0]) === 1;
  }

  flag(bits: Bits, element: number, name: keyof typeof FLAG_BITS): boolean {
    return bitAt(bits, this.elements[element].bits[FLAG_BITS[name]]) === 1;
  }

  table(bits: Bits, element: number): bigint {
    const own = this.elements[element].bits;
    return BigInt(TABLE_BITS.reduce((table, bit, row) => table | (bitAt(bits, own[bit]) << row), 0));
  }

  /** The inputs that the table depends on. Others may be there for the carry, and even come from the LUT itself. */
  lutPins(bits: Bits, element: number): number[] {
    const table = Number(this.table(bits, element));
    return this.elements[element].inputs.filter(
      (_, input) => ((table >> (2 ** input)) ^ table) & ROWS_WITHOUT[input],
    );
  }

  writeCell(bits: Bits, element: number, table: bigint, stores = false): void {
    const own = this.elements[element].bits;
    TABLE_BITS.forEach((bit, row) => setBit(bits, own[bit], (Number(table) >> row) & 1));
    setBit(bits, own[FLAG_BITS.stores], Number(stores));
  }

  /** The switch from one node to another, or `NONE`. */
  switchBetween(source: number, target: number): number {
    const { graph } = this.routing;
    const id = graph.target
      .subarray(0, graph.firstSwitch[source + 1])
      .indexOf(target, graph.firstSwitch[source]);
    return id < 0 ? NONE : id;
  }

  connect(bits: Bits, id: number): void {
    const { kind, source, target } = this.routing.graph;
    if (kind[source[id]] !== KIND.pin) return this.routing.connect(bits, id);
    const element = this.elements.findIndex(({ output }) => output === target[id]);
    this.writeCell(
      bits,
      element,
      spreadTable(BUFFER, [this.elements[element].inputs.indexOf(source[id])], LUT_SIZE),
    );
  }
}
