// A comparison of the open waveforms, "ours", with a reference: a waveform file or a run that was kept.
import { z } from 'zod';
import type { SignalInfo } from './design.ts';
import type { Problem } from './problem.ts';
import type { Time, WaveValue } from './wave.ts';

/** Our signal `ours + NAME` is the reference's `reference + NAME`. */
const prefixesSchema = z.strictObject({ ours: z.string(), reference: z.string() });

export const alignmentSchema = z.strictObject({
  /** Found, if absent. */
  prefixes: prefixesSchema.optional(),
  /** The reference is moved this many of our ticks later. */
  offset: z.bigint().optional(),
  /** A bit that is neither 0 nor 1 matches anything. */
  ignoreUnknown: z.boolean().optional(),
});

export type Prefixes = z.infer<typeof prefixesSchema>;
export type Alignment = z.infer<typeof alignmentSchema>;

export interface ReferenceSummary {
  name: string;
  /** Absent for a run. */
  file?: string;
  /** The open run without its faults, which must be kept again to stay abreast of it. */
  isFaultFree?: boolean;
  warnings: Problem[];
}

/** The first of a list that may be huge. */
export interface Listed<T> {
  items: T[];
  total: number;
}

export interface MatchReport {
  prefixes: Prefixes;
  paired: number;
  onlyOurs: Listed<string>;
  onlyReference: Listed<string>;
}

export interface SignalDifference {
  signal: SignalInfo;
  /** In our ticks. */
  time: Time;
  /** Ours, and the reference's. */
  values: [WaveValue, WaveValue];
}

export interface DifferenceReport {
  /** Each signal's first difference, earliest first. */
  differing: Listed<SignalDifference>;
  /** The times that both sides know, in our ticks. Absent if there are none. */
  overlap?: { start: Time; end: Time };
}
