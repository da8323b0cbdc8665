// One upset campaign on a design and on its hardened Verilog, under the very same inputs.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { campaignSchema, countsOf, intervalOf, type CampaignResult } from '../../../shared/campaign.ts';
import type { HardeningComparison, Trial, TrialSettings } from '../../../shared/harden.ts';
import { designSchema } from '../../../shared/project.ts';
import { prepareCampaign } from '../fault/campaign/prepare.ts';
import { runCampaign } from '../fault/campaign/run.ts';
import { loadDesign } from '../frontend/load.ts';
import { findInput } from '../netlist/inputs.ts';
import { compileLike } from '../sim/program/design.ts';
import type { InputLog } from '../stimulus/input-log.ts';
import type { RunPlan } from '../stimulus/plan.ts';
import type { Work } from '../wave/source.ts';
import type { Hardened } from './harden.ts';

/** The text is read as any design is, so what is measured is what the user gets. */
async function hardenedPlan(
  plan: RunPlan,
  { verilog, top }: Hardened,
  signal?: AbortSignal,
): Promise<RunPlan> {
  const folder = await mkdtemp(join(tmpdir(), 'overscope-'));
  try {
    const file = join(folder, 'hardened.v');
    await writeFile(file, verilog);
    const { netlist } = await loadDesign(designSchema.parse({ sources: [file], top }), {
      signal,
      cache: false,
    });
    // The plan knows inputs by their numbers.
    const inputs = plan.design.netlist.inputs.map(({ name }) => netlist.inputs[findInput(netlist, name)]);
    return { ...plan, origin: undefined, design: compileLike(plan.design, { ...netlist, inputs }) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function trialOf({ outcomes, population, settings }: CampaignResult): Trial {
  const [total, counts] = [outcomes.length, countsOf(outcomes)];
  return {
    bits: population / (settings.cycles + 1),
    total,
    counts,
    rate: counts.failure / total,
    interval: intervalOf(counts.failure, total, population, settings.confidence),
  };
}

/** `edits` are inputs that were set by hand. */
export async function compareHardening(
  plan: RunPlan,
  hardened: Hardened,
  asked: TrialSettings,
  { edits, signal, onProgress }: Work & { edits?: InputLog } = {},
): Promise<HardeningComparison> {
  const { top, scheme, mismatch, area } = hardened;
  async function upset(target: RunPlan, half: number, changes: object): Promise<CampaignResult> {
    const settings = campaignSchema.parse({ ...asked, model: 'seu', ...changes });
    const campaign = await prepareCampaign(target, settings, { edits, signal });
    await runCampaign(campaign, {
      signal,
      onProgress: ({ decided, total }) => onProgress?.((half + decided / total) / 2),
    });
    return campaign.result;
  }
  const before = await upset(plan, 0, {});
  // The hardened design has no `$finish` to stop it.
  const { cycles } = before.settings;
  const after = await upset(await hardenedPlan(plan, hardened, signal), 1, { cycles, detect: mismatch });
  return {
    top,
    scheme,
    protected: hardened.protected,
    mismatch,
    area,
    settings: { ...asked, cycles },
    before: trialOf(before),
    after: trialOf(after),
  };
}
