// An open file against the plain list of changes that it was written from.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDump } from '../../../../../src/main/engine/wave/dump/open.ts';
import { digitsOf } from '../../../../../src/main/engine/wave/dump/series.ts';
import { Stretch, valueAt } from '../../../../../src/shared/wave.ts';
import { problemOf } from '../../../../support/declared.ts';
import { dice } from '../../../../support/random-netlist.ts';
import { missing, missingData, runTool, scratch, sharedData } from '../../../../support/tools.ts';
import { parseVcd } from '../../../../support/vcd.ts';

const open = (text) => openDump(join(scratch({ 'a.vcd': text }), 'a.vcd'));
const WIDTHS = [1, 1, 3, 32, 33, 64, 65, 200];

/** Bursts and pauses of every length, so that each level of zoom has dense stretches and gaps. */
async function randomDump(seed, steps, { start = 0n, leap = 1n } = {}) {
  const { below, bits, pick } = dice(seed);
  const lines = WIDTHS.map((width, signal) => `$var wire ${width} ${signal}! s${signal} $end`);
  lines.push('$enddefinitions $end');
  const changes = WIDTHS.map(() => []);
  let time = start;
  for (let step = 0; step < steps; step++) {
    lines.push(`#${time}`);
    WIDTHS.forEach((width, signal) => {
      if (step > 0 && below(1 + signal) > 0) return;
      const value = below(9)
        ? bits(width)
        : pick(['x', 'z', 'u']) + bits(width).toString(2).padStart(width, '0').slice(1);
      lines.push(width === 1 ? `${value}${signal}!` : `b${value.toString(2)} ${signal}!`);
      if (value !== changes[signal].at(-1)?.value) changes[signal].push({ time, value });
    });
    if (step + 1 < steps) time += 1n + (below(40) ? BigInt(below(3)) : BigInt(below(10 ** below(6))) * leap);
  }
  return { dump: await open(lines.join(seed % 2 ? '\r\n' : '\n') + '\n'), changes, start, end: time + 1n };
}

const CASES = [
  ['a short file', 300, {}],
  ['a file of several blocks', 150_000, { start: 77n }],
  ['times beyond 2^53', 3000, { start: 2n ** 60n + 1n, leap: 2n ** 45n }],
];

describe.each(CASES)('%s', (_, steps, options) => {
  test('gives back every change, and finds its neighbours', async () => {
    const { dump, changes, start, end } = await randomDump(steps + 1, steps, options);
    const names = dump.match(['*']);
    const found = names.map(() => []);
    let previous = start;
    for (const { time, signal, value } of dump.changes(names, start, end)) {
      if (time < previous) throw new Error(`${time} comes after ${previous}`);
      found[signal].push(`${(previous = time)} ${value}`);
    }
    expect([dump.start, dump.end]).toEqual([start, end]);
    const isSame = (list, signal) =>
      list.join() === changes[signal].map(({ time, value }) => `${time} ${value}`).join();
    expect(found.map(isSame)).toEqual(names.map(() => true));

    const [before, { time, value }, after] = changes[3].slice(20);
    const find = (direction, wanted?) => dump.findChange({ signal: 's3', time, direction, value: wanted });
    expect([await find('previous'), await find('next')]).toEqual([before.time, after.time]);
    expect(await find('next', 1n)).toBe(
      changes[3].find((each) => each.time > time && each.value === 1n)?.time,
    );
    expect([dump.values(['s3'], time), dump.values(['s3'], time - 1n), dump.values(['s3'], end)]).toEqual([
      [value],
      [before.value],
      undefined,
    ]);
  });

  test('at any zoom, no change vanishes and no long stretch is blurred', async () => {
    const { dump, changes } = await randomDump(steps, steps, options);
    const { below } = dice(steps);
    for (let trial = 0; trial < 60; trial++) {
      const signal = below(WIDTHS.length);
      const from = changes[signal][below(changes[signal].length)].time + BigInt(below(2));
      const [length, pixels] = [1 + below(10 ** (1 + below(8))), 1 + below(500)];
      if (from >= dump.end) continue;
      const [track] = dump.tracks([`s${signal}`], { from, to: from + BigInt(length), pixels });

      // The same, by visiting every change.
      const list = changes[signal].map(({ time, value }) => ({ time: Number(time - from), value }));
      const known = Math.min(length, Number(dump.end - from));
      let change = list.findLastIndex(({ time }) => time <= 0);
      const expected = [[0, Stretch.steady, list[change].value]];
      while (list[++change]?.time < known) {
        const first = list[change];
        while (list[change + 1]?.time - list[change].time < track.resolution) change++;
        const last = list[change];
        if (last.time - first.time < track.resolution) {
          expected.push([first.time, first === last ? Stretch.steady : Stretch.busy, last.value]);
        } else {
          expected.push([first.time, Stretch.dense, first.value]);
          if (last.time < known) expected.push([last.time, Stretch.steady, last.value]);
        }
      }
      if (known < length) expected.push([known, Stretch.absent, 0n]);
      const valueOf = (entry) => track.texts?.get(entry) ?? valueAt(track.values, track.width, entry);
      expect([...track.times].map((time, entry) => [time, track.stretches[entry], valueOf(entry)])).toEqual(
        expected,
      );
      expect(track.times.length).toBeLessThanOrEqual(4 * pixels + 4);
    }
  });
});

describe('a small file', () => {
  const TEXT = `$timescale 244 ns $end
    $scope module tb $end
    $var reg 8 a data [0:7] $end $var wire 1 b valid $end $var real 1 c level $end
    $var string 1 d state $end $var event 1 e done $end $var wire 1 f bus [0] $end $var wire 1 g bus [1] $end
    $upscope $end $enddefinitions $end
    #10 b11110000 a 0b r1.5 c sIDLE d
    #20 bz01 a 1e
    #30 1b 1e sTWO\\040WORDS d
    #31 b10000000 a #32 b101 a #33 b1111111 a #34 b1 a #99\n`;
  const at = (dump, name, ...times) => times.map((time) => dump.values([name], BigInt(time))[0]);

  test('keeps its names, types and time scale', async () => {
    const dump = await open(TEXT);
    const described = dump.scope('tb').signals.map(({ name, width, type }) => [name, width, type]);
    expect(described.map((each) => each.join(' ').trim())).toEqual([
      'data 8',
      'valid 1',
      'level 64 real',
      'state 1 string',
      'done 1 event',
      'bus[0] 1',
      'bus[1] 1',
    ]);
    expect(dump.timebase).toEqual({ exponent: -9, factor: 244, ticksPerCycle: 1, clockless: true });
    expect([
      ...at(dump, 'tb.level', 10),
      ...at(dump, 'tb.state', 10, 30),
      ...at(dump, 'tb.bus[1]', 10),
    ]).toEqual([0x3ff8n << 48n, 'IDLE', 'TWO WORDS', 'x']);
    expect([...dump.changes(['tb.done'], 10n, 99n)].map(({ time }) => time)).toEqual([10n, 20n, 30n]);
    expect(problemOf(() => dump.describe('tb.vaild')).message).toContain('did you mean "tb.valid"');
  });

  test('slices and expressions keep what is known', async () => {
    const dump = await open(TEXT);
    expect(at(dump, 'tb.data[0:3]', 10, 20)).toEqual([15n, 'zzzz']);
    expect(at(dump, 'tb.data[6:7]', 10, 20)).toEqual([0n, 1n]);
    expect(at(dump, "=tb.data + 8'd1", 10, 20, 32)).toEqual([0xf1n, 'xxxxxxxx', 6n]);
    expect(at(dump, '=tb.valid && tb.data == 5', 20, 30, 32)).toEqual([0n, 'x', 1n]);
  });

  test('a plot keeps the spikes within a pixel', async () => {
    const dump = await open(TEXT);
    const extremes = (ordering) =>
      dump
        .tracks(['tb.data'], { from: 30n, to: 94n, pixels: 8, plotted: { 'tb.data': ordering } })[0]
        .extremes.map((values) => values[1]);
    expect([extremes('unsigned'), extremes('signed')]).toEqual([
      [1, 128],
      [128, 127],
    ]);
  });
});

describe.skipIf(missingData() || missing('vcd2fst', 'fst2vcd'))('against GTKWave', () => {
  const folder = join(sharedData, 'vcd');
  // vcd2fst needs one statement a line, which sigrok does not write.
  const files = missingData() ? [] : readdirSync(folder).filter((name) => /^(?!sigrok).*\.vcd$/.test(name));

  test.each(files)('%s has the same bits, as VCD and as FST', async (name) => {
    const fst = join(scratch(), 'a.fst');
    runTool('vcd2fst', [join(folder, name), fst]);
    const reference = parseVcd(runTool('fst2vcd', [fst]).replace(/^[spr].*\n/gm, ''));
    for (const dump of [await openDump(join(folder, name)), await openDump(fst)]) {
      const paths = dump.match(['*']).filter((path) => reference.has(path) && !dump.describe(path).type);
      expect(paths.length).toBeGreaterThan(0);
      for (const path of paths) {
        const { width } = dump.describe(path);
        const expected = new Map(reference.get(path));
        const times = [...expected.keys()].map(BigInt);
        const actual = times.map((time) => digitsOf(dump.values([path], time)[0], width));
        expect(actual, path).toEqual(
          [...expected.values()].map((digits) => digitsOf(digits.toLowerCase(), width)),
        );
      }
    }
  });
});
