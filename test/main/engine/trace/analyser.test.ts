import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { buildAnalysers } from '../../../../src/main/engine/trace/analyser.ts';
import { declared, problemOf } from '../../../support/declared.ts';

const netlist = declared({
  hit: 1,
  keep: 1,
  low: 40,
  high: 30,
  wide: 100,
  same: { range: [39, 0], aliasOf: 'low' },
});

const PROBES = {
  hit: (row) => row.hit,
  low: (row) => row.low,
  same: (row) => row.low,
  high: (row) => row.high,
  wide: (row) => row.wide,
  'wide[70:60]': (row) => (row.wide >> 60n) % 2048n,
};

const subject = { netlist, timebase: { exponent: -9, ticksPerCycle: 10 }, clocks: [] };

function capture([first, ...later], settings) {
  const analyser = buildAnalysers(subject, [{ name: 'test', condition: 'hit', ...settings }]);
  const simulator = new Interpreter(netlist, [], first);
  const state = simulator.attach(analyser.observer);
  const pauses = state.paused ? [0] : [];
  for (const row of later) {
    simulator.step(row);
    if (state.paused) pauses.push(simulator.cycle);
  }
  const segments = analyser.captures(state)[0].segments.map(({ stamps, position, values }) => ({
    trigger: stamps[position].cycle,
    cycles: stamps.map(({ cycle }) => cycle),
    values,
  }));
  const { analysers, ...status } = analyser.status(state);
  return { segments, status, pauses };
}

/** With the whole run at hand, a capture is a matter of cutting lists. */
function naiveCapture(rows, { depth, pre, segments, storeIf }) {
  const found = [];
  let rest = [...rows.keys()];
  while (found.length < segments) {
    const trigger = rest.find((cycle) => rows[cycle].hit);
    if (trigger === undefined) break;
    const stored = rest.filter((cycle) => !storeIf || rows[cycle].keep);
    const before = stored
      .filter((cycle) => cycle < trigger)
      .reverse()
      .slice(0, pre)
      .reverse();
    const after = stored.filter((cycle) => cycle > trigger).slice(0, depth - pre - 1);
    const cycles = [...before, trigger, ...after];
    const full = after.length === depth - pre - 1;
    found.push({ trigger, cycles, full });
    rest = full ? rest.filter((cycle) => cycle > cycles.at(-1)) : [];
  }
  return found;
}

const hits = (text) => [...text].map((digit) => ({ hit: BigInt(digit) }));

describe('captures', () => {
  it.each([
    ['a trigger in cycle 0', '10000', [[0, 1]], 'triggered'],
    ['a trigger before the ring has filled', '01000', [[0, 1, 2]], 'triggered'],
    [
      'back-to-back segments',
      '000111111',
      [
        [1, 2, 3, 4],
        [5, 6],
      ],
      'complete',
    ],
    [
      'a run that ends in mid-capture',
      '00100001',
      [
        [0, 1, 2, 3],
        [5, 6, 7],
      ],
      'triggered',
    ],
    ['no trigger', '0000000', [], 'waiting'],
  ])('%s', (_, text, cycles, state) => {
    const { segments, status } = capture(hits(text), { signals: [], depth: 4, pre: 2, segments: 2 });
    expect(segments.map((segment) => segment.cycles)).toEqual(cycles);
    expect(status.state).toBe(state);
  });

  it('agree with cutting the whole run', async () => {
    const bits = (width) => fc.bigInt(0n, (1n << width) - 1n);
    const hit = fc.constantFrom(0n, 0n, 0n, 0n, 1n);
    const row = fc.record({ hit, keep: bits(1n), low: bits(40n), high: bits(30n), wide: bits(100n) });
    const anySettings = fc.integer({ min: 1, max: 9 }).chain((depth) =>
      fc.record({
        depth: fc.constant(depth),
        pre: fc.nat(depth - 1),
        segments: fc.integer({ min: 1, max: 4 }),
        storeIf: fc.constantFrom(undefined, 'keep'),
        signals: fc.subarray(Object.keys(PROBES)),
      }),
    );
    await fc.assert(
      fc.property(
        fc.array(row, { minLength: 1, maxLength: 50, size: 'max' }),
        anySettings,
        (rows, settings) => {
          const expected = naiveCapture(rows, settings);
          const { segments, status, pauses } = capture(rows, settings);
          expect(segments.map(({ trigger, cycles, values }) => [trigger, cycles, [...values]])).toEqual(
            expected.map(({ trigger, cycles }) => [
              trigger,
              cycles,
              settings.signals.map((name) => [name, cycles.map((cycle) => PROBES[name](rows[cycle]))]),
            ]),
          );
          const complete = expected.filter(({ full }) => full).length === settings.segments;
          const held = expected.flatMap(({ cycles }) => cycles);
          const window = { trigger: expected[0]?.trigger, first: held[0], last: held.at(-1) };
          expect(pauses).toEqual(complete ? [window.last] : []);
          expect(status).toEqual(
            held.length ? { state: complete ? 'complete' : 'triggered', window } : { state: 'waiting' },
          );
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});

it.each([
  [{ depth: 0 }, 'at least 1'],
  [{ pre: 8 }, 'at most 7 samples before'],
  [{ pre: 1.5 }, 'whole number'],
  [{ segments: 0 }, 'number of segments'],
  [{ depth: 2 ** 40 }, 'MiB'],
  [{ depth: 2 ** 24, signals: ['hit', 'keep'] }, 'values'],
  [{ storeIf: 'kep' }, 'in the storage condition: unknown signal'],
])('refuses %j', (change, cause) => {
  const settings = { condition: 'hit', signals: ['low'], depth: 8, pre: 2, ...change };
  expect(problemOf(() => buildAnalysers(subject, [settings])).message).toMatch(cause);
});
