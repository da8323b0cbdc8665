// A campaign's result as JSON or CSV, in pieces, since it may list millions of faults.
import type { FaultVerdict } from '../../../../shared/campaign-view.ts';
import {
  countsOf,
  faultText,
  intervalOf,
  OUTCOMES,
  type CampaignResult,
  type CampaignSettings,
  type Counts,
  type Outcome,
} from '../../../../shared/campaign.ts';

const FAULTS_A_PIECE = 4096;

export interface CampaignSummary extends Pick<
  CampaignResult,
  'top' | 'fingerprint' | 'population' | 'uncollapsed'
> {
  total: number;
  counts: Counts;
  /** Of each outcome among the whole population, at the confidence in `settings`. Only for a sample. */
  intervals?: Record<Outcome, [low: number, high: number]>;
  settings: CampaignSettings;
}

export type { FaultVerdict };

export function summaryOf({
  top,
  settings,
  fingerprint,
  population,
  uncollapsed,
  outcomes,
}: CampaignResult): CampaignSummary {
  const [total, counts] = [outcomes.length, countsOf(outcomes)];
  // A shard of an exhaustive campaign takes every nth fault, which is no random sample.
  const isSample = total < population && (settings.sample ?? settings.margin) !== undefined;
  const intervals = Object.fromEntries(
    OUTCOMES.map((outcome) => [outcome, intervalOf(counts[outcome], total, population, settings.confidence)]),
  );
  return {
    total,
    counts,
    top,
    population,
    uncollapsed,
    intervals: isSample ? (intervals as CampaignSummary['intervals']) : undefined,
    settings,
    fingerprint,
  };
}

export function verdictOf(result: CampaignResult, fault: number): FaultVerdict {
  const outcome = OUTCOMES[result.outcomes[fault]];
  const isTimed = outcome === 'failure' || outcome === 'detected';
  return {
    fault: faultText(result, result.settings, fault),
    outcome,
    ...(isTimed && { cycle: result.cycles[fault] }),
  };
}

function* lines(
  result: CampaignResult,
  spell: (verdict: FaultVerdict, isFirst: boolean) => string,
): Generator<string> {
  const { length } = result.outcomes;
  for (let first = 0; first < length; first += FAULTS_A_PIECE) {
    const count = Math.min(FAULTS_A_PIECE, length - first);
    yield Array.from({ length: count }, (_, offset) =>
      spell(verdictOf(result, first + offset), first + offset === 0),
    ).join('');
  }
}

/** One fault a line. */
export function* jsonReport(result: CampaignResult, withFaults = true): Generator<string> {
  const summary = JSON.stringify(summaryOf(result));
  if (!withFaults) return yield `${summary}\n`;
  // A merged report ranks registers and modules too, and a site's name does not tell where its module's ends.
  const owners = result.settings.shard ? `,"owners":${JSON.stringify(result.owners)}` : '';
  yield `${summary.slice(0, -1)}${owners},"faults":[`;
  yield* lines(result, (verdict, isFirst) => `${isFirst ? '' : ','}\n${JSON.stringify(verdict)}`);
  yield '\n]}\n';
}

export function* csvReport(result: CampaignResult): Generator<string> {
  const quoted = (text: string): string => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  yield 'fault,outcome,cycle\n';
  yield* lines(result, ({ fault, outcome, cycle = '' }) => `${quoted(fault)},${outcome},${cycle}\n`);
}
