// From a run's plan and a campaign's settings to its list of faults, and the rig that decides them.
import { createHash } from 'node:crypto';
import type { CampaignSize } from '../../../../shared/campaign-view.ts';
import { UNDECIDED, type CampaignResult, type CampaignSettings } from '../../../../shared/campaign.ts';
import { formatCount } from '../../../../shared/format.ts';
import { InputError, type Problem } from '../../../../shared/problem.ts';
import { runSchema } from '../../../../shared/project.ts';
import { blueprintOf, type Blueprint } from '../../frontend/blueprint.ts';
import { Observer } from '../../netlist/observer.ts';
import { Simulation } from '../../sim/simulation.ts';
import { mergeLogs, type InputLog } from '../../stimulus/input-log.ts';
import type { RunPlan } from '../../stimulus/plan.ts';
import { pacer } from '../../system/pace.ts';
import { chooseFaults, sizeUp } from './choose.ts';
import { buildRig, detector, type Rig } from './rig.ts';
import { findSites, type Sites } from './sites.ts';

export interface Campaign {
  rig: Rig;
  /** With every fault undecided, until it is run. */
  result: CampaignResult;
  warnings: Problem[];
}

const MOST_CYCLES = 2 ** 31;
const SLICE_MILLISECONDS = 20;

function checkSettings({ model, pins, window, cycles, shard, sample, margin }: CampaignSettings): void {
  if (cycles > MOST_CYCLES)
    throw new InputError(`a campaign runs for at most ${formatCount(MOST_CYCLES)} cycles`);
  if (pins && model !== 'stuck-at') throw new InputError('only stuck-at faults are put on pins');
  if (window && model === 'stuck-at')
    throw new InputError('a stuck-at fault lasts for the whole run, so it has no window');
  if (window && window[0] > window[1])
    throw new InputError(`the window ends in cycle ${window[1]}, before it starts`);
  if (window && window[0] > cycles)
    throw new InputError(`the window starts in cycle ${window[0]}, and the run ends in cycle ${cycles}`);
  if (sample !== undefined && margin !== undefined)
    throw new InputError('give the size of the sample or its margin, but not both');
  if (shard && shard.index >= shard.count)
    throw new InputError(`there is no shard ${shard.index} of ${shard.count}`);
}

/** The cycle in which the fault-free run ends. It must pass its own checks, and detect nothing. */
async function lastCycleOf(
  plan: RunPlan,
  edits: InputLog | undefined,
  settings: CampaignSettings,
  signal?: AbortSignal,
): Promise<number> {
  const run = new Simulation(plan.design.netlist, runSchema.parse({}), {
    plan: edits ? { ...plan, log: mergeLogs(plan.log, edits) } : plan,
  });
  const observer = new Observer(run.netlist);
  observer.pause = detector(observer, settings);
  run.attach(observer);
  const pace = pacer(signal);
  while (run.advance(settings.cycles, performance.now() + SLICE_MILLISECONDS)) await pace();
  if (run.paused)
    throw new InputError(
      `the condition that detects is true in cycle ${formatCount(run.cycle)} with no fault at all`,
    );
  const { ending } = run;
  if (ending?.kind === 'failure')
    throw new InputError(`the run fails with no fault at all: ${ending.message}`, ending.source);
  return run.cycle;
}

/** Places in the source are left out, so that a copy in another folder is the same design. */
export function fingerprintOf(
  { design: { netlist, clocks, random } }: RunPlan,
  logs: InputLog[],
  { shard, ...settings }: Partial<CampaignSettings> = {},
  blueprint?: Blueprint,
): string {
  const hash = createHash('sha256');
  const add = (value: unknown): void =>
    void hash.update(
      JSON.stringify(value, (key, part: unknown) =>
        key === 'source'
          ? undefined
          : typeof part === 'bigint'
            ? part.toString(16)
            : part instanceof Map
              ? [...part]
              : part,
      ),
    );
  for (const { op, width, operands, index, value } of netlist.nodes)
    hash.update(`${op} ${width} ${operands.join()} ${index} ${value.toString(16)};`);
  for (const signal of netlist.signals.values()) {
    const { path, kind, direction, range, words } = signal;
    hash.update(
      `${path} ${kind} ${direction} ${range.left} ${range.right} ${words?.first} ${'node' in signal ? signal.node : signal.memory};`,
    );
  }
  // The netlist does not say which of several aliases reads which, and a fault on a wire shows it.
  for (const { name, classes } of blueprint?.lines() ?? []) hash.update(`${name} ${classes.join()};`);
  [
    netlist.registers,
    netlist.memories,
    clocks,
    random ?? null,
    Object.entries(settings)
      .filter(([, value]) => value !== undefined)
      .sort(),
  ].forEach(add);
  for (const { length, times, inputs, offsets, words } of logs) {
    [times.subarray(0, length), inputs.subarray(0, length), words.subarray(0, offsets[length])].forEach(
      (part) => hash.update(part),
    );
  }
  return hash.digest('hex').slice(0, 32);
}

async function sitesOf(
  { design: { netlist, clocks }, origin }: RunPlan,
  settings: CampaignSettings,
  signal?: AbortSignal,
): Promise<{ sites: Sites; blueprint?: Blueprint }> {
  checkSettings(settings);
  const blueprint = settings.model === 'seu' ? undefined : await blueprintOf(origin, { signal });
  return { sites: findSites(netlist, clocks, settings, blueprint), blueprint };
}

/** Without running anything, so a design that finishes early has fewer faults than this. */
export async function sizeCampaign(
  plan: RunPlan,
  asked: CampaignSettings,
  signal?: AbortSignal,
): Promise<CampaignSize> {
  const { sites } = await sitesOf(plan, asked, signal);
  const window =
    asked.window && ([asked.window[0], Math.min(asked.window[1], asked.cycles)] as [number, number]);
  const { population, uncollapsed, wanted } = sizeUp(sites, { ...asked, window });
  return { sites: sites.count, population, uncollapsed, total: wanted };
}

/** `edits` are inputs that were set by hand. */
export async function prepareCampaign(
  plan: RunPlan,
  asked: CampaignSettings,
  { edits, signal }: { edits?: InputLog; signal?: AbortSignal } = {},
): Promise<Campaign> {
  const { netlist } = plan.design;
  const { sites, blueprint } = await sitesOf(plan, asked, signal);
  const cycles = await lastCycleOf(plan, edits, asked, signal);
  checkSettings({ ...asked, cycles });
  const settings: CampaignSettings = {
    ...asked,
    cycles,
    window: asked.window && [asked.window[0], Math.min(asked.window[1], cycles)],
  };
  const warnings: Problem[] = [];
  if (cycles < asked.cycles)
    warnings.push({
      severity: 'warning',
      message: `the run finishes in cycle ${formatCount(cycles)}, so the campaign does too`,
    });
  else if ((asked.window?.[1] ?? 0) > cycles)
    warnings.push({
      severity: 'warning',
      message: `the window is cut short where the run ends, in cycle ${formatCount(cycles)}`,
    });

  // Only the sites in use are named and tapped.
  const { places, ...choice } = chooseFaults(sites, settings);
  const used = Array.from(
    places
      .slice()
      .sort()
      .filter((site, position, all) => site !== all[position - 1]),
  );
  const numbers = new Map(used.map((site, number) => [site, number]));
  const chosen = used.map((site) => sites.at(site));
  // By path, which is an order that merged shards can have too.
  const owners = new Map(
    [...new Set(chosen.map(({ owner }) => owner))]
      .sort((one, other) => (one.path < other.path ? -1 : 1))
      .map((owner, number) => [owner, number]),
  );
  const logs = edits?.length ? [plan.log, edits] : [plan.log];
  const { length } = choice.variants;
  return {
    rig: buildRig(
      plan,
      logs,
      settings,
      chosen.map(({ target }) => target),
      blueprint,
    ),
    warnings,
    result: {
      top: netlist.top,
      settings,
      fingerprint: fingerprintOf(plan, logs, settings, blueprint),
      ...choice,
      places: places.map((site) => numbers.get(site) as number),
      sites: chosen.map(({ name }) => name),
      ownerOf: Uint32Array.from(chosen, ({ owner }) => owners.get(owner) as number),
      owners: [...owners.keys()].map(({ path, scope }) => ({ path, scope })),
      outcomes: new Uint8Array(length).fill(UNDECIDED),
      cycles: new Uint32Array(length),
    },
  };
}
