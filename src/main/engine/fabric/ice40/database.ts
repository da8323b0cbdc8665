// Reads nextpnr's database of a die: its wires, switches, cells and configuration bits.
//
// The layout is that of the pinned version. Saved overlays number wires and switches by it, so a new version of the
// package needs a new format version too. A pointer counts from its own place, and a list is a pointer and a length.
import { tileBox, type Box } from '../graph.ts';
import { readResource } from './package.ts';
import type { Part } from './parts.ts';

/** Where each list is in the chip's record, and the size of its items. */
const LISTS = {
  cells: [12, 20],
  wires: [20, 52],
  pips: [28, 32],
  tiles: [36, 4],
  packages: [56, 12],
  timings: [64, 12],
} as const;
const BITS_RECORD = 44;
const TILE_KINDS = ['none', 'logic', 'io', 'ramBottom', 'ramTop'] as const;
const PORTS = { in0: 1, in1: 2, in2: 3, in3: 4, out: 5, carryIn: 7, carryOut: 8, clock: 10 };

export type TileKind = (typeof TILE_KINDS)[number] | 'hard';

/** A bit of a tile's configuration. */
export interface TileBit {
  x: number;
  y: number;
  row: number;
  column: number;
}

export interface CellRecord {
  /** Such as `lc3`, `io1`, `ram` or `gb`. */
  name: string;
  x: number;
  y: number;
  z: number;
  /** In the order of its ports. */
  wires: number[];
}

/** A connection between two wires: one setting of a multiplexer. Its first bit is the most significant of `pattern`. */
export type PipListener = (
  source: number,
  target: number,
  delay: number,
  multiplexer: number,
  pattern: number,
) => void;

interface List {
  length: number;
  at(index: number): number;
}

export class Database {
  readonly width: number;
  readonly height: number;
  readonly wireCount: number;
  readonly pipCount: number;
  readonly multiplexerCount: number;
  readonly part: Part;

  private readonly bytes: Buffer;
  private readonly lists: Record<keyof typeof LISTS | 'tileKinds' | 'multiplexers', List>;

  constructor(part: Part) {
    this.part = part;
    this.bytes = readResource(`ice40/chipdb-${part.die}.bin`);
    const chip = this.pointer(0);
    const bits = this.pointer(chip + BITS_RECORD);
    const own = Object.entries(LISTS).map(([name, [offset, size]]) => [name, this.list(chip + offset, size)]);
    this.lists = {
      ...Object.fromEntries(own),
      tileKinds: this.list(bits, 12),
      multiplexers: this.list(bits + 8, 20),
    };
    [this.width, this.height] = [this.word(chip), this.word(chip + 4)];
    [this.wireCount, this.pipCount, this.multiplexerCount] = [
      this.lists.wires.length,
      this.lists.pips.length,
      this.lists.multiplexers.length,
    ];
  }

  tileKind(x: number, y: number): TileKind {
    return TILE_KINDS.at(this.tileCode(x, y)) ?? 'hard';
  }

  /** Its name within its tile, such as `lutff_3:in_1`. */
  wireName(wire: number): string {
    return this.text(this.lists.wires.at(wire));
  }

  /** The tile that it is named in. */
  wireHome(wire: number): [x: number, y: number] {
    const record = this.lists.wires.at(wire);
    return [this.bytes[record + 4], this.bytes[record + 5]];
  }

  /** The tiles in which it can be reached. */
  wireBox(wire: number): Box {
    const record = this.lists.wires.at(wire);
    const box = tileBox(...this.wireHome(wire));
    for (const segment of this.items(record + 32, 4)) {
      const [column, row] = [this.bytes[segment], this.bytes[segment + 1]];
      [box.left, box.right] = [Math.min(box.left, column), Math.max(box.right, column)];
      [box.bottom, box.top] = [Math.min(box.bottom, row), Math.max(box.top, row)];
    }
    return box;
  }

  /** Leaves out those that only nextpnr has, for swapping a LUT's inputs and for passing through it. */
  forEachPip(listener: PipListener): void {
    const { pips, multiplexers } = this.lists;
    const delay = this.part.isFast ? 8 : 12;
    for (let index = 0; index < pips.length; index++) {
      const pip = pips.at(index);
      const multiplexer = this.word(pip + 24);
      if (this.word(multiplexers.at(multiplexer) + 4) >= 0) continue;
      listener(this.word(pip), this.word(pip + 4), this.word(pip + delay), multiplexer, this.bytes[pip + 22]);
    }
  }

  multiplexerBits(multiplexer: number): TileBit[] {
    const record = this.lists.multiplexers.at(multiplexer);
    const bits: TileBit[] = [];
    for (let index = 0; index < this.word(record); index++)
      bits.push(this.bitAt(this.bytes[record + 8], this.bytes[record + 9], record + 10 + 2 * index));
    return bits;
  }

  /** Those of a setting such as `LC_3` or `NegClk`. */
  settingBits(x: number, y: number, name: string): TileBit[] {
    const entry = this.items(this.lists.tileKinds.at(this.tileCode(x, y)) + 4, 12).find(
      (each) => this.text(each) === name,
    );
    return this.items((entry as number) + 4, 2).map((bit) => this.bitAt(x, y, bit));
  }

  cells(): CellRecord[] {
    return this.all(this.lists.cells).map((record) => {
      const [x, y, z] = this.bytes.subarray(record + 16);
      return {
        name: this.text(record),
        x,
        y,
        z,
        wires: this.items(record + 8, 12).map((port) => this.word(port + 8)),
      };
    });
  }

  packages(): string[] {
    return this.all(this.lists.packages).map((record) => this.text(record));
  }

  /** How many pins of a package a design may use. */
  pinCount(name: string): number {
    const own = this.all(this.lists.packages).find((record) => this.text(record) === name) as number;
    return this.word(own + 8);
  }

  /** In picoseconds: through a logic cell, or with no ports the slowest way through the named cell. */
  cellDelay(name: 'lc0' | 'ram', from?: keyof typeof PORTS, to?: keyof typeof PORTS): number {
    const kind = this.word(
      (this.all(this.lists.cells).find((record) => this.text(record) === name) as number) + 4,
    );
    const table = this.all(this.lists.timings).find((record) => this.word(record) === kind) as number;
    const arcs = this.items(table + 4, 16).filter(
      (arc) => !from || !to || (this.word(arc) === PORTS[from] && this.word(arc + 4) === PORTS[to]),
    );
    return Math.max(...arcs.map((arc) => this.word(arc + (this.part.isFast ? 8 : 12))));
  }

  private word(offset: number): number {
    return this.bytes.readInt32LE(offset);
  }

  private pointer(offset: number): number {
    return offset + this.word(offset);
  }

  private text(offset: number): string {
    const start = this.pointer(offset);
    return this.bytes.toString('latin1', start, this.bytes.indexOf(0, start));
  }

  private list(offset: number, size: number): List {
    const first = this.pointer(offset);
    return { length: this.word(offset + 4), at: (index) => first + index * size };
  }

  private all(list: List): number[] {
    return Array.from({ length: list.length }, (_, index) => list.at(index));
  }

  private items(offset: number, size: number): number[] {
    return this.all(this.list(offset, size));
  }

  private tileCode(x: number, y: number): number {
    return this.word(this.lists.tiles.at(y * this.width + x));
  }

  private bitAt(x: number, y: number, offset: number): TileBit {
    return { x, y, row: this.bytes[offset], column: this.bytes[offset + 1] };
  }
}
