// The schemes that harden a design, and what they cost and gain. docs/hardening.md describes them.
import { z } from 'zod';
import { campaignSchema, type Counts } from './campaign.ts';
import { InputError } from './problem.ts';

export type Scheme = { kind: 'tmr' | 'dwc' } | { kind: 'mux'; wires: number; interval: number };

export const MOST_WIRES = 99;

export const hardenSchema = z.strictObject({
  /** `tmr`, `dwc` or `mux:N:K`. */
  scheme: z.string(),
  /** For tmr: globs over registers and memories. By default, everything is protected. */
  protect: z.array(z.string().min(1)).min(1).optional(),
  /** For dwc: the name of an output to add for the mismatch. */
  mismatchPort: z.string().min(1).optional(),
  /** For mux: chooses the permutations. */
  seed: z.number().int().nonnegative().default(1),
});

export type HardenSettings = z.infer<typeof hardenSchema>;

export interface Area {
  /** One-bit inverters, two-input ANDs, ORs and XORs, and two-way multiplexers. */
  gates: number;
  /** Latches count too. */
  flipFlops: number;
  memoryBits: number;
}

export interface HardenSummary {
  top: string;
  scheme: string;
  /** The registers and memories of the original that have copies. */
  protected: string[];
  /** For dwc: the signal that is 1 while the copies differ. */
  mismatch?: string;
  area: { before: Area; after: Area };
}

export function parseScheme(text: string): Scheme {
  if (text === 'tmr' || text === 'dwc') return { kind: text };
  const match = /^mux:(\d+):(\d+)$/.exec(text);
  if (!match)
    throw new InputError(`there is no scheme "${text}"; choose tmr, dwc or mux:N:K, such as mux:5:2`);
  const [wires, interval] = match.slice(1).map(Number);
  if (wires < 3 || wires > MOST_WIRES || wires % 2 === 0)
    throw new InputError(
      `in "${text}", N must be odd and from 3 to ${MOST_WIRES}, so that a bundle has a majority`,
    );
  if (interval < 1)
    throw new InputError(`in "${text}", K must be at least 1, which restores after every gate`);
  return { kind: 'mux', wires, interval };
}

export const AREA_LABELS: Record<keyof Area, string> = {
  gates: 'Gates',
  flipFlops: 'Flip-flops',
  memoryBits: 'Memory bits',
};

/** Such as `3.00×` or `0.0059×`. Empty if there was nothing before. */
export function formatGrowth(before: number, after: number): string {
  const ratio = after / before;
  return before === 0 ? '' : `${ratio === 0 ? 0 : ratio < 1 ? ratio.toPrecision(2) : ratio.toFixed(2)}×`;
}

/** The upset campaign that both designs get. */
export const trialSchema = campaignSchema.pick({ cycles: true, sample: true, confidence: true, seed: true });

export type TrialSettings = z.infer<typeof trialSchema>;

/** What that campaign made of one design. */
export interface Trial {
  /** Of registers and memories: all that an upset can hit. */
  bits: number;
  total: number;
  counts: Counts;
  /** The share of upsets that fail, and its confidence interval. */
  rate: number;
  interval: [low: number, high: number];
}

export interface HardeningComparison extends HardenSummary {
  /** `cycles` is lower than was asked if the original finishes sooner. */
  settings: TrialSettings;
  before: Trial;
  after: Trial;
}
