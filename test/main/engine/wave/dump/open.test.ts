// An open file against the plain list of changes that it was written from.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openDump } from '../../../../../src/main/engine/wave/dump/open.ts';
import { digitsOf } from '../../../../../src/main/engine/wave/dump/series.ts';
import { Stretch, valueAt } from '../../../../../src/shared/wave.ts';
import { problemOf } from '../../../../support/declared.ts';
import { dice } from '../../../../support/random-netlist.ts';
import { missing, missingData, runTool, scratch, sharedData } from '../../../../support/tools.ts';
import { parseVcd } from '../../../../support/vcd.ts';

const open = (text) => openDump(join(scratch({ 'a.vcd': text }), 'a.vcd'));
const isZ = ({ value }) => value[0] === 'z';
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

  test('a value, a span or a slice is the same whether or not the signal has been unpacked whole', async () => {
    const { dump, changes, end } = await randomDump(steps, steps, options);
    const { below } = dice(steps);
    for (const isWhole of [false, true]) {
      for (let trial = 0; trial < 16; trial++) {
        const signal = 2 + (trial % 6);
        const [width, list] = [WIDTHS[signal], changes[signal]];
        const low = below(width);
        const high = low + below(Math.min(40, width - low));
        const names = [`s${signal}`, `s${signal}[${high}:${low}]`];
        if (isWhole) dump.tracks(names.slice(0, 1 + (trial % 2)), { from: dump.start, to: end, pixels: 9 });
        const first = below(list.length - 1);
        const part = list.slice(first, first + 50);
        const sliced = part
          .map(({ time, value }) => `${time} ${digitsOf(value, width).slice(width - 1 - high, width - low)}`)
          .filter((text, index, all) => text.split(' ')[1] !== all[index - 1]?.split(' ')[1]);
        const found = [...dump.changes([names[1]], part[0].time, part.at(-1).time + 1n)];
        expect(found.map(({ time, value }) => `${time} ${digitsOf(value, high - low + 1)}`)).toEqual(sliced);
        expect(dump.values([names[0]], part[1].time - 1n)).toEqual([part[0].value]);
      }
    }
  });

  test('at any zoom, no change vanishes, an x or a z shows once a pixel, and no long stretch is blurred', async () => {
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
        let [next, after] = [change, list[change].time];
        while (list[change + 1]?.time - list[change].time < track.resolution) change++;
        for (let pulse = next; pulse < change; pulse++) {
          if (typeof list[pulse].value !== 'string' || list[pulse].time < after) continue;
          const limit = list[pulse].time + track.resolution;
          for (let other = pulse; other < change && list[other].time < limit && isZ(list[pulse]); other++)
            if (typeof list[other].value === 'string' && !isZ(list[other])) pulse = other;
          if (list[pulse].time >= known) break;
          if (pulse > next) expected.push([list[next].time, Stretch.dense, list[next].value]);
          expected.push([list[pulse].time, Stretch.steady, list[pulse].value]);
          [next, after] = [pulse + 1, list[pulse].time + track.resolution];
        }
        const first = list[next];
        if (first.time >= known) break;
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
      expect(track.times.length).toBeLessThanOrEqual(6 * pixels + 4);
    }
  });
});

test('a file of many blocks gives the same changes across every seam', async () => {
  // A block holds 65,536 times, and changes are read eight blocks at once.
  const steps = Array.from({ length: 700_000 }, (_, time) => `#${time}\n${time & 1}!\n`);
  const dump = await open(
    `$var wire 1 ! a $end $var wire 1 ? b $end $enddefinitions $end 1?\n${steps.join('')}`,
  );
  let count = 0;
  for (const { time, signal, value } of dump.changes(['a', 'b'], 3n, dump.end))
    if (signal === 1 ? time === 3n && value === 1n : value === time % 2n) count++;
    else throw new Error(`${value} at ${time}`);
  expect(count).toBe(700_000 - 3 + 1);
});

describe('filling in later', () => {
  afterEach(() => vi.restoreAllMocks());

  /** The clock moves only by being read, so that any work takes several slices. */
  async function slowDump() {
    const { dump } = await randomDump(5, 300);
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 10));
    const window = { from: dump.start, to: dump.end, pixels: 100 };
    const isPending = (names) =>
      dump.tracks(names, window).map(({ stretches }) => stretches[0] === Stretch.pending);
    const told = () => new Promise((resolve) => dump.fillLater(resolve));
    return { dump, window, isPending, told };
  }

  test('rows are pending, and arrive in turn while another viewer asks for its own', async () => {
    const { dump, window, isPending, told } = await slowDump();
    const names = [...dump.match(['*']), '=s3 + 1'];
    const counts = [];
    for (let telling = told(); counts.at(-1) !== 0; telling = told()) {
      counts.push(isPending(names).filter(Boolean).length);
      isPending(['s0']);
      if (counts.at(-1) > 0) await telling;
    }
    expect(counts[0]).toBe(names.length);
    expect(new Set(counts).size).toBeGreaterThan(2);
    expect(dump.tracks(names, window)).toEqual((await randomDump(5, 300)).dump.tracks(names, window));
  });

  test('work stops for rows that nobody asks for again', async () => {
    const { dump, isPending, told } = await slowDump();
    const names = Array.from({ length: 100 }, (_, bit) => `s7[${bit}]`);
    void told();
    isPending(names);
    for (let turn = 0; turn < 1000; turn++) await setImmediate();
    expect(dump.values([names[99]], dump.start)).toHaveLength(1);
    expect(isPending([names[99], names[0]])).toEqual([true, false]);
  });
});

describe('a small file', () => {
  const TEXT = `$timescale 244 ns $end $timezero -7 $end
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
    expect(dump.timebase).toEqual({
      exponent: -9,
      factor: 244,
      zero: -7n,
      ticksPerCycle: 1,
      clockless: true,
    });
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

  test.each([undefined, 'unsigned'])(
    'an x within a pixel has an entry, with the plot %s',
    async (ordering) => {
      const dump = await open(
        '$var wire 2 ! a $end $enddefinitions $end #0 b0 ! #500 b1 ! #501 bz ! #502 bx ! #503 b10 ! #504 b11 ! #9999\n',
      );
      const [{ times, texts }] = dump.tracks(['a'], {
        from: 0n,
        to: 9999n,
        pixels: 10,
        plotted: { a: ordering },
      });
      expect([...texts].map(([entry, text]) => [times[entry], times[entry + 1], text])).toContainEqual([
        502,
        503,
        'xx',
      ]);
    },
  );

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
