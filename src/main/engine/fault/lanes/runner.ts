// Decides faults 128 at a time. A batch ends when all its lanes are decided or are fault-free again.
//
// A few lanes that last would hold up every batch. So batches are first run only a little way, and the faults that
// are left are gathered into fewer batches, which run further.
import { OUTCOMES, UNDECIDED, type Outcome, type Verdicts } from '../../../../shared/campaign.ts';
import { injectionsOf, type Faults, type Rig } from '../campaign/rig.ts';
import { LaneMachine, type Lanes } from './machine.ts';
import { LANES, QUARTERS } from './store.ts';
import { TooLarge } from './translate.ts';

const FIRST_REACH = 32;
const REACH_GROWTH = 8;
/** Comparing this many bits of state costs about as much as a small design's cycle. */
const BITS_A_CYCLE = 512;

export class LaneRunner {
  private readonly rig: Rig;
  private readonly machine: LaneMachine;

  /** Nothing if the design does not suit lanes. */
  static for(rig: Rig): LaneRunner | undefined {
    // A clock that a dump drives acts within an edge, where lanes cannot follow it.
    if (rig.code.loggedClocks?.length) return undefined;
    try {
      return new LaneRunner(rig);
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
  }

  private constructor(rig: Rig) {
    this.rig = rig;
    this.machine = new LaneMachine(rig);
  }

  /** Those that it has not decided by `deadline`, a time from `performance.now()`, stay undecided. */
  decide(faults: Faults, deadline = Infinity): Verdicts {
    const { length } = faults.variants;
    const verdicts = { outcomes: new Uint8Array(length).fill(UNDECIDED), cycles: new Uint32Array(length) };
    let open = Array.from({ length }, (_, fault) => fault);
    for (let reach = FIRST_REACH; open.length > 0; reach *= REACH_GROWTH) {
      for (let first = 0; first < open.length; first += LANES) {
        if (performance.now() > deadline) return verdicts;
        this.runBatch(
          faults,
          open.slice(first, first + LANES),
          open.length > LANES ? reach : Infinity,
          verdicts,
          deadline,
        );
      }
      open = open.filter((fault) => verdicts.outcomes[fault] === UNDECIDED);
    }
    return verdicts;
  }

  /** It gives up `reach` cycles after the last injection. */
  private runBatch(
    faults: Faults,
    batch: number[],
    reach: number,
    verdicts: Verdicts,
    deadline: number,
  ): void {
    const { rig, machine } = this;
    const pending = batch
      .flatMap((fault, lane) =>
        injectionsOf(rig, faults, fault).map((injection, position, all) => ({
          injection,
          lane,
          isLast: position === all.length - 1,
        })),
      )
      .sort((one, other) => other.injection.cycle - one.injection.cycle);
    const [firstCycle, lastCycle] = [pending[pending.length - 1], pending[0]].map(
      ({ injection }) => injection.cycle,
    );
    const [open, over, found] = [0, 1, 2].map(() => new Int32Array(QUARTERS));
    const add = (lanes: Lanes, lane: number): void => void (lanes[lane >> 5] |= 1 << lane);
    batch.forEach((_, lane) => add(open, lane));

    const inject = (): void => {
      for (
        let next = pending.at(-1);
        next?.injection.cycle === machine.cycle;
        pending.pop(), next = pending.at(-1)
      ) {
        machine.inject(next.injection, next.lane);
        if (next.isLast && rig.model !== 'stuck-at') add(over, next.lane);
      }
    };
    const settle = (outcome: Outcome, lanes: Lanes): void => {
      for (let quarter = 0; quarter < QUARTERS; quarter++) {
        for (let rest = lanes[quarter] & open[quarter]; rest !== 0; rest &= rest - 1) {
          const fault = batch[32 * quarter + 31 - Math.clz32(rest & -rest)];
          verdicts.outcomes[fault] = OUTCOMES.indexOf(outcome);
          if (outcome === 'failure' || outcome === 'detected') verdicts.cycles[fault] = machine.cycle;
        }
        open[quarter] &= ~lanes[quarter];
      }
    };

    const end = Math.min(rig.cycles, lastCycle + reach);
    let due = lastCycle;
    for (machine.begin(firstCycle, inject); ; machine.nextCycle(inject)) {
      const { cycle } = machine;
      settle('detected', machine.differing('detect', found));
      settle('failure', machine.differing('observed', found));
      if (cycle === rig.cycles) {
        settle('latent', machine.differing('named', found));
        return settle('masked', open);
      }
      if ((cycle >= due || cycle === end) && rig.model !== 'stuck-at') {
        settle(
          'masked',
          machine.differing('state', found).map((lanes, quarter) => ~lanes & over[quarter]),
        );
        due = cycle + Math.ceil(Math.max((cycle - lastCycle) / 2, machine.stateBits / BITS_A_CYCLE, 1));
      }
      if (cycle === end || open.every((lanes) => lanes === 0)) return;
      if (deadline < Infinity && performance.now() > deadline) return;
    }
  }
}
