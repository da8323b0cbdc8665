// Finds missing resets: the registers and memories that are still unknown after reset, and that outputs depend on.
//
// A trial takes two power-up states through reset. The parts that still differ are then moved from the second
// state into the first, in groups that are halved whenever they change an output. So k culprits among n parts
// cost about k log(n / k) runs. Starting after reset blames the register that lacks one, and not a register
// that has one but passed its power-up value on.
import { createCipheriv, createHash } from 'node:crypto';
import type { MissingReset, ResetReport } from '../../../shared/api.ts';
import { ones } from '../../../shared/literal.ts';
import { InputError, type Problem } from '../../../shared/problem.ts';
import type { RunSettings } from '../../../shared/project.ts';
import type { PowerUp } from '../sim/initial-state.ts';
import { portsOf } from '../stimulus/dump/instance.ts';
import { planRun, resetInputs, type RunPlan } from '../stimulus/plan.ts';
import { pacer } from '../system/pace.ts';
import { Comparer, type Difference } from './comparer.ts';
import { partsOf, withoutInitialValues, type Part } from './parts.ts';

export interface ResetOptions {
  /** By default, as far as the run goes, up to 10,000. */
  cycles?: number;
  /** Pairs of power-up states to compare: 16 by default. */
  trials?: number;
  /** Treats declared initial values as unknown too, as they are in an ASIC. */
  distrustInitial?: boolean;
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

const DEFAULT_CYCLES = 10_000;
const DEFAULT_TRIALS = 16;
const RANDOM_BLOCK_BYTES = 2 ** 14;

function randomPowerUp(seed: string): PowerUp {
  const cipher = createCipheriv('aes-256-ctr', createHash('sha256').update(seed).digest(), Buffer.alloc(16));
  let [block, used] = [Buffer.alloc(0), 0];
  return (_, width) => {
    let value = 0n;
    for (let bits = 0; bits < width; bits += 64, used += 8) {
      if (used === block.length) [block, used] = [cipher.update(Buffer.alloc(RANDOM_BLOCK_BYTES)), 0];
      value = (value << 64n) | block.readBigUInt64LE(used);
    }
    return value;
  };
}

/** All zeros and all ones open paths, such as a wide AND, that random values seldom do. */
function powerUps(seed: number, trial: number): PowerUp[] {
  const [zeros, allOnes]: PowerUp[] = [() => 0n, (_, width) => ones(width)];
  const [first, second] = [0, 1].map((side) => randomPowerUp(`${seed} ${trial} ${side}`));
  const opening = [
    [zeros, allOnes],
    [allOnes, zeros],
    [zeros, second],
  ];
  return opening.at(trial) ?? [first, second];
}

/** Adds to `found`, and makes what it holds earlier where this trial can. */
async function runTrial(
  comparer: Comparer,
  parts: Part[],
  [first, second]: Uint8Array[],
  found: Map<Part, Difference>,
  onCleared: (fraction: number) => void,
): Promise<void> {
  const differing = parts.filter(
    ({ start, end }) => Buffer.compare(first.subarray(start, end), second.subarray(start, end)) !== 0,
  );
  if (differing.length === 0) return;
  await comparer.remember(first);
  const mixed = first.slice();
  const take = (group: Part[], state: Uint8Array): void => {
    for (const { start, end } of group) mixed.set(state.subarray(start, end), start);
  };
  let cleared = 0;

  // A harmless group stays in, so that two parts that matter only together are found too.
  const search = async (group: Part[], lastCycle?: number): Promise<void> => {
    take(group, second);
    const difference = await comparer.compare(mixed, lastCycle);
    if (difference || lastCycle !== undefined) take(group, first);
    if (difference && group.length > 1) {
      await search(group.slice(0, group.length >> 1));
      return search(group.slice(group.length >> 1));
    }
    if (difference && difference.cycle < (found.get(group[0])?.cycle ?? Infinity))
      found.set(group[0], difference);
    onCleared((cleared += group.length) / differing.length);
  };
  const fresh = differing.filter((part) => !found.has(part));
  for (const part of differing) if (found.has(part)) await search([part], found.get(part)?.cycle);
  if (fresh.length > 0) await search(fresh);
}

/** `given` is the plan of a run with these settings. Without a stimulus, the check makes the inputs random. */
export async function checkResets(
  given: RunPlan,
  settings: RunSettings,
  options: ResetOptions = {},
): Promise<ResetReport> {
  const { netlist } = given.design;
  const plan =
    settings.stimulus === undefined ? planRun(netlist, { ...settings, stimulus: 'random' }) : given;
  const {
    cycles = Math.min(settings.cycles ?? plan.lastCycle ?? Infinity, DEFAULT_CYCLES),
    trials = DEFAULT_TRIALS,
    distrustInitial,
    signal,
    onProgress,
  } = options;
  if (!Number.isSafeInteger(cycles) || cycles < 0 || !Number.isSafeInteger(trials) || trials < 1)
    throw new InputError(`cannot check ${cycles} cycles in ${trials} trials`);
  const outputs = portsOf(netlist).filter(({ direction }) => direction !== 'input');
  if (outputs.length === 0)
    throw new InputError(`${netlist.top} has no outputs for a missing reset to affect`);

  const design = distrustInitial ? { ...plan.design, netlist: withoutInitialValues(netlist) } : plan.design;
  const resets = resetInputs(netlist, design.clocks, settings);
  const parts = partsOf(design);
  const found = new Map<Part, Difference>();
  let progress = 0;
  const breathe = pacer(signal, () => onProgress?.(progress));
  const comparer = new Comparer(design, { log: plan.log, resets, lastCycle: cycles }, outputs, breathe);
  for (let trial = 0; trial < trials; trial++) {
    const states = [];
    for (const powerUp of powerUps(settings.seed, trial)) states.push(await comparer.afterReset(powerUp));
    progress = trial / trials;
    await runTrial(comparer, parts, states, found, (fraction) => (progress = (trial + fraction) / trials));
  }

  const missing = new Map<string, MissingReset>();
  const earliestFirst = [...found].sort(
    ([part, one], [next, other]) => one.cycle - other.cycle || part.start - next.start,
  );
  for (const [{ signal: name, kind, source }, difference] of earliestFirst) {
    const key = JSON.stringify([name, source]);
    if (!missing.has(key)) missing.set(key, { signal: name, kind, source, ...difference });
  }
  const message =
    'no reset is named, so only initial values count; name one in the settings, or with --reset';
  const warnings: Problem[] = resets.length > 0 ? [] : [{ severity: 'warning', message }];
  if (plan.failure) {
    const { source, message: cause } = plan.failure;
    warnings.push({
      ...source,
      severity: 'warning',
      message: `the stimulus fails, so may cover less than it should: ${cause}`,
    });
  }
  const examined = parts.filter(({ unknown }) => unknown).length;
  return { missing: [...missing.values()], examined, cycles, trials, warnings };
}
