// The three ways in which a random design's inputs are driven.
import type { Design } from './generator/design.ts';
import { Dice, times } from './generator/dice.ts';

export interface Stimulus {
  /** With `table` and `random`, a row comes with its cycle's rising edge. With `set`, at the cycle's end. */
  kind: 'table' | 'random' | 'set';
  seed: number;
  /** Every input's value, for each cycle from 0. */
  rows: Record<string, bigint>[];
}

const CYCLES = 24;

function splitMix64(seed: number): () => bigint {
  let state = BigInt(seed);
  return () => {
    let word = (state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n));
    word = BigInt.asUintN(64, (word ^ (word >> 30n)) * 0xbf58476d1ce4e5b9n);
    word = BigInt.asUintN(64, (word ^ (word >> 27n)) * 0x94d049bb133111ebn);
    return word ^ (word >> 31n);
  };
}

export function randomStimulus({ inputs }: Design, seed: number): Stimulus {
  const dice = new Dice(`stimulus ${seed}`);
  const kind = dice.pick(['table', 'table', 'random', 'set'] as const);
  const next = splitMix64(seed);
  const words = Math.ceil(inputs.reduce((sum, { width }) => sum + width, 0) / 64);
  const rows = times(CYCLES + 1, () => {
    let drawn = times(words, next).reduceRight((bits, word) => (bits << 64n) | word);
    const draw = (width: number) => {
      const value = BigInt.asUintN(width, drawn);
      drawn >>= BigInt(width);
      return value;
    };
    return Object.fromEntries(
      inputs.map(({ name, width }) => [name, kind === 'random' ? draw(width) : dice.value(width)]),
    );
  });
  return { kind, seed, rows };
}

export const csv = ({ rows }: Stimulus): string =>
  [
    Object.keys(rows[0]),
    ...rows.map((row) => Object.values(row).map((value) => `0x${value.toString(16)}`)),
  ].join('\n');
