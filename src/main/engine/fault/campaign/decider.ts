// Decides faults on whichever back end proves the faster for them. Both give the same verdicts.
import type { Verdicts } from '../../../../shared/campaign.ts';
import { InputError } from '../../../../shared/problem.ts';
import { LaneRunner } from '../lanes/runner.ts';
import type { Faults, Rig } from './rig.ts';
import { WordRunner } from './word-runner.ts';

export type BackEnd = 'words' | 'lanes';

/** Once one of them has cost this much, and this many times what it cost to build, the other is built and tried. */
const [PATIENCE_MILLISECONDS, PATIENCE_BUILDS] = [300, 4];
/** The slower one is tried again when its share of the time would stay below this, since V8 optimises as it goes. */
const TRIAL_SHARE = 0.02;
const WORD_TRIAL_FAULTS = 16;
/** Lanes give up a trial once they have taken this many times as long as words would. */
const HOPELESS = 1.25;

type Runner = Pick<LaneRunner, 'decide'>;

interface Contender {
  name: BackEnd;
  make(): Runner | undefined;
  runner?: Runner | null;
  milliseconds: number;
  /** For a fault, lately. */
  cost: number;
}

const part = ({ places, variants }: Faults, from: number, to: number): Faults => {
  const each = places.length / variants.length;
  return { places: places.subarray(from * each, to * each), variants: variants.subarray(from, to) };
};

export class Decider {
  /** The one that is thought faster comes first. */
  private readonly contenders: Contender[];
  private readonly isFixed: boolean;
  /** Why words cannot be used. It matters only if lanes cannot either. */
  private refusal?: InputError;
  private patience = PATIENCE_MILLISECONDS;

  /** `only` still gives way to the other for a design that does not suit it. */
  constructor(rig: Rig, only?: BackEnd) {
    const words: Contender = { name: 'words', make: () => new WordRunner(rig), milliseconds: 0, cost: 0 };
    const lanes: Contender = { ...words, name: 'lanes', make: () => LaneRunner.for(rig) };
    // Taps slow word-level code down, and memories slow lanes down.
    this.contenders =
      (only ?? (rig.model === 'seu' && rig.ownMemories > 0 ? 'words' : 'lanes')) === 'words'
        ? [words, lanes]
        : [lanes, words];
    this.isFixed = only !== undefined;
  }

  decide(faults: Faults): Verdicts & { backEnd: BackEnd } {
    const { length } = faults.variants;
    const best = this.contenders.find((each) => this.build(each));
    if (!best) throw this.refusal;
    const other = this.contenders.find((each) => each !== best && each.runner !== null && !this.isFixed);
    const verdicts = this.run(best, faults);
    const trialSize =
      other?.name === 'words' ? Math.min(length, Math.max(WORD_TRIAL_FAULTS, length >> 6)) : length;
    if (
      other &&
      best.milliseconds > this.patience &&
      other.milliseconds + other.cost * trialSize <= TRIAL_SHARE * best.milliseconds &&
      this.build(other)
    ) {
      this.run(other, part(faults, 0, trialSize), HOPELESS * best.cost * trialSize);
      if (other.cost < best.cost) this.contenders.reverse();
    }
    return verdicts;
  }

  private build(contender: Contender): boolean {
    if (contender.runner !== undefined) return contender.runner !== null;
    const started = performance.now();
    try {
      contender.runner = contender.make() ?? null;
      this.patience = Math.max(this.patience, PATIENCE_BUILDS * (performance.now() - started));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      [contender.runner, this.refusal] = [null, error];
    }
    return contender.runner !== null;
  }

  private run(contender: Contender, faults: Faults, limit = Infinity): Verdicts & { backEnd: BackEnd } {
    const started = performance.now();
    const verdicts = (contender.runner as Runner).decide(faults, started + limit);
    const spent = performance.now() - started;
    contender.milliseconds += spent;
    contender.cost = spent / faults.variants.length;
    return { ...verdicts, backEnd: contender.name };
  }
}
