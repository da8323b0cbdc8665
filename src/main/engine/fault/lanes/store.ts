// The memory of 128 runs side by side. Each bit of their state is a vector, with one bit for each run: its lane.
import type { Slot } from '../../compile/layout.ts';
import type { MemoryPlace } from '../../compile/program.ts';

export const LANES = 128;
export const VECTOR_BYTES = 16;
/** A vector is this many elements of `words`. */
export const QUARTERS = 4;

const WASM_PAGE_BYTES = 65_536;

/** Vectors are known by their numbers. */
export class LaneStore {
  readonly memory = new WebAssembly.Memory({ initial: 0 });
  /** Valid after `seal`. */
  words = new Int32Array();
  private count = 0;
  private readonly places = new Map<number, number>();

  get bytes(): number {
    return this.count * VECTOR_BYTES;
  }

  allocate(vectors: number): number {
    return (this.count += vectors) - vectors;
  }

  /** The first vector of what lies at an address of the word-level layout. A memory's words follow one another. */
  placeOf({ address, width, depth = 0 }: Slot & { depth?: number }): number {
    const place = this.places.get(address) ?? this.allocate(width * (depth + 1));
    this.places.set(address, place);
    return place;
  }

  seal(): void {
    this.memory.grow(Math.ceil(this.bytes / WASM_PAGE_BYTES));
    this.words = new Int32Array(this.memory.buffer);
  }

  any(vector: number): boolean {
    const { words } = this;
    const at = vector * QUARTERS;
    return (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) !== 0;
  }

  copy(target: number, source: number): void {
    for (let quarter = 0; quarter < QUARTERS; quarter++)
      this.words[target * QUARTERS + quarter] = this.words[source * QUARTERS + quarter];
  }

  /** Gives every lane the `width` bits at `address` in an ordinary machine's memory. */
  broadcast(first: number, bytes: Uint8Array, address: number, width: number): void {
    const { words } = this;
    for (let bit = 0, at = first * QUARTERS; bit < width; bit++, at += QUARTERS) {
      words[at] =
        words[at + 1] =
        words[at + 2] =
        words[at + 3] =
          -((bytes[address + (bit >> 3)] >> (bit & 7)) & 1);
    }
  }

  /** Adds to `lanes` those in which these bits are not the ordinary machine's. */
  noteDifferences(lanes: Int32Array, first: number, bytes: Uint8Array, address: number, width: number): void {
    const { words } = this;
    for (let bit = 0, at = first * QUARTERS; bit < width; bit++, at += QUARTERS) {
      const expected = -((bytes[address + (bit >> 3)] >> (bit & 7)) & 1);
      for (let quarter = 0; quarter < QUARTERS; quarter++) lanes[quarter] |= words[at + quarter] ^ expected;
    }
  }

  /** Sets a bit in one lane; or, without a value, inverts it. */
  poke(vector: number, lane: number, value?: boolean): void {
    const [at, mask] = [vector * QUARTERS + (lane >> 5), 1 << lane];
    if (value !== ((this.words[at] & mask) !== 0)) this.words[at] ^= mask;
  }

  /**
   * Moves each lane's word of a memory to the vectors from `data` on or, in the lanes of `mask`, from them. Lanes
   * seldom disagree on the address, and all that agree are served at once.
   */
  access(
    memory: MemoryPlace,
    base: number,
    address: number,
    addressBits: number,
    data: number,
    mask?: number,
  ): void {
    const { words } = this;
    const { width, depth } = memory;
    for (let quarter = 0; quarter < QUARTERS; quarter++) {
      for (let waiting = mask === undefined ? -1 : words[mask * QUARTERS + quarter]; waiting !== 0;) {
        const leader = waiting & -waiting;
        let [word, served] = [0, waiting];
        for (let bit = 0; bit < addressBits; bit++) {
          const lanes = words[(address + bit) * QUARTERS + quarter];
          if (lanes & leader) word += 2 ** bit;
          served &= lanes & leader ? lanes : ~lanes;
        }
        waiting &= ~served;
        const stored = (base + Math.min(word, depth) * width) * QUARTERS + quarter;
        const [from, to] =
          mask === undefined ? [stored, data * QUARTERS + quarter] : [data * QUARTERS + quarter, stored];
        for (let at = 0; at < width * QUARTERS; at += QUARTERS)
          words[to + at] ^= (words[to + at] ^ words[from + at]) & served;
      }
    }
  }
}
