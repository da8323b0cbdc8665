// What the window and the HTML report show of a campaign: aggregates and pages, whatever the number of faults.
import { z } from 'zod';
import { OUTCOMES, type CampaignSettings, type Counts, type Outcome } from './campaign.ts';
import type { Listed } from './compare.ts';
import type { SignalInfo } from './design.ts';
import { formatCount } from './format.ts';

/** What a campaign will try, if its fault-free run lasts as long as it asks. */
export interface CampaignSize {
  sites: number;
  population: number;
  total: number;
  uncollapsed?: number;
}

/** A member of a scope, and how many of its bits a model applies to. */
export interface SiteEntry {
  path: string;
  name: string;
  kind: 'scope' | SignalInfo['kind'];
  bits: number;
}

/** A register, memory or wire; or an instance, whose name is empty for the top module. */
export interface Ranked {
  name: string;
  counts: Counts;
}

export interface HeatMap {
  rows: string[];
  /** The first and the last cycle of each column. */
  columns: [first: number, last: number][];
  /** Row after row. A stuck-at fault has no cycle of its own, so it counts in every column, and fails in one. */
  faults: Uint32Array;
  failures: Uint32Array;
}

export interface CampaignOverview {
  top: string;
  settings: CampaignSettings;
  fingerprint: string;
  population: number;
  uncollapsed?: number;
  total: number;
  /** Of the faults that have been decided. */
  counts: Counts;
  /** Only for a sample that is finished. */
  intervals?: Record<Outcome, [low: number, high: number]>;
  /** Those with the most failures first. */
  modules: Listed<Ranked>;
  registers: Listed<Ranked>;
  heatMap: HeatMap;
}

export interface OpenCampaign extends CampaignOverview {
  /** The `designFingerprint` that it ran on. */
  design: string;
  /** While it runs: how many faults an earlier attempt had decided, and how fast the rest go. */
  progress?: { resumed: number; perSecond: number };
}

const cycle = z.number().int().nonnegative();

export const faultFilterSchema = z.strictObject({
  outcome: z.enum(OUTCOMES).optional(),
  /** Part of a site's name, or a glob for the whole of it. */
  text: z.string().optional(),
  register: z.string().optional(),
  module: z.string().optional(),
  /** Of the injection; for stuck-at, of the failure. */
  cycles: z.tuple([cycle, cycle]).optional(),
});

export type FaultFilter = z.infer<typeof faultFilterSchema>;

export interface FaultVerdict {
  fault: string;
  outcome: Outcome;
  /** Of a failure or a detection. */
  cycle?: number;
}

export const MODEL_NAMES = { seu: 'Upsets', set: 'Transients', 'stuck-at': 'Stuck-at faults' };

export const WORST_FIRST: Outcome[] = ['failure', 'detected', 'latent', 'masked'];

export const OUTCOME_MEANINGS: Record<Outcome, string> = {
  masked: 'It left no trace',
  latent: 'The observed signals were right, but a register or a memory differs at the end',
  failure: 'An observed signal differed',
  detected: 'The design’s alarm rose, no later than the first wrong output',
};

export const sumOf = (counts: Counts): number => OUTCOMES.reduce((sum, outcome) => sum + counts[outcome], 0);

/** With enough digits that a rare outcome does not read as none, nor a common one as all. */
export function formatRate(rate: number): string {
  const nearest = Math.min(rate, 1 - rate);
  const digits = nearest <= 0 ? 0 : Math.max(1, Math.ceil(-Math.log10(100 * nearest)) + 1);
  return `${(100 * rate).toFixed(digits)}%`;
}

export function formatCycles([first, last]: readonly [number, number]): string {
  return first === last
    ? `cycle ${formatCount(first)}`
    : `cycles ${formatCount(first)} to ${formatCount(last)}`;
}

/** Such as `Upsets in cpu.*, 2 at once, over cycles 0 to 1,000`. */
export function describeCampaign({
  model,
  sites,
  simultaneous,
  pins,
  window,
  cycles,
}: CampaignSettings): string {
  return [
    MODEL_NAMES[model] + (sites ? ` in ${sites.join(', ')}` : ''),
    ...(pins ? ['with pins'] : []),
    ...(simultaneous > 1 ? [`${simultaneous} at once`] : []),
    ...(window ? [`injected in ${formatCycles(window)}`] : []),
    `over ${formatCycles([0, cycles])}`,
  ].join(', ');
}

/** What a cell of the heat map stands for, in words. */
export function describeCell(
  { heatMap: { rows, columns, faults, failures }, settings }: CampaignOverview,
  cell: number,
): string {
  const place = `${rows[Math.floor(cell / columns.length)]}, ${formatCycles(columns[cell % columns.length])}`;
  if (faults[cell] === 0) return `${place}: no fault was tried`;
  const verb = settings.model === 'stuck-at' ? 'first failed then' : 'failed';
  return `${place}: ${formatCount(failures[cell])} of ${formatCount(faults[cell])} ${verb}`;
}

/** The highest failure rate of any cell. */
export function hottestOf({ faults, failures }: HeatMap): number {
  return failures.reduce((most, count, cell) => Math.max(most, count / (faults[cell] || 1)), 0);
}

/** The opacity of a cell with failures. Even the rarest stands out from none. */
export const heatOf = (rate: number, hottest: number): number => 0.2 + (0.8 * rate) / hottest;

/** What the sites of a model are bits of. */
export const ownerNoun = ({ model }: CampaignSettings): string => (model === 'seu' ? 'Register' : 'Signal');
