// A campaign's result as one HTML page. Only its table of faults needs the script.
import {
  describeCampaign,
  describeCell,
  formatRate,
  heatOf,
  hottestOf,
  ownerNoun,
  OUTCOME_MEANINGS,
  sumOf,
  WORST_FIRST,
  type CampaignOverview,
} from '../../../../../shared/campaign-view.ts';
import { OUTCOMES, type CampaignResult, type Counts } from '../../../../../shared/campaign.ts';
import { formatCount, formatQuantity } from '../../../../../shared/format.ts';
import { verdictOf } from '../report.ts';
import { overviewOf } from '../tally.ts';
import { SCRIPT, STYLE } from './assets.ts';

/** About 10 MB, which a browser filters as one types. */
const MOST_LISTED = 250_000;
const FAULTS_A_PIECE = 4096;
const MOST_RANKED = 50;
const HEAT = { width: 1000, names: 270, row: 16, axis: 20, longestName: 40, columnsALabel: 5 };
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const escaped = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

function bar(counts: Counts): string {
  const parts = WORST_FIRST.filter((outcome) => counts[outcome] > 0).map(
    (outcome) => `<span class="${outcome}" style="flex: ${counts[outcome]}"></span>`,
  );
  return `<div class="bar">${parts.join('')}</div>`;
}

function totals({ total, population, uncollapsed, counts, intervals, settings }: CampaignOverview): string {
  const { observe, detect, seed, confidence, shard } = settings;
  const facts = [
    describeCampaign(settings),
    total < population
      ? `${formatCount(total)} of ${formatQuantity(population, 'fault')}`
      : formatQuantity(total, 'fault'),
    uncollapsed !== undefined && `Collapsed from ${formatCount(uncollapsed)}`,
    shard && `Shard ${shard.index} of ${shard.count}`,
    intervals && `Sampled with seed ${seed}`,
    `Observing ${observe?.join(', ') ?? 'the top module’s outputs'}`,
    detect && `Detected if ${detect}`,
  ];
  const rows = WORST_FIRST.map(
    (outcome) =>
      `<tr><td class="text key ${outcome}">${outcome}<td>${formatCount(counts[outcome])}` +
      `<td>${formatRate(counts[outcome] / (total || 1))}<td>${intervals?.[outcome].map(formatRate).join(' to ') ?? ''}` +
      `<td class="text">${OUTCOME_MEANINGS[outcome]}`,
  );
  return `<p>${escaped(facts.filter(Boolean).join('. '))}.</p>${bar(counts)}
<table><tr><th class="text">Outcome<th>Faults<th>Share<th>${intervals ? `${100 * confidence}% interval` : ''}<th class="name">Meaning
${rows.join('\n')}</table>`;
}

function heatMap(overview: CampaignOverview): string {
  const { rows, columns, faults, failures } = overview.heatMap;
  const step = (HEAT.width - HEAT.names) / columns.length;
  const left = (column: number): string => (HEAT.names + column * step).toFixed(1);
  const top = (row: number): number => HEAT.axis + row * HEAT.row;
  const highest = hottestOf(overview.heatMap);
  const axis = columns.map(([first], column) =>
    column % HEAT.columnsALabel === 0 ? `<text x="${left(column)}" y="13">${formatCount(first)}</text>` : '',
  );
  const names = rows.map((name, row) => {
    const shown = name.length > HEAT.longestName ? `…${name.slice(1 - HEAT.longestName)}` : name;
    return `<text x="${HEAT.names - 8}" y="${top(row) + 12}" text-anchor="end">${escaped(shown)}</text>`;
  });
  const cells = Array.from(faults, (count, cell) => {
    if (count === 0) return '';
    const look =
      failures[cell] > 0
        ? `fill-opacity="${heatOf(failures[cell] / count, highest).toFixed(2)}"`
        : 'class="masked"';
    const place = `x="${left(cell % columns.length)}" y="${top(Math.floor(cell / columns.length))}"`;
    return `<rect ${place} width="${(step - 1).toFixed(1)}" height="${HEAT.row - 1}" ${look}><title>${escaped(describeCell(overview, cell))}</title></rect>`;
  });
  const { total } = overview.registers;
  return `<h2>Heat map</h2>
<p>Failure rates by the cycle of ${overview.settings.model === 'stuck-at' ? 'the failure' : 'injection'}${
    rows.length < total ? `, for the ${rows.length} of ${formatCount(total)} signals with the most` : ''
  }. The strongest colour is a rate of ${formatRate(highest)}, grey is none, and no fault was tried in a gap.</p>
<svg role="img" aria-label="Heat map" viewBox="0 0 ${HEAT.width} ${top(rows.length)}">${[...axis, ...names, ...cells].join('')}</svg>`;
}

function ranking(noun: string, { items, total }: CampaignOverview['modules'], top: string): string {
  const rows = items
    .slice(0, MOST_RANKED)
    .map(
      ({ name, counts }) =>
        `<tr><td class="name">${escaped(name || top)}<td>${formatCount(counts.failure)}<td>${formatCount(sumOf(counts))}` +
        `<td>${formatRate(counts.failure / (sumOf(counts) || 1))}<td>${bar(counts)}`,
    );
  return `<h2>Failures by ${noun.toLowerCase()}</h2>${rows.length < total ? `<p>The first ${rows.length} of ${formatCount(total)}.</p>` : ''}
<table><tr><th class="name">${noun}<th>Failures<th>Faults<th>Failure rate<th>Outcomes\n${rows.join('\n')}</table>`;
}

/** The worst outcomes first, so that those are the ones that a long list keeps. */
function* faultTable(result: CampaignResult, most: number): Generator<string> {
  const { outcomes } = result;
  const listed: number[] = [];
  for (const code of WORST_FIRST.map((outcome) => OUTCOMES.indexOf(outcome))) {
    for (let fault = -1; listed.length < most && (fault = outcomes.indexOf(code, fault + 1)) >= 0;)
      listed.push(fault);
  }
  const cut = `<p>The first ${formatCount(most)} of ${formatCount(outcomes.length)}, worst first. A JSON or CSV report lists them all.</p>`;
  yield `<h2>Faults</h2>${outcomes.length > most ? cut : ''}
<form><input name="text" type="search" aria-label="Filter" placeholder="Filter by name">
<select name="outcome" aria-label="Outcome"><option value="">Any outcome${WORST_FIRST.map((outcome) => `<option>${outcome}`).join('')}</select>
<output name="status"></output><button type="button" name="previous">Previous</button><button type="button" name="next">Next</button></form>
<table><thead><tr><th class="name">Fault<th class="text">Outcome<th>In cycle<tbody id="rows"></table>
<script type="application/json" id="faults">[`;
  for (let first = 0; first < listed.length; first += FAULTS_A_PIECE) {
    const rows = listed
      .slice(first, first + FAULTS_A_PIECE)
      .map((fault) => Object.values(verdictOf(result, fault)));
    // No name may close the element, or open a comment in it.
    yield (first > 0 ? ',' : '') + JSON.stringify(rows).slice(1, -1).replaceAll('<', '\\u003c');
  }
  yield `]</script>\n<script>${SCRIPT}</script>`;
}

export function* htmlReport(
  result: CampaignResult,
  withFaults = true,
  mostListed = MOST_LISTED,
): Generator<string> {
  const overview = overviewOf(result);
  const { top, modules, registers, settings, fingerprint } = overview;
  const title = `Fault campaign on ${escaped(top)}`;
  yield `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title><style>${STYLE}</style>
<h1>${title}</h1>
${totals(overview)}
${heatMap(overview)}
${ranking('Module', modules, top)}
${ranking(ownerNoun(settings), registers, top)}
`;
  if (withFaults) yield* faultTable(result, mostListed);
  yield `\n<p>Written by Overscope. Fingerprint <code>${escaped(fingerprint)}</code></p>\n</html>\n`;
}
