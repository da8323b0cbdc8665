// What the trigger engine of overscope_trigger.v is told to do. It speaks of probes, wherever the network puts them.

export const VALUE_BITS = 32;
export const ACTIONS = { hold: 0, first: 1, second: 2, clear: 3 };

/** By probe, or by bit of a register: the value that it must have. */
export type Pattern = Map<number, boolean>;

/** Each bit n of the mask is the probe `base + n`. */
export interface Field {
  base: number;
  mask: bigint;
}

/** The source, or 0, plus the offset, and masked. */
export interface Operand<FieldName = number> {
  source?: { field: FieldName } | { register: number };
  offset: bigint;
  mask: bigint;
}

/** The logic array's inputs, in their order. */
export const INPUT_KINDS = ['armed', 'tap', 'pattern', 'equal', 'less', 'hit', 'flag'] as const;

export interface ArrayInput {
  kind: (typeof INPUT_KINDS)[number];
  index: number;
}

export interface Sum {
  terms: number[];
  isInverted: boolean;
}

export interface EngineProgram {
  taps: number[];
  patterns: Pattern[];
  fields: Field[];
  comparators: [Operand, Operand][];
  registers: { operands: Operand[]; firstAction: number; pattern?: Pattern; action: Sum[] }[];
  flags: Sum[];
  terms: [input: ArrayInput, value: boolean][][];
  trigger: Sum;
  store: Sum;
}

export const NEVER: Sum = { terms: [], isInverted: false };

export const IDLE_PROGRAM: EngineProgram = {
  ...{ taps: [], patterns: [], fields: [], comparators: [], registers: [], flags: [], terms: [] },
  trigger: NEVER,
  store: NEVER,
};

export const maskOf = (bits: number[]): bigint => bits.reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n);

/** From the mask's lowest bit to its highest, since they must stay as far apart as they are. */
export function probesOfField({ base, mask }: Field): number[] {
  const digits = [...mask.toString(2)].reverse();
  const first = digits.indexOf('1');
  return digits.slice(first).map((_, bit) => base + first + bit);
}

export const probesOf = ({ taps, patterns, fields }: EngineProgram): Set<number> =>
  new Set([...taps, ...patterns.flatMap((pattern) => [...pattern.keys()]), ...fields.flatMap(probesOfField)]);
