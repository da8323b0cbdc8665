// A process that runs one fault campaign, from its project to its last verdict.
import { createHash } from 'node:crypto';
import type { BackEnd } from '../../../src/main/engine/fault/campaign/decider.ts';
import { prepareCampaign } from '../../../src/main/engine/fault/campaign/prepare.ts';
import { verdictOf, type FaultVerdict } from '../../../src/main/engine/fault/campaign/report.ts';
import { runCampaign } from '../../../src/main/engine/fault/campaign/run.ts';
import { writeReport } from '../../../src/main/engine/fault/campaign/write.ts';
import { planProject } from '../../../src/main/engine/stimulus/start.ts';
import { countsOf, type CampaignSettings, type Counts } from '../../../src/shared/campaign.ts';
import type { Project } from '../../../src/shared/project.ts';
import { peakMemory } from './memory.ts';

export interface CampaignRequest {
  project: Project;
  settings: CampaignSettings;
  backEnd?: BackEnd;
  /** How many verdicts to hand back, evenly spaced. */
  picks?: number;
  /** A file to write, within the time. */
  report?: string;
}

export interface CampaignRun {
  faults: number;
  seconds: number;
  peakBytes: number;
  counts: Counts;
  /** Of every verdict. */
  checksum: string;
  /** Those that decided any faults. */
  backEnds: BackEnd[];
  picked: FaultVerdict[];
}

const { project, settings, backEnd, picks = 0, report } = JSON.parse(process.argv[2]) as CampaignRequest;
const started = performance.now();
const campaign = await prepareCampaign(await planProject(project, {}), settings);
const backEnds = new Set<BackEnd>();
await runCampaign(campaign, {
  backEnd,
  onProgress: (progress) => progress.backEnd && backEnds.add(progress.backEnd),
});
const { result } = campaign;
if (report !== undefined) await writeReport(report, result);
const seconds = (performance.now() - started) / 1000;

const faults = result.outcomes.length;
console.log(
  JSON.stringify({
    faults,
    seconds,
    peakBytes: peakMemory(),
    counts: countsOf(result.outcomes),
    checksum: createHash('sha256').update(result.outcomes).update(result.cycles).digest('hex').slice(0, 8),
    backEnds: [...backEnds],
    picked: Array.from({ length: picks }, (_, pick) =>
      verdictOf(result, Math.floor(((pick + 0.5) * faults) / picks)),
    ),
  } satisfies CampaignRun),
);
