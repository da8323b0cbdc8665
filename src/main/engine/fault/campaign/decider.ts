// Decides faults on whichever back end proves the faster for them. Both give the same verdicts.
import type { Verdicts } from '../../../../shared/campaign.ts';
import { LaneRunner } from '../lanes/runner.ts';
import type { Faults, Rig } from './rig.ts';
import { WordRunner } from './word-runner.ts';

export type BackEnd = 'words' | 'lanes';

/** Once one of them has cost this much, the other is built and tried. */
const PATIENCE_MILLISECONDS = 300;
/** The slower one is tried again when its share of the time would stay below this, since V8 optimises as it goes. */
const TRIAL_SHARE = 0.02;
const WORD_TRIAL_FAULTS = 16;

interface Contender {
  name: BackEnd;
  make(): Pick<WordRunner, 'decide'> | undefined;
  runner?: Pick<WordRunner, 'decide'> | null;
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

  /** `only` still falls back on words for a design that does not suit lanes. */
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
    const best = this.contenders.find((each) => this.build(each)) as Contender;
    const other = this.contenders.find((each) => each !== best && each.runner !== null && !this.isFixed);
    const verdicts = this.run(best, faults);
    const trialSize =
      other?.name === 'words' ? Math.min(length, Math.max(WORD_TRIAL_FAULTS, length >> 6)) : length;
    if (
      other &&
      best.milliseconds > PATIENCE_MILLISECONDS &&
      other.milliseconds + other.cost * trialSize <= TRIAL_SHARE * best.milliseconds &&
      this.build(other)
    ) {
      this.run(other, part(faults, 0, trialSize));
      if (other.cost < best.cost) this.contenders.reverse();
    }
    return verdicts;
  }

  private build(contender: Contender): boolean {
    if (contender.runner === undefined) contender.runner = contender.make() ?? null;
    return contender.runner !== null;
  }

  private run(contender: Contender, faults: Faults): Verdicts & { backEnd: BackEnd } {
    const started = performance.now();
    const verdicts = (contender.runner as WordRunner).decide(faults);
    const spent = performance.now() - started;
    contender.milliseconds += spent;
    contender.cost = spent / faults.variants.length;
    return { ...verdicts, backEnd: contender.name };
  }
}
