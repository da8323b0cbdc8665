import { beforeAll, describe, expect, it } from 'vitest';
import { acquire } from '../../../../src/main/engine/link/acquire.ts';
import { Link } from '../../../../src/main/engine/link/link.ts';
import { captureOf } from '../../../../src/main/engine/link/rows.ts';
import { randomSource } from '../../../../src/main/engine/system/random.ts';
import { loadBench, noise, through } from './bench.ts';

let bench;
beforeAll(async () => {
  bench = await loadBench();
});

function randomChoices(seed) {
  const random = randomSource(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (...choices) => choices[below(choices.length)];
  const depth = pick(1, 2, 64, 1 + below(64), 1 + below(20), 1 + below(20));
  return {
    seed: below(2 ** 32),
    depth,
    pre: pick(0, depth - 1, below(depth), below(depth)),
    segments: pick(1, Math.floor(64 / depth), 1 + below(Math.floor(64 / depth))),
    fireRate: pick(0, 1, 4, 30, 255),
    keepRate: pick(0, 2, 30, 128, 256, 256),
    clocksPerBit: pick(4, 5, 7),
    lastCycle: pick(below(4), below(100), below(1000), below(5000)),
  };
}

describe('a capture over the link', () => {
  it('equals a direct capture, whatever the window, the rates and the last cycle', async () => {
    const seen = new Set();
    for (let seed = 0; seed < 80; seed++) {
      const { port, layout, direct } = bench(randomChoices(seed));
      const link = new Link(port);
      const { segments, complete } = await acquire(link, layout);
      expect({ segments, complete }, `seed ${seed}`).toEqual(direct());
      expect(link.failures).toBe(0);
      seen.add(complete ? 'complete' : segments.length > 0 ? 'unfinished' : 'never');
      if (segments.some(({ position }) => position < layout.pre)) seen.add('early');
    }
    expect([...seen].sort()).toEqual(['complete', 'early', 'never', 'unfinished']);
  });

  it('is taken again over the rows of an earlier one', async () => {
    for (let seed = 0; seed < 15; seed++) {
      const choices = { ...randomChoices(seed), fireRate: 30, keepRate: 128, lastCycle: 1e6 };
      const { port, layout, simulation, direct } = bench(choices);
      const link = new Link(port);
      const first = await acquire(link, layout);
      await link.run(false);
      expect(await acquire(link, layout)).toEqual(first);
      const from = simulation.cycle;
      const second = await acquire(link, layout, { again: true });
      simulation.seek(from);
      expect(simulation.runUntil('controller.running')).toBe(true);
      expect(second, `seed ${seed}`).toEqual(direct(simulation.cycle));
    }
  });

  it('keeps the distance between samples when the stamps go round', async () => {
    const choices = { depth: 64, pre: 0, fireRate: 30, keepRate: 1, lastCycle: 1e5, seed: 3 };
    const { port, layout, direct } = (await loadBench(16))(choices);
    const acquired = await acquire(new Link(port), layout);
    expect(acquired.segments[0].cycles.at(-1)).toBeGreaterThan(2 ** 14);
    expect(acquired).toEqual(direct());
  });

  it('survives bytes that are dropped, spoilt and repeated in both directions', async () => {
    const [out, back] = [noise(randomSource(1), 0.01), noise(randomSource(2), 0.005)];
    for (let seed = 0; seed < 15; seed++) {
      const { port, layout, direct } = bench({ ...randomChoices(seed), fireRate: 30, lastCycle: 3000 });
      expect(await acquire(new Link(through(port, out, back)), layout), `seed ${seed}`).toEqual(direct());
    }
    expect(Math.min(out.harmed, back.harmed)).toBeGreaterThan(3);
  });

  it('delivers each byte of settings once and in order, over a noisy line', async () => {
    const { port, simulation } = bench({});
    const random = randomSource(5);
    const settings = Uint8Array.from({ length: 700 }, () => random() * 256);
    const out = noise(random, 0.01);
    await new Link(through(port, out, noise(random, 0.01))).write(settings);
    expect(out.harmed).toBeGreaterThan(10);
    const hash = settings.reduce((sum, byte) => (sum * 31 + byte) % 2 ** 32, 0);
    expect(simulation.get('settings_hash')).toBe(BigInt(hash));
  });

  it('waits for the right identity', async () => {
    const { port, layout, simulation, direct } = bench({ identity: 1, lastCycle: 1e6 });
    const stages = [];
    const onProgress = (stage) => stages.push(stage) === 3 && simulation.set('identity', 2);
    expect(await acquire(new Link(port), { ...layout, identity: 2 }, { onProgress })).toEqual(direct());
    expect(stages[0]).toBe('Waiting for the board, which holds configuration 0001, and not 0002');
  });

  it.each([
    ['another identity', { identity: 7 }, (bytes) => bytes, /holds configuration 0007, and not beef/],
    ['no answer', {}, () => new Uint8Array(), /does not answer/],
    ['garbage', {}, (bytes) => bytes.map((byte) => byte ^ 4), /check the baud rate/],
    ['endless chatter', {}, () => new Uint8Array(100), /check the baud rate/],
  ])('gives up on %s', async (_, choices, back, message) => {
    const { port, layout } = bench(choices);
    const link = new Link(through(port, (bytes) => bytes, back));
    await expect(acquire(link, { ...layout, identity: 0xbeef })).rejects.toThrow(message);
  });

  it('notices a board that is configured anew while it is read', async () => {
    const { port, layout, simulation } = bench({ depth: 64 });
    const onProgress = (stage) => stage === 'Reading the trace' && simulation.set('identity', 2);
    await expect(acquire(new Link(port), layout, { onProgress })).rejects.toThrow(/configured anew/);
  });

  it('can be cancelled while it waits', async () => {
    const { port, layout } = bench({ fireRate: 0, lastCycle: 1e12 });
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    await expect(acquire(new Link(port, controller.signal), layout, { onProgress })).rejects.toThrow(
      'enough',
    );
  });
});

it('turns words into the values of signals', () => {
  const probes = {
    widths: new Map(Object.entries({ low: 4, high: 4 })),
    valuesOf: (word) => [word & 15n, word >> 4n],
  };
  const raw = [{ cycles: [3, 7], position: 1, words: [0x12n, 0x34n] }];
  expect(captureOf('one', raw, probes, { ticksPerCycle: 10 }).segments).toEqual([
    {
      position: 1,
      stamps: [
        { cycle: 3, from: 30n, to: 40n },
        { cycle: 7, from: 70n, to: 80n },
      ],
      values: new Map(Object.entries({ low: [2n, 4n], high: [1n, 3n] })),
    },
  ]);
});
