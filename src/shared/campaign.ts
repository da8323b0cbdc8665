// A fault campaign's settings and its result, and the statistics of a sample.
import { z } from 'zod';

const count = z.number().int().nonnegative();
const globs = z.array(z.string().min(1)).min(1);

export const MODELS = ['seu', 'set', 'stuck-at'] as const;

export const campaignSchema = z.strictObject({
  /** Upsets of state, transients on wires, or nets stuck for the whole run. */
  model: z.enum(MODELS),
  /** By default, all that the model applies to. */
  sites: globs.optional(),
  /** The run holds cycles 0 to this one. */
  cycles: count,
  /** The first and last cycles in which to inject. By default, all. */
  window: z.tuple([count, count]).optional(),
  /** How many faults act at once. */
  simultaneous: z.number().int().min(1).max(3).default(1),
  /** For stuck-at: adds fan-out branches, and collapses equivalent faults. */
  pins: z.boolean().default(false),
  /** With neither, every fault is tried. `margin` is a fraction, such as 0.01. */
  sample: count.min(1).optional(),
  margin: z.number().positive().lt(1).optional(),
  confidence: z.literal([0.9, 0.95, 0.99, 0.999]).default(0.95),
  seed: count.default(1),
  /** By default, the top module's outputs. */
  observe: globs.optional(),
  detect: z.string().min(1).optional(),
  /** Of `count` equal shares of the faults, the one numbered `index`, counting from 0. */
  shard: z.strictObject({ index: count, count: count.min(1) }).optional(),
});

export type CampaignSettings = z.infer<typeof campaignSchema>;

export const OUTCOMES = ['masked', 'latent', 'failure', 'detected'] as const;
export type Outcome = (typeof OUTCOMES)[number];
export type Counts = Record<Outcome, number>;

/** In `Verdicts.outcomes`, which otherwise holds indices into `OUTCOMES`. */
export const UNDECIDED = 255;

/** Columns, since there may be millions. */
export interface FaultList {
  /** The names of bits, or of fan-out branches. */
  sites: string[];
  /** For each site, the register, memory or wire that it is a bit of, as an index into `owners`. */
  ownerOf: Uint32Array;
  owners: { path: string; scope: string }[];
  /** For each fault, `simultaneous` indices into `sites`. */
  places: Uint32Array;
  /** For each fault: its cycle, or for stuck-at the value at each of its sites, the first in bit 0. */
  variants: Uint32Array;
}

export interface Verdicts {
  outcomes: Uint8Array;
  /** For a failure or a detection, its first cycle. */
  cycles: Uint32Array;
}

export interface CampaignResult extends FaultList, Verdicts {
  top: string;
  /** `cycles` is lower than was asked if the fault-free run ends sooner. */
  settings: CampaignSettings;
  /** Equal for the same design, stimulus and settings, whatever the shard. */
  fingerprint: string;
  /** How many faults there are to choose from; and, if they were collapsed, how many there were before. */
  population: number;
  uncollapsed?: number;
}

export function faultText(
  { sites, places, variants }: FaultList,
  { model, simultaneous }: CampaignSettings,
  fault: number,
): string {
  const variant = variants[fault];
  return Array.from(places.subarray(fault * simultaneous, (fault + 1) * simultaneous), (site, position) =>
    model === 'stuck-at'
      ? `stuck${(variant >> position) & 1}:${sites[site]}`
      : `flip:${sites[site]}@${variant}`,
  ).join(',');
}

export function countsOf(outcomes: Uint8Array): Counts {
  const counts = new Uint32Array(UNDECIDED + 1);
  for (const outcome of outcomes) counts[outcome]++;
  return Object.fromEntries(OUTCOMES.map((outcome, code) => [outcome, counts[code]])) as Counts;
}

/** How many standard deviations of a normal distribution hold each share of it. */
const DEVIATIONS = { 0.9: 1.644854, 0.95: 1.959964, 0.99: 2.575829, 0.999: 3.290527 };

type Confidence = CampaignSettings['confidence'];

/** The sample that gives any rate to within a margin: Leveugle et al., "Statistical Fault Injection". */
export function sampleFor(margin: number, confidence: Confidence, population: number): number {
  const unlimited = (DEVIATIONS[confidence] / (2 * margin)) ** 2;
  return Math.min(population, Math.ceil(unlimited / (1 + (unlimited - 1) / population)));
}

/** Wilson's interval for a rate, narrowed as the sample nears the whole population. */
export function intervalOf(
  hits: number,
  sample: number,
  population: number,
  confidence: Confidence,
): [low: number, high: number] {
  if (sample === 0) return [0, 1];
  const rate = hits / sample;
  if (sample >= population) return [rate, rate];
  const weight = (DEVIATIONS[confidence] ** 2 / sample) * ((population - sample) / (population - 1));
  const reach = Math.sqrt(weight * rate * (1 - rate) + weight ** 2 / 4);
  const bound = (sign: number): number =>
    Math.min(1, Math.max(0, (rate + weight / 2 + sign * reach) / (1 + weight)));
  return [hits === 0 ? 0 : bound(-1), hits === sample ? 1 : bound(1)];
}
