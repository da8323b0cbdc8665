// Comparing waveforms, against a table of both sides' values at every picosecond.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { referenceName } from '../../../../src/main/engine/wave/alignment.ts';
import {
  Aligned,
  firstDifference,
  firstDifferences,
  matchNames,
} from '../../../../src/main/engine/wave/compare.ts';
import { Comparison } from '../../../../src/main/engine/wave/comparison.ts';
import { openDump } from '../../../../src/main/engine/wave/dump/open.ts';
import { Stretch } from '../../../../src/shared/wave.ts';
import { dice } from '../../../support/random-netlist.ts';
import { scratch } from '../../../support/tools.ts';

const NAMES = ['a', 'b'];

function dumpOf(
  body,
  { tick = 1, scope = 'top', variables = '$var wire 2 a a $end $var wire 2 b b $end' } = {},
) {
  const text = `$timescale ${tick} ps $end $scope module ${scope} $end ${variables} $upscope $end $enddefinitions $end\n${body}\n`;
  return openDump(join(scratch({ 'dump.vcd': text }), 'dump.vcd'));
}

/** Both follow one slow pattern in picoseconds, with a few short glitches of their own. */
async function randomSide({ below }, tick, scope, shift) {
  const ticks = Math.floor((60_000 + below(3000)) / tick);
  const table = NAMES.map(() =>
    Array.from({ length: ticks }, (_, time) => Math.floor((time * tick + shift + 9000) / 3000) % 4),
  );
  for (const values of table) {
    for (let glitch = below(5); glitch > 0; glitch--) {
      const time = below(ticks);
      values.fill(below(4), time, time + 1 + below(3));
    }
  }
  const lines = table[0].map((_, time) => {
    const changed = NAMES.flatMap((name, signal) =>
      table[signal][time] === table[signal][time - 1] ? [] : `b${table[signal][time].toString(2)} ${name}`,
    );
    return changed.length > 0 || time === ticks - 1 ? `#${time}\n${changed.join('\n')}\n` : '';
  });
  const at = (signal, picosecond) => table[signal][Math.floor((picosecond - shift) / tick)];
  return { source: await dumpOf(lines.join(''), { tick, scope }), at, ticks };
}

describe('a comparison', () => {
  it('goes on shading the rows when the overview asks for what it already has', async ({
    onTestFinished,
  }) => {
    const [ours, theirs] = [await dumpOf('#0 b0 a b0 b #9'), await dumpOf('#0 b0 a b0 b #5 b1 b #9')];
    const comparison = new Comparison(ours, theirs, {}, () => undefined);
    const ask = (name) => comparison.tracks([`difference:top.${name}`], { from: 0n, to: 9n, pixels: 9 })[0];
    while (ask('a').stretches.includes(Stretch.pending)) await setImmediate();
    // The clock moves only by being read, so that one request is too short for the work.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 10));
    onTestFinished(() => clock.mockRestore());
    expect(ask('b').stretches).toContain(Stretch.pending);
    ask('a');
    for (let turn = 0; turn < 100; turn++) await setImmediate();
    expect([...ask('b').times]).toEqual([0, 5]);
  });

  it('finds one wrong value, and one late edge, deep in files of several blocks', async () => {
    const body = (scale, wrongAt, lateAt) =>
      Array.from({ length: 200_000 }, (_, step) => {
        const b = `${step === lateAt ? `#${step * scale + 1}\n` : ''}b${step % 2} b`;
        return `#${step * scale}\nb${step === wrongAt ? 'x' : (step % 4).toString(2)} a\n${b}`;
      }).join('\n');
    const [ours, theirs] = [await dumpOf(body(1), { tick: 10 }), await dumpOf(body(10, 190_001, 131_072))];
    const pairs = NAMES.map((name) => [`top.${name}`, `top.${name}`]);
    expect(await firstDifferences(new Aligned(ours, theirs, {}), pairs)).toMatchObject([
      { pair: pairs[1], time: 131_072n, values: [0n, 1n] },
      { pair: pairs[0], time: 190_001n, values: [1n, 'xx'] },
    ]);
  });

  it.each([
    [1, 1, 0],
    [10, 1, 0],
    [1, 100, 37],
    [100, 1, -4],
    [10, 7, 13],
    [3, 10, -50],
  ])(
    'of ticks of %i ps and %i ps, at an offset of %i, agrees with brute force',
    async (ourTick, theirTick, offset) => {
      const random = dice(ourTick * 1000 + theirTick);
      const ours = await randomSide(random, ourTick, 'top', 0);
      const theirs = await randomSide(random, theirTick, 'dut', offset * ourTick);
      let wake;
      const comparison = new Comparison(ours.source, theirs.source, { offset: BigInt(offset) }, () =>
        wake?.(),
      );
      const firsts = [];

      for (const [signal, name] of NAMES.entries()) {
        const differs = new Array(ours.ticks).fill(null);
        for (let moment = 0; moment < ours.ticks * ourTick; moment++) {
          const values = [ours.at(signal, moment), theirs.at(signal, moment)];
          if (values[1] === undefined) continue;
          const tick = Math.floor(moment / ourTick);
          differs[tick] ||= Number(values[0] !== values[1]);
          if (differs[tick])
            firsts[signal] ??= {
              moment,
              name: `top.${name}`,
              time: BigInt(tick),
              values: values.map(BigInt),
            };
        }
        const edges = differs.flatMap((now, tick) =>
          now !== null && differs[tick - 1] === 1 - now ? tick : [],
        );
        const [difference, reference] = [`difference:top.${name}`, `reference:top.${name}`];

        for (const pixels of [7, 300, 100_000]) {
          const window = { from: 3n, to: BigInt(ours.ticks + 20), pixels };
          while (comparison.tracks([difference], window)[0].stretches.includes(Stretch.pending))
            await new Promise((resolve) => (wake = resolve));
          const [{ times, stretches, values, resolution }] = comparison.tracks([difference], window);
          const bucketOf = (tick) => Math.floor(tick / resolution);
          const wrong = differs.findIndex((expected, tick) => {
            const entry = times.findLastIndex((time) => time + 3 <= tick);
            if (entry < 0) return false;
            if (expected === null) return resolution === 1 && stretches[entry] !== Stretch.absent;
            if (stretches[entry] === Stretch.busy && bucketOf(times[entry] + 3) === bucketOf(tick))
              return !edges.some((edge) => bucketOf(edge) === bucketOf(tick));
            return stretches[entry] > Stretch.busy || values[entry] !== expected;
          });
          expect(wrong, `${name} in ${pixels} pixels`).toBe(-1);
        }

        const [shown] = comparison.tracks([reference], { from: 0n, to: BigInt(ours.ticks), pixels: 10 ** 6 });
        for (const tick of [
          0,
          random.below(ours.ticks),
          ...edges.slice(0, 12).flatMap((edge) => [edge - 1, edge]),
        ]) {
          const theirValue = theirs.at(signal, tick * ourTick);
          const values = comparison.values([difference, reference], BigInt(tick));
          expect(values.map((value) => value?.toString())).toEqual([
            differs[tick]?.toString(),
            theirValue?.toString(),
          ]);
          const entry = shown.times.findLastIndex((time) => time <= tick);
          expect(shown.stretches[entry] === Stretch.absent ? undefined : shown.values[entry]).toBe(
            theirValue,
          );
          const find = async (direction, value) =>
            (
              await comparison.findChange({ signal: difference, time: BigInt(tick), direction, value })
            )?.toString();
          expect(await find('next')).toBe(edges.find((edge) => edge > tick)?.toString());
          expect(await find('previous', 1n)).toBe(
            edges.findLast((edge) => edge < tick && differs[edge])?.toString(),
          );
        }
      }

      const expected = firsts.filter(Boolean).sort((one, other) => one.moment - other.moment);
      const plain = ({ pair, time, values, exact }) => ({
        moment: Number(exact.count) * 10 ** (exact.exponent + 12),
        name: pair[0],
        time,
        values,
      });
      const { pairs } = comparison.matching;
      expect(expected.length).toBeGreaterThan(0);
      expect((await firstDifferences(comparison.aligned, pairs)).map(plain)).toEqual(expected);
      expect(
        plain(await firstDifference(ours.source, theirs.source, pairs, { offset: BigInt(offset) })),
      ).toEqual(expected[0]);
    },
  );

  it('tells unknown bits from known ones, unless asked not to', async () => {
    const [ours, theirs] = [await dumpOf('#0 b10 a #5 b11 a #9'), await dumpOf('#0 b1x a #7 b0z a #9')];
    const pairs = [['top.a', 'top.a']];
    expect(await firstDifference(ours, theirs, pairs)).toMatchObject({ time: 0n, values: [2n, '1x'] });
    expect(await firstDifference(ours, theirs, pairs, { ignoreUnknown: true })).toMatchObject({ time: 7n });
    expect(await firstDifference(theirs, theirs, pairs)).toBeUndefined();
  });

  it('sees an event that only one side has, beyond 2^53', async () => {
    const far = 2n ** 60n;
    const variables = '$var event 1 e e $end';
    const ours = await dumpOf(`#0 #5 1e #${far + 1n} 1e #${far + 9n}`, { variables });
    const theirs = await dumpOf(`#0 #5 1e #${far + 2n} 1e #${far + 9n}`, { variables });
    expect(await firstDifference(ours, theirs, [['top.e', 'top.e']])).toMatchObject({ time: far + 1n });
  });
});

describe('matching names', () => {
  it('finds the design within a testbench that has namesakes of its ports', () => {
    const dump = ['tb.clk', 'tb.q', 'tb.dut.clk', 'tb.dut.q', 'tb.dut.core.clk', 'tb.dut.core.pc'];
    expect(matchNames(['clk', 'q', 'core.clk', 'core.pc', 'extra'], dump)).toMatchObject({
      prefixes: { ours: '', reference: 'tb.dut.' },
      onlyOurs: ['extra'],
      onlyReference: ['tb.clk', 'tb.q'],
    });
    expect(matchNames(dump, dump).prefixes).toEqual({ ours: '', reference: '' });
    expect(matchNames(dump, ['TOP.chip.q', 'TOP.chip.core.pc']).prefixes).toEqual({
      ours: 'tb.dut.',
      reference: 'TOP.chip.',
    });
  });

  it('moves the names within an expression', () => {
    expect(referenceName("=$signed(a[3:0]) + lane[0].b == 8'hff", { ours: '', reference: 'tb.' })).toBe(
      "=$signed(tb.a[3:0]) + tb.lane[0].b == 8'hff",
    );
  });
});
