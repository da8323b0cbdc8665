// Captures through an overlay, which simulate its bits, against direct captures of the design.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bitAt, changeOf, flipBit, onesIn } from '../../../../src/main/engine/fabric/bits.ts';
import { decodeCircuit } from '../../../../src/main/engine/fabric/island/decode.ts';
import { readWiring } from '../../../../src/main/engine/fabric/wiring.ts';
import { Board } from '../../../../src/main/engine/overlay/board.ts';
import { summarise } from '../../../../src/main/engine/overlay/summary.ts';
import { takeTurn } from '../../../../src/main/engine/overlay/turn.ts';
import { randomSource, shuffled } from '../../../../src/main/engine/system/random.ts';
import { captureDirectly, finish, overlaid, WORKER } from '../../../support/overlay.ts';

const CYCLES = 600;
const SIGNALS = [
  'state',
  'total',
  'noise',
  'count',
  'count[1:3]',
  'sum',
  'mixed',
  'odd',
  'result',
  'done',
  'data[6:2]',
  'push',
  'clk',
];
const RUN = { resets: [{ name: 'rst', cycles: 2 }] };

function randomTrigger(random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const word = () => pick(['total', 'noise', 'sum', 'mixed', 'data', 'result']);
  const bit = () => pick(['push', 'odd', 'done', `${word()}[${below(8)}]`]);
  const test = () =>
    pick([
      () => `${word()}[2:0] == ${below(8)}`,
      () => `${word()} ${pick(['<', '>='])} ${word()}`,
      () => `${pick(['rose', 'fell', 'changed'])}(${bit()})`,
      () => `past(${bit()}, ${1 + below(2)})`,
      bit,
    ])();
  const condition = pick([
    test,
    () => `${test()} && ${test()}`,
    () =>
      `state a\n when ${test()}: goto b\nstate b\n when ${test()}: goto c\n when ${bit()}: goto a\nstate c\n when ${bit()}: trigger`,
    () => `counter [2:0] n\nalways\n when n == ${below(8)} && push: trigger\n when ${test()}: n++`,
    () =>
      `state s0:\n if (push == 1'b1) then goto s1; else goto s0; endif\nstate s1:\n if (odd == 1'b1) then trigger; else goto s0; endif`,
  ])();
  const depth = 1 + below(24);
  return {
    name: 'random',
    condition,
    depth,
    pre: below(depth),
    segments: 1 + below(3),
    storeIf: pick([undefined, undefined, bit()]),
  };
}

describe.each([
  ['incremental', { keep: 'registers', buffers: 1, spareClusters: 10 }],
  ['torus', { triggers: 'torus', spareClusters: 25 }],
  ['triangular', { triggers: 'triangular', spareClusters: 50, flipFlops: 12 }],
])('%s triggers', (method, settings) => {
  let built, board;
  beforeAll(async () => {
    built = await overlaid(WORKER, settings, RUN);
    board = new Board(built.overlay, built.plan, built.project.run);
  });
  afterAll(() => built.remove());
  const through = (turn) => finish(board.load(turn).arming, CYCLES);

  test('random signals and triggers are captured as they are directly, and the circuit is left alone', () => {
    const { frozen, record } = built.overlay;
    const circuitOf = (bits) => decodeCircuit(frozen.device, bits, record.pinout, frozen.sources).netlist;
    const random = randomSource(method.length);
    let fired = 0;
    for (let round = 0; round < 20; round++) {
      const [signals, trigger] = [shuffled(SIGNALS, random, 1 + (round % 6)), randomTrigger(random)];
      const turn = takeTurn(built.overlay, { signals, trigger, method });
      expect(turn.report).toMatchObject({ unmatched: [], trigger: { method } });
      const direct = captureDirectly(built.start(), { ...trigger, signals }, CYCLES);
      expect(through(turn), trigger.condition).toEqual(direct);
      fired += Number(direct.length > 0);
      expect(readWiring(frozen.device, turn.bits).contended).toEqual([]);
      expect(onesIn(frozen.bits).filter((bit) => !bitAt(turn.bits, bit))).toEqual([]);
      if (round % 5 === 0) expect(circuitOf(turn.bits)).toEqual(circuitOf(frozen.bits));
    }
    expect(fired).toBeGreaterThan(15);
  });

  test('any one select bit matters, and so does one bit of the trigger', () => {
    const trigger = { name: '', condition: 'total[2:0] == 5', depth: 32, pre: 4 };
    const turn = takeTurn(built.overlay, { signals: ['noise[2:0]'], trigger, method });
    const right = through(turn);
    const withFlipped = (bit) => {
      const bits = turn.bits.slice();
      flipBit(bits, bit);
      return through({ ...turn, bits });
    };
    const { device } = built.overlay.frozen;
    const selects = [...turn.paths.values()].flat().filter((id) => bitAt(turn.bits, id));
    expect(selects.length).toBeGreaterThan(3);
    for (const bit of selects) expect(withFlipped(bit)).not.toEqual(right);
    const withoutTable = turn.bits.slice();
    device.writeElement(withoutTable, turn.trigger.sites[0], { table: 0n });
    // Its unused pins read 0, so the first 1 of the table is the one in use.
    const [tableBit] = onesIn(changeOf(turn.bits, withoutTable));
    expect(withFlipped(tableBit)).toEqual([]);
    expect(through(turn)).toEqual(right);
  });

  test('a trigger that does not fit says what ran out', () => {
    const turn = (condition) => () =>
      takeTurn(built.overlay, {
        signals: ['odd'],
        trigger: { name: '', condition, depth: 4, pre: 0 },
        method,
      });
    const product =
      '{total, noise, data, sum, mixed, result} * {noise, sum, total, result, data, mixed} == 77';
    expect(turn(product)).toThrow(
      method === 'incremental'
        ? /needs [\d,]+ elements, and \d+ are spare/
        : /needs [\d,]+ LUTs, and the cells have \d+/,
    );
    if (method === 'triangular')
      expect(turn('changed({total, noise})')).toThrow('it needs 17 flip-flops, and the bank has 12');
  });

  if (method !== 'incremental') return;

  test('a dynamic reconfiguration keeps the state, and one that touches the circuit is refused', () => {
    const trigger = { name: '', condition: 'done && past(total, 6) > 99', depth: 8, pre: 3 };
    const [first, second] = [['noise'], ['total', 'sum']].map((signals) =>
      takeTurn(built.overlay, { signals, trigger }),
    );
    board.load(first);
    board.simulation.seek(300);
    const direct = built.start();
    direct.seek(300);
    const later = finish(board.load(second, 'dynamic').arming, CYCLES);
    expect(later).toEqual(captureDirectly(direct, { ...trigger, signals: ['total', 'sum'] }, CYCLES));
    expect(later[0].stamps[0].cycle).toBeGreaterThanOrEqual(300);
    expect(
      takeTurn(built.overlay, { signals: ['total', 'sum'], trigger }, first.bits).report.bitsChanged,
    ).toBe(onesIn(changeOf(first.bits, second.bits)).length);

    const bits = second.bits.slice();
    flipBit(bits, onesIn(built.overlay.frozen.bits)[0]);
    expect(() => board.load({ ...second, bits }, 'dynamic')).toThrow("changes the user's circuit");
  });

  test('a second driver on a wire is refused', () => {
    const turn = takeTurn(built.overlay, { signals: ['odd'] });
    const { target } = built.overlay.frozen.device.graph;
    const last = [...turn.paths.values()][0].at(-1);
    flipBit(
      turn.bits,
      target.findIndex((node, id) => node === target[last] && id !== last),
    );
    expect(() => board.load(turn)).toThrow('gives a wire two drivers');
  });
});

describe('more signals than pins', () => {
  const WIDE = `module top (input clk, input [7:0] d);
    reg [47:0] a = 1, b = 2;
    wire [47:0] x = a ^ {a[46:0], 1'b0}, y = a & {a[0], a[47:1]};
    reg [7:0] memory[0:99];
    always @(posedge clk) begin a <= {a, d}; b <= {b, a[47:40]} ^ x ^ y; memory[d] <= a; end
  endmodule`;
  let built;
  beforeAll(async () => (built = await overlaid(WIDE, { buffers: 1, spareClusters: 0 })));
  afterAll(() => built.remove());

  test('priorities decide, and the rest are named with the reason', () => {
    const { pins } = summarise(built.overlay);
    expect(pins).toBe(72);
    for (const [first, last] of ['ab', 'ba']) {
      const { report, readout } = takeTurn(built.overlay, {
        signals: ['a', 'b', 'memory[1][0]'],
        priorities: [[first, 5]],
      });
      expect([...readout.signals.keys()]).toEqual([first]);
      expect(report.unmatched.filter((name) => name.startsWith(last))).toHaveLength(96 - pins);
      expect(report.reasons).toEqual([...new Array(96 - pins).fill('full'), 'memory']);
    }
  });

  test('among equals, signals are traced whole: the narrowest, and then the first', () => {
    for (const [first, last] of ['ab', 'ba']) {
      const { report, readout } = takeTurn(built.overlay, { signals: [first, last, 'd'] });
      expect([...readout.signals.keys()]).toEqual([first, 'd']);
      expect(report.matched).toHaveLength(72);
    }
  });

  test('traces give way to a trigger that they would wall in', () => {
    const { frozen, domains } = built.overlay;
    const { source, target } = frozen.device.graph;
    const [signals, trigger] = [['b'], { name: '', condition: 'a[5] && a[40]', depth: 5, pre: 2 }];
    // Every wire into the trigger's pin is taken, but for some that the traces use.
    const traced = new Set(
      [...takeTurn(built.overlay, { signals }).paths.values()].flat().map((id) => target[id]),
    );
    const pins = frozen.device.traceControls(domains[0].buffers).trigger.flat();
    const feeders = source.filter((_, id) => pins.includes(target[id]));
    const taken = frozen.taken.slice();
    for (const node of feeders) if (!traced.has(node)) taken[node] = 1;
    expect(feeders.some((node) => traced.has(node))).toBe(true);
    const turn = takeTurn({ ...built.overlay, frozen: { ...frozen, taken } }, { signals, trigger });
    expect(turn.report.unmatched).toEqual([]);
    const { arming } = new Board(built.overlay, built.plan, built.project.run).load(turn);
    expect(finish(arming, CYCLES)).toEqual(captureDirectly(built.start(), { ...trigger, signals }, CYCLES));
  });

  test('wires are recomputed from the registers behind them', () => {
    const [signals, trigger] = [['x', 'y'], { name: '', condition: 'd > 250', depth: 9, pre: 4 }];
    const turn = takeTurn(built.overlay, { signals, trigger });
    expect(turn.report).toMatchObject({ unmatched: [], pins: { used: 48 } });
    expect(turn.report.recomputed).toContain('y[7]');
    const { arming } = new Board(built.overlay, built.plan, built.project.run).load(turn);
    expect(finish(arming, CYCLES)).toEqual(captureDirectly(built.start(), { ...trigger, signals }, CYCLES));
  });
});

test('each clock has a network of its own', async () => {
  const source = `module top (input fast, input slow, input [3:0] d);
    reg [7:0] quick = 0, steady = 0; reg half = 0; reg [3:0] halved = 0;
    always @(posedge fast) begin quick <= quick + d; half <= !half; end
    always @(posedge half) halved <= halved + 1;
    always @(posedge slow) steady <= steady + 3;
  endmodule`;
  const clocks = [
    { name: 'fast', period: 10 },
    { name: 'slow', period: 34 },
  ];
  const { overlay, plan, project, start, remove } = await overlaid(
    source,
    { buffers: 2, spareClusters: 4 },
    { clocks },
  );
  remove();
  const board = new Board(overlay, plan, project.run);
  for (const [sampleOn, signals, condition] of [
    [undefined, ['quick', 'halved', 'd'], 'rose(halved[3])'],
    ['slow', ['steady', 'd'], 'rose(steady[5])'],
    ['negedge slow', ['steady'], 'steady > 9 then steady[0] within 3'],
    ['negedge fast', ['quick'], 'changed(quick[7])'],
  ]) {
    const trigger = { name: '', condition, depth: 6, pre: 2, segments: 2 };
    const direct = captureDirectly(start(), { ...trigger, signals, sampleOn }, CYCLES);
    expect(direct).toHaveLength(2);
    expect(finish(board.load(takeTurn(overlay, { signals, trigger, sampleOn })).arming, CYCLES)).toEqual(
      direct,
    );
  }
  expect(takeTurn(overlay, { signals: ['steady[0]', 'quick[0]'] }).report).toMatchObject({
    unmatched: ['steady[0]'],
    reasons: ['clock'],
  });
  expect(() => takeTurn(overlay, { signals: ['d'], sampleOn: 'half' })).toThrow(
    'samples only on fast or slow',
  );
});
