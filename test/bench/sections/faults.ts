// Faults a second in a campaign and in reruns of a Verilator model, with equal verdicts; and what a million take.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import type { BackEnd } from '../../../src/main/engine/fault/campaign/decider.ts';
import type { FaultVerdict } from '../../../src/main/engine/fault/campaign/report.ts';
import { campaignSchema, OUTCOMES } from '../../../src/shared/campaign.ts';
import type { CampaignRequest, CampaignRun } from '../fresh/campaign.ts';
import { keptPeer } from '../peers/build.ts';
import { rerunEach } from '../peers/upsets.ts';
import { inFreshProcess } from '../processes.ts';
import { figure, megabytes, paragraphs, progress, table, verdict, whole } from '../report.ts';
import type { Subject } from '../subject.ts';

const [RATIO_TARGET, RATIO_GOAL] = [20, 100];
const BYTES_TARGET = 1e9;
const CYCLES = 100_000;
const MILLION = 1_000_000;
const REGISTER_FAULTS = 20_000;
const RERUNS = 2000;
const MOST_NAMED = 5;

type Settings = z.input<typeof campaignSchema>;
type Run = Omit<CampaignRun, 'picked'>;

interface Race {
  name: string;
  overscope: Run;
  verilator: { faults: number; seconds: number; cyclesPerSecond: number };
  ratio: number;
}

export interface Faults {
  /** The first is of a million faults, and writes their report. */
  races: Race[];
  reportBytes: number;
  backEnds: ({ name: string } & Record<BackEnd | 'chosen', Run>)[];
  mismatches: string[];
}

const speedOf = ({ faults, seconds }: { faults: number; seconds: number }): number => faults / seconds;
const spell = ({ outcome, cycle }: FaultVerdict): string =>
  cycle === undefined ? outcome : `${outcome} at ${cycle}`;

function campaign(
  { project }: Subject,
  settings: Settings,
  more: Partial<CampaignRequest>,
): Promise<CampaignRun> {
  const request: CampaignRequest = { project, settings: campaignSchema.parse(settings), ...more };
  return inFreshProcess('campaign.ts', request);
}

export async function measureFaults(
  soc: Subject,
  gates: Subject | undefined,
  builds: string,
  scratch: string,
): Promise<Faults> {
  progress('soc: preparing Verilator for upsets');
  const peer = await keptPeer('upsets', soc, builds, Infinity);
  const mismatches: string[] = [];

  const race = async (
    name: string,
    settings: Partial<Settings>,
    more: Partial<CampaignRequest>,
  ): Promise<Race> => {
    progress(`soc: upsets of ${name.toLowerCase()}`);
    const { picked, ...overscope } = await campaign(soc, { model: 'seu', cycles: CYCLES, ...settings }, more);
    const started = performance.now();
    const theirs = await rerunEach(
      peer,
      soc,
      picked.map(({ fault }) => fault),
      CYCLES,
      scratch,
    );
    const seconds = (performance.now() - started) / 1000;
    picked.forEach((ours, pick) => {
      if (!isDeepStrictEqual(ours, theirs[pick]))
        mismatches.push(`${ours.fault} is ${spell(ours)}, and in Verilator ${spell(theirs[pick])}`);
    });
    const cycles = theirs.reduce((sum, { cycle = CYCLES }) => sum + cycle + 1, 0);
    const verilator = { faults: picked.length, seconds, cyclesPerSecond: cycles / seconds };
    return { name, overscope, verilator, ratio: speedOf(overscope) / speedOf(verilator) };
  };

  const compare = async (
    name: string,
    subject: Subject,
    settings: Settings,
  ): Promise<Faults['backEnds'][number]> => {
    progress(`${name}: each back end`);
    const words = await campaign(subject, settings, { backEnd: 'words' });
    const lanes = await campaign(subject, settings, { backEnd: 'lanes' });
    const chosen = await campaign(subject, settings, {});
    if (new Set([words, lanes, chosen].map(({ checksum }) => checksum)).size > 1)
      mismatches.push(`the back ends differ on ${name}`);
    return { name, words, lanes, chosen };
  };

  const report = join(scratch, 'report.json');
  const sites = [...soc.netlist.signals.values()]
    .filter(({ kind }) => kind === 'register')
    .map(({ path }) => path);
  const races = [
    await race('Registers and memories', { sample: MILLION }, { picks: RERUNS, report }),
    await race('Registers alone', { sample: REGISTER_FAULTS, sites }, { picks: RERUNS }),
  ];
  const backEnds = [
    await compare('soc, upsets, 2,000 cycles', soc, { model: 'seu', cycles: 2000, sample: 20_000 }),
  ];
  if (gates) {
    const settings: Settings = { model: 'stuck-at', pins: true, cycles: 200, sample: 4000 };
    backEnds.push(await compare('s38417, stuck-at with pins, 200 cycles', gates, settings));
  }
  return { races, reportBytes: statSync(report).size, backEnds, mismatches };
}

export function describeFaults({ races, reportBytes, backEnds, mismatches }: Faults): string {
  const [{ ratio, overscope: million }] = races;
  const row = (name: string, cell: (race: Race) => string): string[] => [name, ...races.map(cell)];
  return paragraphs(
    '### Faults a second',
    table(
      [`Upsets of soc, over ${whole(CYCLES)} cycles`, ...races.map(({ name }) => name)],
      [
        row('Faults', ({ overscope }) => whole(overscope.faults)),
        row('Masked, latent and failures', ({ overscope: { counts, faults } }) =>
          OUTCOMES.slice(0, 3)
            .map((outcome) => `${whole((100 * counts[outcome]) / faults)}%`)
            .join(', '),
        ),
        row('Overscope, faults a second', ({ overscope }) => figure(speedOf(overscope))),
        row('Faults that Verilator reran', ({ verilator }) => whole(verilator.faults)),
        row('Verilator, faults a second', ({ verilator }) => figure(speedOf(verilator))),
        row('Verilator, cycles a second on all cores', ({ verilator }) => figure(verilator.cyclesPerSecond)),
        row('To Verilator', (race) => `${figure(race.ratio)}x`),
      ],
    ),
    [
      `- Registers and memories: ${figure(ratio)}x (at least ${RATIO_TARGET}x: ${verdict(ratio >= RATIO_TARGET)}; the goal of ${RATIO_GOAL}x: ${verdict(ratio >= RATIO_GOAL)}).`,
      `- A million faults, with their report of ${megabytes(reportBytes)}: a peak of ${megabytes(million.peakBytes)} (at most ${megabytes(BYTES_TARGET)}: ${verdict(million.peakBytes <= BYTES_TARGET)}).`,
      mismatches.length > 0
        ? `- **Mismatch** in ${whole(mismatches.length)}:`
        : '- Every outcome and cycle agrees.',
      ...mismatches.slice(0, MOST_NAMED).map((mismatch) => `  - ${mismatch}.`),
    ].join('\n'),
    table(
      ['Faults a second', 'Faults', 'Words', 'Lanes', 'By default'],
      backEnds.map(({ name, words, lanes, chosen }) => [
        name,
        whole(words.faults),
        figure(speedOf(words)),
        figure(speedOf(lanes)),
        `${figure(speedOf(chosen))} (${chosen.backEnds.join(', ')})`,
      ]),
    ),
  );
}
