// Sums a campaign's verdicts by register, by module and by time, and selects among them. Faults that are undecided
// count nowhere, and one with several sites counts once for each register or module that it touches.
import type { CampaignOverview, FaultFilter, HeatMap, Ranked } from '../../../../shared/campaign-view.ts';
import { OUTCOMES, UNDECIDED, type CampaignResult, type Counts } from '../../../../shared/campaign.ts';
import { globMatcher, isGlob } from '../../system/glob.ts';
import { summaryOf } from './report.ts';

const MOST_RANKED = 1000;
const [HEAT_ROWS, HEAT_COLUMNS] = [64, 40];
/** A sample below this size gets half the columns, or most of its cells would be empty. */
const SMALL_SAMPLE = 50_000;
const FAILURE = OUTCOMES.indexOf('failure');

/** `groupOf` gives each site's group, or -1 for none. */
function forEachTouch(
  { places, outcomes, settings: { simultaneous } }: CampaignResult,
  groupOf: Int32Array,
  visit: (group: number, fault: number) => void,
): void {
  for (let fault = 0; fault < outcomes.length; fault++) {
    if (outcomes[fault] === UNDECIDED) continue;
    const first = fault * simultaneous;
    for (let place = first; place < first + simultaneous; place++) {
      const group = groupOf[places[place]];
      let earlier = first;
      while (groupOf[places[earlier]] !== group) earlier++;
      if (group >= 0 && earlier === place) visit(group, fault);
    }
  }
}

function groupsOfSites(
  { owners, ownerOf }: CampaignResult,
  key: 'path' | 'scope',
  names: string[],
): Int32Array {
  const numbers = new Map(names.map((name, number) => [name, number]));
  return Int32Array.from(ownerOf, (owner) => numbers.get(owners[owner][key]) ?? -1);
}

/** Those with the most failures first. A module holds its own signals, and not those of its instances. */
export function rankingOf(result: CampaignResult, by: 'register' | 'module'): Ranked[] {
  const key = by === 'register' ? 'path' : 'scope';
  const names = [...new Set(result.owners.map((owner) => owner[key]))];
  const sums = new Uint32Array(names.length * OUTCOMES.length);
  forEachTouch(
    result,
    groupsOfSites(result, key, names),
    (group, fault) => sums[group * OUTCOMES.length + result.outcomes[fault]]++,
  );
  return names
    .map((name, group) => ({
      name,
      counts: Object.fromEntries(
        OUTCOMES.map((outcome, code) => [outcome, sums[group * OUTCOMES.length + code]]),
      ) as Counts,
    }))
    .sort(
      ({ counts: one }, { counts: other }) =>
        other.failure - one.failure || other.detected - one.detected || other.latent - one.latent,
    );
}

/** When it was injected; for stuck-at, when it failed, or else -1. */
function momentOf({ settings, variants, outcomes, cycles }: CampaignResult, fault: number): number {
  if (settings.model !== 'stuck-at') return variants[fault];
  return outcomes[fault] === FAILURE ? cycles[fault] : -1;
}

/** `rows` are the paths of registers. */
export function heatMapOf(result: CampaignResult, rows: string[], mostColumns: number): HeatMap {
  const { model, cycles, window: [first, last] = [0, cycles] } = result.settings;
  const span = last - first + 1;
  const count = Math.min(mostColumns, span);
  const startOf = (column: number): number => first + Math.floor((column * span) / count);
  const [faults, failures] = [new Uint32Array(rows.length * count), new Uint32Array(rows.length * count)];
  forEachTouch(result, groupsOfSites(result, 'path', rows), (row, fault) => {
    const cell = row * count + Math.ceil(((momentOf(result, fault) + 1 - first) * count) / span) - 1;
    faults[model === 'stuck-at' ? row * count : cell]++;
    if (result.outcomes[fault] === FAILURE) failures[cell]++;
  });
  if (model === 'stuck-at')
    rows.forEach((_, row) => faults.fill(faults[row * count], row * count, (row + 1) * count));
  const columns = Array.from({ length: count }, (_, column): [number, number] => [
    startOf(column),
    startOf(column + 1) - 1,
  ]);
  return { rows, columns, faults, failures };
}

export function overviewOf(result: CampaignResult): CampaignOverview {
  const { intervals, ...summary } = summaryOf(result);
  const [registers, modules] = [rankingOf(result, 'register'), rankingOf(result, 'module')];
  return {
    ...summary,
    // Faults are decided in the order of their cycles, so those of an unfinished sample are no fair one.
    intervals: result.outcomes.includes(UNDECIDED) ? undefined : intervals,
    registers: { items: registers.slice(0, MOST_RANKED), total: registers.length },
    modules: { items: modules.slice(0, MOST_RANKED), total: modules.length },
    heatMap: heatMapOf(
      result,
      registers.slice(0, HEAT_ROWS).map(({ name }) => name),
      summary.total < Math.min(summary.population, SMALL_SAMPLE) ? HEAT_COLUMNS / 2 : HEAT_COLUMNS,
    ),
  };
}

/** The numbers of the faults that pass a filter, ascending. */
export function selectFaults(result: CampaignResult, filter: FaultFilter): Uint32Array {
  const { outcome, register, module, cycles: [first, last] = [-1, Infinity] } = filter;
  const text = filter.text?.trim().toLowerCase() ?? '';
  const isNamed = isGlob(text) ? globMatcher(text) : (name: string): boolean => name.includes(text);
  const wanted = Int32Array.from(result.ownerOf, (owner, site) => {
    const { path, scope } = result.owners[owner];
    const isOwned = (register ?? path) === path && (module ?? scope) === scope;
    return isOwned && isNamed(result.sites[site].toLowerCase()) ? 0 : -1;
  });
  const selected = new Uint32Array(result.outcomes.length);
  let count = 0;
  forEachTouch(result, wanted, (_, fault) => {
    const moment = momentOf(result, fault);
    if (moment >= first && moment <= last && (!outcome || outcome === OUTCOMES[result.outcomes[fault]]))
      selected[count++] = fault;
  });
  return selected.slice(0, count);
}
