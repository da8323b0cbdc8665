// Which faults a campaign tries: all of them, or a seeded sample, and of those one shard. In the order of their cycles.
import { sampleFor, type CampaignSettings } from '../../../../shared/campaign.ts';
import { formatCount } from '../../../../shared/format.ts';
import { InputError } from '../../../../shared/problem.ts';
import { randomSource } from '../../system/random.ts';
import type { Sites } from './sites.ts';

export interface Choice {
  /** As in `FaultList`, but with indices into `Sites`. */
  places: Uint32Array;
  variants: Uint32Array;
  population: number;
  uncollapsed?: number;
}

const MOST_FAULTS = 50_000_000;
/** A `Set` holds no more than 2^24. */
const LARGEST_SAMPLE = 10_000_000;

/** Every fault has a number. */
interface Space {
  size: bigint;
  /** Its variant, and its sites. */
  at(number: bigint): [variant: number, sites: number[]];
}

function binomial(count: number, chosen: number): bigint {
  let result = 1n;
  for (let step = 0; step < chosen; step++) result = (result * BigInt(count - step)) / BigInt(step + 1);
  return result;
}

/** The combination with this rank, in the combinatorial number system, ascending. */
function combination(rank: bigint, chosen: number): number[] {
  if (chosen === 1) return [Number(rank)];
  let highest = Math.floor((Number(rank) * (chosen === 2 ? 2 : 6)) ** (1 / chosen)) + chosen;
  while (binomial(highest, chosen) > rank) highest--;
  return [...combination(rank - binomial(highest, chosen), chosen - 1), highest];
}

function spaceOf(
  sites: Sites,
  { model, simultaneous, cycles, window = [0, cycles] }: CampaignSettings,
): Space {
  const combinations = binomial(sites.count, simultaneous);
  if (model === 'stuck-at') {
    const values = BigInt(2 ** simultaneous);
    return {
      size: combinations * values,
      at: (number) => [Number(number % values), combination(number / values, simultaneous)],
    };
  }
  return {
    size: combinations * BigInt(window[1] - window[0] + 1),
    at: (number) => [
      window[0] + Number(number / combinations),
      combination(number % combinations, simultaneous),
    ],
  };
}

/** One fault of each class: the first, so a stem's before its branches'. */
function collapsed(sites: Sites): Space {
  const kept = new Map<number, [number, number[]]>();
  for (let site = 0; site < sites.count; site++) {
    sites.at(site).classes?.forEach((each, value) => kept.has(each) || kept.set(each, [value, [site]]));
  }
  const list = [...kept.values()];
  return { size: BigInt(list.length), at: (number) => list[Number(number)] };
}

/** Distinct numbers below `size`, ascending, by Floyd's method. */
function draw(count: number, size: bigint, seed: number): bigint[] {
  const random = randomSource(seed);
  const below = (bound: bigint): bigint => {
    let bits = 0n;
    for (let range = 1n; range < bound << 32n; range <<= 52n)
      bits = (bits << 52n) | BigInt(Math.floor(random() * 2 ** 52));
    return bits % bound;
  };
  const drawn = new Set<bigint>();
  for (let last = size - BigInt(count); last < size; last++) {
    const number = below(last + 1n);
    drawn.add(drawn.has(number) ? last : number);
  }
  return [...drawn].sort((one, other) => (one < other ? -1 : 1));
}

/** How many faults there are, and how many of them all shards together try. */
export function sizeUp(
  sites: Sites,
  settings: CampaignSettings,
): Pick<Choice, 'population' | 'uncollapsed'> & { space: Space; wanted: number } {
  const { simultaneous, pins, margin, confidence, shard = { index: 0, count: 1 } } = settings;
  if (sites.count < simultaneous)
    throw new InputError(`${simultaneous} faults at once need as many sites, and there are ${sites.count}`);
  const all = spaceOf(sites, settings);
  // Faults that are equivalent alone need not be so in company.
  const space = pins && simultaneous === 1 ? collapsed(sites) : all;
  const population = Number(space.size);
  const wanted = Math.min(
    population,
    settings.sample ?? (margin ? sampleFor(margin, confidence, population) : Infinity),
  );
  const most = wanted < population ? LARGEST_SAMPLE : MOST_FAULTS * shard.count;
  if (wanted > most) {
    throw new InputError(
      `this campaign has ${formatCount(wanted < population ? wanted : space.size)} faults, and the limit is ${formatCount(most)}; take a sample, or fewer sites or cycles`,
    );
  }
  return { space, population, wanted, uncollapsed: space === all ? undefined : Number(all.size) };
}

export function chooseFaults(sites: Sites, settings: CampaignSettings): Choice {
  const { simultaneous, seed, shard = { index: 0, count: 1 } } = settings;
  const { space, population, wanted, uncollapsed } = sizeUp(sites, settings);
  const sample = wanted < population ? draw(wanted, space.size, seed) : undefined;
  const count = Math.ceil((wanted - shard.index) / shard.count);
  const [places, variants] = [new Uint32Array(count * simultaneous), new Uint32Array(count)];
  for (let fault = 0; fault < count; fault++) {
    const position = shard.index + fault * shard.count;
    const [variant, chosen] = space.at(sample?.[position] ?? BigInt(position));
    variants[fault] = variant;
    places.set(chosen, fault * simultaneous);
  }
  return { places, variants, population, uncollapsed };
}
