// Puts the reports of a campaign's shards together, as the result that one run would have had.
import { isDeepStrictEqual } from 'node:util';
import {
  countsOf,
  faultText,
  OUTCOMES,
  type CampaignResult,
  type CampaignSettings,
} from '../../../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../../../shared/format.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { pacer } from '../../system/pace.ts';
import { openShardReport, type ShardReport } from './shard-report.ts';

const MOST_FAULTS = 500_000_000;
const MOST_NAMED = 20;
const FAULTS_A_PACE = 1024;
const NEXT_SITE = /,(?=flip:|stuck[01]:)/;

export interface MergeOptions {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

type Identity = Pick<CampaignResult, 'settings' | 'fingerprint'> & { count: number };

/** How a campaign differs from another, in words that follow "it has". Nothing if they are the same. */
export function differenceOf(one: Identity, other: Identity): string | undefined {
  const spell = (value: unknown): string => JSON.stringify(value) ?? 'unset';
  const names = Object.keys({ ...one.settings, ...other.settings }) as (keyof CampaignSettings)[];
  const changes = names
    .filter((name) => name !== 'shard' && !isDeepStrictEqual(one.settings[name], other.settings[name]))
    .map((name) => `${name} is ${spell(one.settings[name])}, not ${spell(other.settings[name])}`);
  if (changes.length > 0) return `other settings (${changes.join('; ')})`;
  if (one.fingerprint !== other.fingerprint) return 'another design or stimulus';
  return one.count === other.count
    ? undefined
    : `${formatQuantity(one.count, 'shard')}, not ${formatCount(other.count)}`;
}

/** In the order of their shards. Everything that is wrong with the set is told at once. */
async function openAll(files: string[]): Promise<ShardReport[]> {
  const problems: Problem[] = [];
  const refuse = (message: string, file?: string): number =>
    problems.push({ severity: 'error', message, file });
  const shards = new Map<number, ShardReport>();
  let first: ShardReport | undefined;
  for (const file of files) {
    try {
      const report = await openShardReport(file);
      const difference = differenceOf(report, (first ??= report));
      const twin = shards.get(report.index);
      if (difference) refuse(`this is not of the same campaign as ${first.file}: it has ${difference}`, file);
      else if (twin) refuse(`this is shard ${report.index}/${report.count}, and so is ${twin.file}`, file);
      else shards.set(report.index, report);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (first && shards.size < first.count) {
    const named: string[] = [];
    for (let index = 0; index < first.count && named.length < MOST_NAMED; index++)
      if (!shards.has(index)) named.push(`${index}/${first.count}`);
    const more = first.count - shards.size - named.length;
    refuse(
      named.length === 1
        ? `shard ${named[0]} is missing`
        : `shards ${named.join(', ')}${more > 0 ? ` and ${formatCount(more)} more` : ''} are missing`,
    );
  }
  if (files.length === 0) refuse('there are no reports to merge');
  if (problems.length > 0) throw new InputError(problems);
  return [...shards.values()].sort((one, other) => one.index - other.index);
}

/** A site is named by its owner's path, then perhaps a word and a bit, then perhaps a reader. */
function ownerOfSite(site: string, owners: Map<string, number>): number | undefined {
  for (let end = site.length; end > 0; end--) {
    const isBoundary = end === site.length || site[end] === '[' || site.startsWith('->', end);
    if (isBoundary && owners.has(site.slice(0, end))) return owners.get(site.slice(0, end));
  }
  return undefined;
}

/** It holds the faults as columns, in 13 bytes each for one site. */
export async function mergeReports(
  files: string[],
  { signal, onProgress }: MergeOptions = {},
): Promise<CampaignResult> {
  const reports = await openAll(files);
  const [
    {
      top,
      fingerprint,
      population,
      uncollapsed,
      settings: { shard, ...settings },
    },
  ] = reports;
  const total = reports.reduce((sum, report) => sum + report.total, 0);
  if (total > MOST_FAULTS)
    throw new InputError(
      `these shards have ${formatCount(total)} faults, and at most ${formatCount(MOST_FAULTS)} can be merged`,
    );
  const scopes = new Map(
    reports.flatMap(({ owners }) => owners.map(({ path, scope }) => [path, scope] as const)),
  );
  const owners = [...scopes.keys()].sort().map((path) => ({ path, scope: scopes.get(path) as string }));
  const ownerNumbers = new Map(owners.map(({ path }, owner) => [path, owner]));
  const result: CampaignResult = {
    ...{ top, settings, fingerprint, population, uncollapsed, owners, sites: [] },
    ownerOf: new Uint32Array(),
    places: new Uint32Array(total * settings.simultaneous),
    variants: new Uint32Array(total),
    outcomes: new Uint8Array(total),
    cycles: new Uint32Array(total),
  };
  const siteNumbers = new Map<string, number>();
  const ownerOf: number[] = [];

  /** Whether it is a fault of this campaign. */
  const place = (fault: number, text: string): boolean =>
    text.split(NEXT_SITE, settings.simultaneous).every((part, position) => {
      const isStuck = settings.model === 'stuck-at';
      const end = isStuck ? part.length : part.lastIndexOf('@');
      const site = part.slice(part.indexOf(':') + 1, end);
      result.variants[fault] |= isStuck
        ? Number(part.startsWith('stuck1')) << position
        : Number(part.slice(end + 1));
      if (!siteNumbers.has(site)) {
        const owner = ownerOfSite(site, ownerNumbers);
        if (owner === undefined) return false;
        siteNumbers.set(site, result.sites.push(site) - 1);
        ownerOf.push(owner);
      }
      result.places[fault * settings.simultaneous + position] = siteNumbers.get(site) as number;
      return true;
    }) && faultText(result, settings, fault) === text;

  let merged = 0;
  const pace = pacer(signal, () => onProgress?.(merged / total));
  for (const report of reports) {
    const { file, index, count } = report;
    const damaged = (cause: string): InputError =>
      new InputError(`this report is damaged: ${cause}`, { file });
    if (report.total !== Math.ceil(Math.max(0, total - index) / count))
      throw damaged("its total does not fit the other shards'");
    const own = new Uint8Array(report.total);
    let read = 0;
    for await (const { fault: text, outcome, cycle = 0 } of report.verdicts()) {
      const fault = index + read * count;
      if (read === report.total) throw damaged(`it lists more than its ${formatQuantity(read, 'fault')}`);
      if (!place(fault, text)) throw damaged(`"${text}" is not a fault of this campaign`);
      result.outcomes[fault] = own[read++] = OUTCOMES.indexOf(outcome);
      result.cycles[fault] = cycle;
      if (++merged % FAULTS_A_PACE === 0) await pace();
    }
    if (read < report.total)
      throw damaged(`it lists ${formatCount(read)} of its ${formatQuantity(report.total, 'fault')}`);
    if (!isDeepStrictEqual(countsOf(own), report.counts))
      throw damaged('its counts are not those of its faults');
  }
  return { ...result, ownerOf: Uint32Array.from(ownerOf) };
}
