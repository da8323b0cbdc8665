import { lstatSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeSignal } from '../../../../../src/main/engine/netlist/names.ts';
import { writeVcd } from '../../../../../src/main/engine/wave/vcd/writer.ts';
import { declared } from '../../../../support/declared.ts';
import { missing, runTool, scratch } from '../../../../support/tools.ts';
import { parseVcd } from '../../../../support/vcd.ts';

const netlist = declared({
  clock: 1,
  'cpu.clock': { aliasOf: 'clock' },
  'cpu.pc': 32,
  'cpu.alu.up': { range: [0, 32] },
  'gen[0].x': { range: [3, -4] },
  'unused.x': 1,
  $end: 2,
  'a+b c': 5,
  wide: 300,
  'ram.mem': { range: [7, 0], words: [0, 200] },
});
const WORDS = Array.from({ length: 200 }, (_, index) => `ram.mem[${index}]`);
const SIGNALS = [
  'clock',
  'cpu.clock',
  'cpu.pc',
  'cpu.pc[7:4]',
  'cpu.alu.up',
  'gen[0].x',
  '$end',
  'a+b c',
  'wide',
];
const timebase = { exponent: -10, ticksPerCycle: 10 };
const widthOf = (name) => describeSignal(netlist, name).width;

/** Seeded `[time, value]` changes, starting at `origin`. */
async function randomChanges(name, seed, { origin, step, count }) {
  const limit = 1n << BigInt(widthOf(name));
  const draws = await fc.sample(fc.tuple(fc.constantFrom(1, 1, 2, 3, 2000), fc.bigInt(1n, limit - 1n)), {
    seed,
    numRuns: count,
  });
  let [time, value] = [origin, 0n];
  return [[time, value], ...draws.map(([gap, flips]) => [(time += gap * step), (value ^= flips)])];
}

function blockOf(waves, names, from, to) {
  return names.map((name) => {
    const changes = waves.get(name).filter(([time]) => time >= from && time < to);
    const shifts = Array.from({ length: Math.ceil(widthOf(name) / 32) }, (_, word) => BigInt(32 * word));
    return {
      times: Float64Array.from(changes, ([time]) => time),
      values: Uint32Array.from(
        changes.flatMap(([, value]) => shifts.map((shift) => Number((value >> shift) % 2n ** 32n))),
      ),
    };
  });
}

async function exportRandom(signals, shape) {
  const waves = new Map();
  for (const [seed, name] of signals.entries()) waves.set(name, await randomChanges(name, seed, shape));
  waves.set('cpu.clock', waves.get('clock'));
  const end = Math.max(...[...waves.values()].map((changes) => changes.at(-1)[0])) + 5;
  const cuts = [0, shape.origin + 7, shape.origin + 7, (shape.origin + end) / 2, end];
  const requests = [];
  const record = (names) => {
    requests.push(names);
    return cuts.slice(1).map((to, index) => blockOf(waves, names, cuts[index], to));
  };
  const folder = scratch();
  const { bytes } = await writeVcd(join(folder, 'out.vcd'), { netlist, timebase, signals, record, end });
  const expected = new Map(
    signals.map((name) => [
      `top.${name.replace(' ', '_')}`,
      waves.get(name).map(([time, value]) => [time, value.toString(2).padStart(widthOf(name), '0')]),
    ]),
  );
  return { folder, bytes, requests, end, expected, text: readFileSync(join(folder, 'out.vcd'), 'utf8') };
}

const SHAPES = [
  ['many signals', [...SIGNALS, ...WORDS], { origin: 0, step: 1, count: 20 }],
  ['late, coarse times', SIGNALS, { origin: 2 ** 52 + 1, step: 41_665, count: 100 }],
  ['more than a buffer', ['clock', 'wide'], { origin: 30, step: 5, count: 5000 }],
];

it.each(SHAPES)('writes every change of %s', async (_, signals, shape) => {
  const { text, bytes, requests, end, expected } = await exportRandom(signals, shape);
  expect(parseVcd(text)).toEqual(expected);
  expect(requests).toEqual([signals.filter((name) => name !== 'cpu.clock')]);
  expect(bytes).toBe(text.length);
  expect(text.endsWith(`\n#${end}\n`)).toBe(true);
});

it('declares scopes, ranges, aliases and odd names', async () => {
  const { text } = await exportRandom([...SIGNALS, 'ram.mem[3]'], { origin: 0, step: 1, count: 1 });
  const lines = text.split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      '$timescale 100ps $end',
      '$scope begin gen[0] $end',
      '$var wire 4 # pc [7:4] $end',
      '$var wire 33 $ up [0:32] $end',
      '$var wire 8 % x [3:-4] $end',
      '$var wire 2 & \\$end [1:0] $end',
      '$var reg 8 ) mem[3] [7:0] $end',
    ]),
  );
  expect(lines.filter((line) => line === '$var wire 1 ! clock $end')).toHaveLength(2);
  expect(text).not.toMatch('unused');
});

const waves = new Map([
  [
    'clock',
    [
      [20, 0n],
      [35, 1n],
      [500, 0n],
    ],
  ],
]);
const contents = {
  netlist,
  timebase,
  signals: ['clock'],
  end: 100,
  record: (names) => [blockOf(waves, names, 0, 999)],
};
const MARKERS = [
  [
    [40],
    [
      [20, '0'],
      [40, '1'],
      [50, '0'],
    ],
  ],
  [
    [20, 30, 100],
    [
      [20, '1'],
      [40, '0'],
      [100, '1'],
    ],
  ],
];

it.each(MARKERS)('marks the triggers at %j, and stops at the end', async (triggers, marker) => {
  const path = join(scratch(), 'out.vcd');
  await writeVcd(path, { ...contents, triggers });
  const text = readFileSync(path, 'utf8');
  expect(parseVcd(text).get('overscope.trigger')).toEqual(marker);
  expect(parseVcd(text).get('top.clock')).toHaveLength(2);
  expect(text).toMatch(`$comment trigger at cycle ${triggers[0] / 10} `);
});

describe.skipIf(missing('vcd2fst', 'fst2vcd'))('through GTKWave', () => {
  const roundTrip = (folder) => {
    runTool('vcd2fst', ['out.vcd', 'out.fst'], folder);
    return parseVcd(runTool('fst2vcd', ['out.fst'], folder));
  };

  it.each(SHAPES)('keeps every change of %s', async (_, signals, shape) => {
    const { folder, expected } = await exportRandom(signals, shape);
    expect(roundTrip(folder)).toEqual(expected);
  });

  it.each(MARKERS)('keeps the marker of %j', async (triggers, marker) => {
    const folder = scratch();
    await writeVcd(join(folder, 'out.vcd'), { ...contents, triggers });
    expect(roundTrip(folder).get('overscope.trigger')).toEqual(marker);
  });
});

describe('an existing file', () => {
  function* failing(names) {
    yield* contents.record(names);
    throw new Error('the simulation broke');
  }

  it.each([
    ['a failure', failing, () => ({}), 'broke'],
    [
      'cancelling',
      contents.record,
      (stop) => ({ signal: stop.signal, onProgress: () => stop.abort() }),
      'abort',
    ],
  ])('survives %s', async (_, record, options, cause) => {
    const folder = scratch({ 'out.vcd': 'old' });
    const path = join(folder, 'out.vcd');
    await expect(writeVcd(path, { ...contents, record }, options(new AbortController()))).rejects.toThrow(
      cause,
    );
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.vcd'], 'old']);
  });

  it('is replaced through a link', async () => {
    const folder = scratch({ 'real.vcd': 'old' });
    symlinkSync('real.vcd', join(folder, 'link.vcd'));
    await writeVcd(join(folder, 'link.vcd'), contents);
    expect(lstatSync(join(folder, 'link.vcd')).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(folder, 'real.vcd'), 'utf8')).toMatch('$enddefinitions');
  });
});

it.each([
  ['absent/out.vcd', 'no such file or folder'],
  ['file/out.vcd', 'no such file or folder'],
  ['.', 'this is a folder'],
])('says why it cannot write %s', async (name, cause) => {
  await expect(writeVcd(join(scratch({ file: '' }), name), contents)).rejects.toThrow(cause);
});
