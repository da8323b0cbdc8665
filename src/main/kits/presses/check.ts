// The self-check of the `presses` example: a bounce is counted, the trigger catches it, and a longer wait repairs it.
import type { CheckResult, Sim, Start } from '../check.ts';

const PRESSES = 3n;
const CYCLES = 25_000;
const COUNTED_TWICE = 'counts then counts within 1000';

export async function checkPresses(start: Start): Promise<CheckResult[]> {
  const outcome = (sim: Sim): { firedAt?: number; count: bigint } => {
    const firedAt = sim.runUntil(COUNTED_TWICE, CYCLES) ? sim.cycle : undefined;
    sim.step(CYCLES - sim.cycle);
    return { firedAt, count: sim.get('leds') };
  };
  const [hasty, patient] = [
    outcome(await start()),
    outcome(await start({ parameters: { QUIET_CYCLES: '100' } })),
  ];
  return [
    {
      name: 'The trigger catches a press that is counted twice',
      passed: hasty.firedAt !== undefined && hasty.count > PRESSES,
      detail: `${PRESSES} presses count as ${hasty.count}, and it ${hasty.firedAt === undefined ? 'never fires' : `fires in cycle ${hasty.firedAt}`}`,
    },
    {
      name: 'A longer wait repairs it',
      passed: patient.firedAt === undefined && patient.count === PRESSES,
      detail: `${PRESSES} presses count as ${patient.count}`,
    },
  ];
}
