// Seeded choices, and the numbers at which simulators tend to go wrong.
import { createHash } from 'node:crypto';

const WORD_SIZES = [8, 16, 32, 32, 64, 64, 128];
export const WIDEST = 300;

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

export class Dice {
  private readonly seed: string;
  private block = 0;
  private pool: number[] = [];

  constructor(seed: string) {
    this.seed = seed;
  }

  private word(): number {
    if (this.pool.length === 0) {
      const bytes = createHash('shake128', { outputLength: 4096 })
        .update(`${this.seed} ${this.block++}`)
        .digest();
      this.pool = times(bytes.length / 4, (index) => bytes.readUInt32LE(4 * index));
    }
    return this.pool.pop();
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + (this.word() % (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Calls one of the functions, each as often as its weight says. */
  weighted<T>(...choices: [weight: number | boolean, make: () => T][]): T {
    return this.pick(choices.flatMap(([weight, make]) => times(Number(weight), () => make)))();
  }

  some<T>(fewest: number, most: number, make: (index: number) => T): T[] {
    return times(this.between(fewest, most), make);
  }

  width(): number {
    return this.weighted(
      [3, () => this.between(1, 6)],
      [5, () => this.pick(WORD_SIZES) + this.between(-1, 1)],
      [2, () => this.between(1, 70)],
      [1, () => this.between(1, WIDEST)],
    );
  }

  bits(width: number): bigint {
    const words = times(Math.ceil(width / 32), () => BigInt(this.word()));
    return BigInt.asUintN(
      width,
      words.reduce((value, word) => (value << 32n) | word),
    );
  }

  value(width: number): bigint {
    const nearby = BigInt(this.between(-1, 1));
    const value = this.weighted(
      [6, () => this.bits(width)],
      [2, () => nearby],
      [1, () => (1n << BigInt(width - 1)) + nearby],
      [1, () => (1n << BigInt(this.width())) + nearby],
      [1, () => BigInt(this.width())],
      [1, () => this.bits(this.between(1, width)) * (nearby || 1n)],
    );
    return BigInt.asUintN(width, value);
  }
}
