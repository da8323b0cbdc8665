// Captures through a generic overlay, on the virtual board and over a pseudo-terminal, against direct captures.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { captureOf } from '../../../../../src/main/engine/link/rows.ts';
import { virtualBoard } from '../../../../../src/main/engine/link/virtual-board.ts';
import { planInstrumented } from '../../../../../src/main/engine/overlay/generic/board.ts';
import { acquireVirtually } from '../../../../../src/main/engine/overlay/generic/capture.ts';
import { PORTS } from '../../../../../src/main/engine/overlay/generic/record.ts';
import { saveGeneric } from '../../../../../src/main/engine/overlay/generic/store.ts';
import { takeGenericTurn } from '../../../../../src/main/engine/overlay/generic/turn.ts';
import { openTarget } from '../../../../../src/main/engine/overlay/target.ts';
import { Simulation } from '../../../../../src/main/engine/sim/simulation.ts';
import { randomSource } from '../../../../../src/main/engine/system/random.ts';
import { captureDirectly, segmentsOf } from '../../../../support/overlay.ts';
import { missingTerminal, onTerminal } from '../../../../support/terminal.ts';
import { scratch } from '../../../../support/tools.ts';
import { noise, through } from '../../link/bench.ts';
import { instrumented } from './subject.ts';

const CYCLES = 20_000;
const PROBES = [
  'address',
  'noise',
  'level',
  'request',
  'reply',
  'tag',
  'data',
  'held',
  'late',
  'reset_n',
  'log[3]',
];
const SIGNALS = ['clk', 'sum', 'held', 'late', 'reset_n'];
const WINDOW = { name: 'test', depth: 5, pre: 2, segments: 3 };
const MATCHING = `variable wanted
  timer waited
  state idle
    when request && reply: wanted = tag, start waited, goto waiting
  state waiting
    when reply && tag == wanted && waited > 40: trigger
    when reply && tag == wanted: goto idle`;

let built, folder, plan;
beforeAll(async () => {
  built = await instrumented({ signals: PROBES, width: 64, samples: 64 });
  folder = mkdtempSync(join(tmpdir(), 'overscope-'));
  await saveGeneric(folder, built);
  plan = await planInstrumented(folder, built.record, built.plan);
});
afterAll(() => rmSync(folder, { recursive: true }));

const turnFor = (trigger, signals = SIGNALS) =>
  takeGenericTurn(built.overlay, { signals, trigger: { ...WINDOW, ...trigger } });

describe('the virtual board', () => {
  it.each([
    ['a wide sum and the past', { condition: 'address != past(address) + 4' }],
    [
      'a recomputed wire and signed values',
      { condition: 'is_rare || (level < -100 && data > level && past(reply, 6))' },
    ],
    ['a variable and a timer', { condition: MATCHING, storeIf: 'log[3][0]' }],
    [
      'shorthands and storage',
      {
        condition: '(request for 2 occurs 9 times) then no reply within 2',
        storeEvery: 20,
        storeStart: 'tag == 3',
      },
    ],
    [
      'a counter with a first value',
      {
        condition: 'counter left = 900\nalways\n when left == 0: trigger, left = 900\n when request: left--',
      },
    ],
    [
      "Vivado's language",
      {
        condition: `state a: if ($counter0 == 16'u30) then reset_counter $counter0; goto b; else increment_counter $counter0; goto a; endif
          state b: if (request == 1'bR && noise >= 32'hF0000000) then trigger; else goto b; endif`,
      },
    ],
  ])('captures on %s as a direct capture does', async (_, trigger) => {
    const turn = turnFor(trigger);
    const { segments, complete } = await acquireVirtually(plan, built.record, turn, {
      ...built,
      cycles: CYCLES,
    });
    const direct = captureDirectly(built.start(), { ...WINDOW, ...trigger, signals: SIGNALS }, CYCLES);
    expect(segmentsOf(captureOf('', segments, turn.probes, plan.timebase))).toEqual(direct);
    expect(complete).toBe(true);
  });
});

describe('a turn', () => {
  it('says why a bit is left out, and keeps to priorities', () => {
    const request = {
      signals: ['address', 'noise', 'recalled[0]', 'log[4][0]', 'late'],
      priorities: [['late', 2]],
    };
    expect(takeGenericTurn(built.overlay, request).report).toMatchObject({
      unmatched: ['noise[31]', 'recalled[0]', 'log[4][0]'],
      reasons: ['full', 'unprobed', 'unprobed'],
      pins: { used: 64, total: 64 },
    });
  });

  it.each([
    [{ condition: 'recalled == 1' }, 'the trigger reads "recalled", which is not probed'],
    [{ condition: 'log[4] == log[3]' }, 'the trigger reads "log", which is not probed'],
    [
      { condition: 'sum > 9' },
      'it needs 16 taps, and there are 12. Build again with sum in --signals, or with',
    ],
    [{ condition: 'past(reply, 20)' }, 'it needs 21 flags, and there are 12'],
    [{ condition: 'past(reply, 99)' }, 'it looks more than 64 cycles into the past'],
    [
      { condition: 'counter n = 9\nalways when n == 0: trigger, n = 7\nelse: n--' },
      'No register can keep "n"',
    ],
    [{ condition: '^level' }, 'it needs more than the 48 product terms'],
    [{ condition: 'noise == address && reply' }, 'it reads 65 bits, and the network carries 64'],
    [{ condition: 'reply', segments: 13 }, 'the trace RAM holds 64 samples, and this needs 65'],
    [{ condition: 'reply', storeOnChange: true }, 'cannot store on change'],
  ])('refuses %j', (trigger, message) => {
    expect(() => turnFor(trigger)).toThrow(message);
  });
});

/** A board that runs freely behind a pseudo-terminal. */
async function boardOnTerminal(out, back) {
  const simulation = new Simulation(plan.design.netlist, built.settings, { plan });
  const board = through(
    virtualBoard(simulation, { ...PORTS, clocksPerBit: 4, lastCycle: Infinity }),
    out,
    back,
  );
  return { ...(await onTerminal(board)), simulation };
}

describe.skipIf(missingTerminal())('a serial port', () => {
  const trigger = { ...WINDOW, condition: MATCHING, depth: 12, storeIf: 'request' };
  const sound = (bytes) => bytes;
  const capture = (run, own = trigger) =>
    openTarget(folder).capture({ signals: SIGNALS, trigger: own }, { ...built, cycles: 0, ...run });

  it('carries a capture, though bytes are dropped and spoilt in both directions', async () => {
    const [out, back] = [noise(randomSource(1), 0.001), noise(randomSource(2), 0.003)];
    const { port, simulation, unplug } = await boardOnTerminal(out, back);
    const { capture: taken, complete } = await capture({ port });
    await unplug();
    expect(Math.min(out.harmed, back.harmed)).toBeGreaterThan(1);
    expect(complete).toBe(true);

    simulation.seek(0);
    simulation.runUntil('overscope.running');
    const direct = built.start();
    direct.seek(simulation.cycle);
    expect(segmentsOf(taken)).toEqual(captureDirectly(direct, { ...trigger, signals: SIGNALS }, 1e7));
  });

  it('ends a wait at its limit, and says when the board has gone', async () => {
    const { port, unplug } = await boardOnTerminal(sound, sound);
    const never = { ...WINDOW, condition: 'clk' };
    expect(await capture({ port, seconds: 0.1 }, never)).toMatchObject({
      complete: false,
      capture: { segments: [] },
    });
    await expect(capture({ port, onProgress: unplug }, never)).rejects.toThrow('the port has gone');
  });

  it('is refused if it is not one', async () => {
    const files = scratch({ plain: '' });
    await expect(capture({ port: join(files, 'none') })).rejects.toThrow('there is no such serial port');
    await expect(capture({ port: join(files, 'plain') })).rejects.toThrow('this is not a serial port');
  });
});
