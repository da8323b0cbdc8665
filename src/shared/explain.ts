// What the window is told because the design is known: why a signal has its value, and what a memory holds.
import { z } from 'zod';
import { formatCount } from './format.ts';
import type { Place } from './problem.ts';
import type { Time } from './wave.ts';

const count = z.number().int().nonnegative();

/** Some bits of a node, or of a memory's word, at a time. It means something only until the next build. */
export const subjectSchema = z.strictObject({
  /** With `word`, the number of a memory. */
  node: count,
  word: count.optional(),
  mask: z.bigint().positive(),
  time: count,
});
export type Subject = z.output<typeof subjectSchema>;

/** One value in an explanation. */
export interface Reason {
  /** As its driver calls it, with a slice if only some bits matter. Absent for state that has no name. */
  signal?: string;
  /** What the logic that reads it calls it, if that is another name. */
  alias?: string;
  kind: 'wire' | 'register' | 'memory' | 'input' | 'reset' | 'clock' | 'constant';
  width: number;
  value: bigint;
  /** The name of the value, for an enum or a state. */
  label?: string;
  cycle: number;
  time: Time;
  /**
   * For a register or a memory: the moment whose values were written, which is just before the clock edge.
   * Absent while that is long ago and has yet to be looked for, and when parts were written at different times.
   */
  written?: { cycle: number; time: Time } | 'initial';
  /** The assignment that drove it, or the nearest place that is known, and the instance that this is in. */
  source?: Place;
  scope: string;
  /** The injected faults that have acted on it: in this cycle, or for state since it was written. */
  fault?: string;
  /** What to ask about next. Absent for a constant, and for a signal whose bits have several drivers. */
  subject?: Subject;
}

/** Whether nothing in the design lies behind it. */
export function isLeaf({ kind, written }: Reason): boolean {
  return written === 'initial' || !['wire', 'register', 'memory'].includes(kind);
}

export interface Explanation {
  reason: Reason;
  causes: Reason[];
}

/** A module in a source file, with its instances and the blocks within them. */
export interface SourceModule {
  name: string;
  firstLine: number;
  lastLine: number;
  scopes: string[];
}

export interface MemoryWords {
  /** Laid out like `Track.values`. */
  values: Uint32Array;
  /** 1 for each word that differs from the cycle before. */
  changed: Uint8Array;
}

/** The bytes of a memory that one request may ask for. */
export const MOST_MEMORY_BYTES = 2 ** 24;

/** Where the value comes from in time, or what kind of leaf it is. */
export function originText({ kind, written, cycle }: Reason): string {
  if (written === 'initial') return 'initial value';
  if (written) return `written in cycle ${formatCount(written.cycle)}`;
  if (kind === 'constant') return kind;
  return `${kind === 'wire' ? '' : `${kind} in `}cycle ${formatCount(cycle)}`;
}

export const nameText = ({ signal, kind }: Reason): string =>
  signal?.replace(/^=/, '') ?? `(unnamed ${kind})`;

/** In hex, or by its name. */
export function valueText({ value, width, label }: Pick<Reason, 'value' | 'width' | 'label'>): string {
  return label ?? (width === 1 || value < 10n ? `${value}` : `0x${value.toString(16)}`);
}
