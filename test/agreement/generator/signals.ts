// What a random design declares, and the bookkeeping that keeps it free of races.
import type { Dice } from './dice.ts';

/**
 * When a signal may change, as a set of bits. Each round of nonblocking assignments within a time step has
 * two: one for steps in which the first clock rises, and one for all other steps. Whatever is sampled at
 * some moments may read only signals that change at none of them, so no order of events can matter.
 */
export type Moments = number;
export const RISE: Moments = 1;
export const OTHER: Moments = 2;
export const roundAfter = (moments: Moments): Moments => moments << 2;

export interface Shape {
  width: number;
  signed: boolean;
  /** The lowest index. */
  low: number;
  ascending: boolean;
}

export interface Signal extends Shape {
  name: string;
  moments: Moments;
  /** For a memory. */
  words?: { first: number; count: number };
}

export const plainShape = (width: number): Shape => ({ width, signed: false, low: 0, ascending: false });

export function randomShape(dice: Dice, width = dice.width()): Shape {
  const low = dice.chance(0.2) ? dice.between(-9, 40) : 0;
  return { width, signed: dice.chance(0.45), low, ascending: dice.chance(0.15) };
}

/** `count` bits from index `from` up, in the declared direction. */
export function range({ ascending }: Shape, from: number, count: number): string {
  const to = from + count - 1;
  return ascending ? `[${from}:${to}]` : `[${to}:${from}]`;
}

export const declared = (signal: Shape & { name: string }): string =>
  `${signal.signed ? 'signed ' : ''}${range(signal, signal.low, signal.width)} ${signal.name}`;

export const literal = (width: number, value: bigint, signed = false): string =>
  `${width}'${signed ? 's' : ''}h${value.toString(16)}`;

export const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
