/** The self-check of the `soc` example: the computer works, its bug shows, and the parameter repairs it. */
import type { CheckResult, Sim, Start } from '../check.ts';
import { runLockstep } from './lockstep.ts';
import { receiveText } from './serial.ts';

/** The first text that the firmware prints. */
export const BANNER = 'Overscope RV32I\n';
/** The condition of the project's trigger. */
export const LOST_DESCRIPTOR = 'dma.idle && dma.completed != dma.submitted';

const ERROR_LED = 'leds[7]';
const LOCKSTEP_INSTRUCTIONS = 10_000;
const QUIET_CYCLES = 1_000_000;
const SEARCH_CYCLES = 3_000_000;
/** The firmware checks a whole packet in fewer cycles than this. */
const VERIFY_CYCLES = 10_000;

function count(value: number): string {
  return value.toLocaleString('en-US');
}

function checkProcessor(sim: Sim): CheckResult {
  const { retired, executed, halted, mismatch } = runLockstep(sim, LOCKSTEP_INSTRUCTIONS);
  const agreed = `${count(retired)} instructions of ${executed.size} kinds agree`;
  return {
    name: 'The processor matches the RV32I model',
    passed: retired === LOCKSTEP_INSTRUCTIONS,
    detail: mismatch ?? (halted ? `${agreed}, and then the firmware halts` : agreed),
  };
}

function checkBanner(sim: Sim): CheckResult {
  const text = receiveText(sim, BANNER.length);
  return {
    name: 'The UART sends the banner',
    passed: text === BANNER,
    detail: `received ${JSON.stringify(text)}`,
  };
}

function checkBug(sim: Sim): CheckResult {
  const name = 'The trigger catches the bug after a million cycles';
  if (!sim.runUntil(LOST_DESCRIPTOR, SEARCH_CYCLES)) {
    return { name, passed: false, detail: `it does not fire in ${count(SEARCH_CYCLES)} cycles` };
  }
  const fired = sim.cycle;
  const noticed = sim.get(ERROR_LED) === 0n && sim.runUntil(ERROR_LED, VERIFY_CYCLES);
  const led = noticed ? `lights ${count(sim.cycle - fired)} cycles later` : 'does not light in response';
  return {
    name,
    passed: fired > QUIET_CYCLES && noticed,
    detail: `it fires at cycle ${count(fired)}, and the error LED ${led}`,
  };
}

function checkRepair(sim: Sim): CheckResult {
  const failed = sim.runUntil(`(${LOST_DESCRIPTOR}) || ${ERROR_LED} || halted`, SEARCH_CYCLES);
  const copies = Number(sim.get('dma.completed'));
  return {
    name: 'FIX_QUEUE_BUG repairs it',
    passed: !failed && copies > 0,
    detail: failed
      ? `the computer fails at cycle ${count(sim.cycle)}`
      : `${count(copies)} copies in ${count(sim.cycle)} cycles, with no trigger and no error`,
  };
}

/** Runs every check. `open` gives a new simulation of the example's project, at cycle 0. */
export async function checkSoc(open: Start): Promise<CheckResult[]> {
  return [
    checkProcessor(await open()),
    checkBanner(await open()),
    checkBug(await open()),
    checkRepair(await open({ parameters: { FIX_QUEUE_BUG: '1' } })),
  ];
}
