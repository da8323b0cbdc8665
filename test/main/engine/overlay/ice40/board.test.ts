// An iCE40 overlay, on the virtual board and under IceStorm and Icarus. PART chooses another than the HX1K.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bitAt, onesIn } from '../../../../../src/main/engine/fabric/bits.ts';
import { fileOf } from '../../../../../src/main/engine/fabric/ice40/bitstream.ts';
import { PARTS } from '../../../../../src/main/engine/fabric/ice40/parts.ts';
import { acquire } from '../../../../../src/main/engine/link/acquire.ts';
import { LEAST_CLOCKS_PER_BIT, STAMP_BITS } from '../../../../../src/main/engine/link/controller.ts';
import { Link } from '../../../../../src/main/engine/link/link.ts';
import { probesOf } from '../../../../../src/main/engine/overlay/ice40/capture.ts';
import { saveOverlay } from '../../../../../src/main/engine/overlay/store.ts';
import { summarise } from '../../../../../src/main/engine/overlay/summary.ts';
import { openTarget } from '../../../../../src/main/engine/overlay/target.ts';
import { takeTurn } from '../../../../../src/main/engine/overlay/turn.ts';
import { captureDirectly, overlaid, segmentsOf } from '../../../../support/overlay.ts';
import { runTool, scratch } from '../../../../support/tools.ts';
import { icarusBoard, missingIceStorm, switchReader, unpack } from './icestorm.ts';

const PART = process.env.PART ?? 'ice40-hx1k';
const RTL = join(import.meta.dirname, 'subject.v');
const CYCLES = 400;
const TURNS = [
  [
    ['count', 'noise', 'byte_word', 'unread'],
    { condition: 'count == 100', depth: 12, pre: 5 },
    'incremental',
  ],
  [
    ['total', 'sum', 'twin', 'cleared', 'fallen'],
    {
      condition:
        'counter [2:0] left = 3\nstate a\n when rose(clear): left--, goto b\nstate b\n when left == 0: trigger\n when pause: goto a',
      depth: 6,
      pre: 2,
      segments: 2,
    },
    'incremental',
  ],
  [
    ['narrow_word', 'few[1]', 'leds', 'pause'],
    { condition: 'sum > 240 && fell(noise[0])', storeIf: 'noise[1]', depth: 9, pre: 4 },
    'torus',
  ],
].map(([signals, trigger, method]) => ({
  signals,
  trigger: { name: '', ...trigger },
  method,
  baud: 'fastest',
}));

let built;
beforeAll(async () => {
  built = await overlaid(readFileSync(RTL, 'utf8'), { device: PART, buffers: 3, triggers: 'torus' });
}, 400_000);
afterAll(() => built.remove());

test('every register keeps its name, and every signal reaches a buffer', () => {
  const { signals, connected, registers, usage } = summarise(built.overlay);
  expect(connected).toBe(signals);
  expect(usage.memories.used).toBe(2 + STAMP_BITS / 16);
  expect(registers.unnamed.length).toBeLessThan(0.05 * registers.total);
  expect(takeTurn(built.overlay, { signals: ['bytes[0][0]'] }).report.reasons).toEqual(['memory']);
});

test('the falling edge is refused, since the buffers would sample on the rising one', () => {
  expect(() => takeTurn(built.overlay, { signals: ['count'], sampleOn: 'negedge clk' })).toThrow(
    'only on the rising edge',
  );
});

test('a saved overlay captures on the virtual board as the design does directly', async () => {
  const folder = join(built.folder, 'overlay');
  await saveOverlay(folder, built.overlay);
  const target = openTarget(folder);
  for (const request of TURNS) {
    const { capture, complete } = await target.capture(request, {
      plan: built.plan,
      settings: built.project.run,
      cycles: CYCLES,
    });
    expect(complete).toBe(true);
    expect(segmentsOf(capture)).toEqual(
      captureDirectly(built.start(), { ...request.trigger, signals: request.signals }, CYCLES),
    );
  }
  const [first, again] = [await target.select(TURNS[0]), await target.select(TURNS[0])];
  expect([first.report.bitsChanged > 0, again.report.bitsChanged]).toEqual([true, 0]);
});

describe.skipIf(missingIceStorm())('by IceStorm', () => {
  async function runUnderIcarus(bits, turn, { signals, trigger }) {
    const { record, frozen, domains } = built.overlay;
    const { device } = frozen;
    const folder = scratch();
    unpack(folder, fileOf(bits));
    const wires = [...record.pinout.inputs, ...record.pinout.outputs].flatMap(({ name, pads }) =>
      pads.map((pad, bit) => [pads.length > 1 ? `${name}[${bit}]` : name, pad]),
    );
    const pads = Object.fromEntries(
      [...wires, ['rx', record.ice40.controller.rx], ['tx', record.ice40.controller.tx]].map(
        ([wire, pad]) => [wire, device.pads[pad]],
      ),
    );
    const board = icarusBoard(folder, RTL, pads, signals, {
      clocksPerBit: LEAST_CLOCKS_PER_BIT,
      lastCycle: CYCLES,
    });
    const layout = {
      segments: 1,
      ...trigger,
      width: domains[0].pinNodes.length,
      addressBits: 8,
      stampBits: STAMP_BITS,
      identity: device.identityOf(turn.bits),
    };
    const acquired = await acquire(new Link(board.port), layout).catch((error) => error);
    await board.port.close();
    return { ...board, acquired, folder };
  }

  test.each(TURNS.map((request, index) => [index, request]))(
    "the UART gives the RTL's samples, and the outputs are unchanged: turn %i",
    async (_, request) => {
      const turn = takeTurn(built.overlay, request);
      const { acquired, samples, differences, folder } = await runUnderIcarus(turn.bits, turn, request);
      expect(differences).toEqual([]);
      const stimulus = built.start();
      for (let cycle = 0; cycle <= CYCLES; cycle++)
        stimulus.setAt(10 * cycle, {
          pause: Number(cycle % 7 === 3),
          unread: Number(cycle > 0 && cycle % 5 === 0),
        });
      const direct = captureDirectly(stimulus, { ...request.trigger, signals: request.signals }, CYCLES);
      expect(acquired.segments.map(({ cycles }) => cycles)).toEqual(
        direct.map(({ stamps }) => stamps.map(({ cycle }) => cycle)),
      );
      expect(acquired.complete).toBe(true);
      const { valuesOf } = probesOf(built.overlay, turn.readout);
      for (const { cycles, words } of acquired.segments)
        expect(words.map(valuesOf)).toEqual(cycles.map((cycle) => samples[cycle]));

      // It also reports every column buffer that is on and need not be, which is how nextpnr leaves them.
      const buffers = runTool('sh', ['-c', 'icebox_colbuf -c chip.asc || true'], folder);
      expect(buffers).toMatch(/Found [1-9]\d* correct driver bits/);
      expect(buffers).not.toMatch(/Missing/i);
    },
  );

  test('the bitstream without the patch has the same outputs, and gives no capture', async () => {
    const { acquired, differences, samples } = await runUnderIcarus(
      built.overlay.frozen.bits,
      takeTurn(built.overlay, TURNS[0]),
      TURNS[0],
    );
    expect([differences, samples.length]).toEqual([[], CYCLES + 1]);
    expect(acquired.message).toMatch(/Icarus: error/);
  });

  test("no wire has two drivers, and the design's switches and cells are as they were", () => {
    const { bits: own, device, taken } = built.overlay.frozen;
    const [folder, switchesIn] = [scratch(), switchReader(PARTS[PART].die)];
    const before = switchesIn(unpack(folder, fileOf(own)));
    const { trigger, store, settings } = built.overlay.record.ice40.controller;
    const settable = [trigger, store, ...Object.values(settings).flat()];
    const cellBits = device.elements.flatMap(({ output, bits }, element) =>
      taken[output] && !settable.includes(element) ? bits : [],
    );
    for (const request of TURNS) {
      const { bits } = takeTurn(built.overlay, request);
      const after = switchesIn(unpack(folder, fileOf(bits)));
      const drivers = new Map(after.map(([source, target]) => [target, source]));
      expect(drivers.size).toBe(after.length);
      expect(after.length).toBeGreaterThan(before.length);
      expect(before.filter(([source, target]) => drivers.get(target) !== source)).toEqual([]);
      expect(onesIn(own).filter((bit) => !bitAt(bits, bit))).toEqual([]);
      expect(cellBits.filter((bit) => bitAt(bits, bit) !== bitAt(own, bit))).toEqual([]);
    }
  });
});
