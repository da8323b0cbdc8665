import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openDump } from '../../../../src/main/engine/wave/dump/open.ts';
import { sampleSteps } from '../../../../src/main/engine/wave/steps.ts';
import { scratch } from '../../../support/tools.ts';

/** The clock rises at each multiple of 10, and `count` follows 2 ticks later. */
function counter() {
  const cycle = (_, n) => `#${n * 10} 1c\n#${n * 10 + 2} b${n.toString(2)} n\n#${n * 10 + 5} 0c`;
  const text = `$var wire 1 c clk $end $var wire 12 n count $end $enddefinitions $end
${Array.from({ length: 600 }, cycle).join('\n')}\n`;
  return openDump(join(scratch({ 'counter.vcd': text }), 'counter.vcd'));
}

function withCycles(dump) {
  const { start, end } = dump;
  return { start, end, timebase: { exponent: -9, ticksPerCycle: 10 }, changes: dump.changes.bind(dump) };
}

it('takes what the next edge sees, by cycle and by clock', async () => {
  const dump = await counter();
  const sampled = { times: [30n, 40n, 50n], values: [[3n, 4n, 5n]] };
  expect(sampleSteps(withCycles(dump), { signals: ['count'], from: 37n, to: 51n })).toMatchObject(sampled);
  for (const from of [21n, 30n]) {
    expect(sampleSteps(dump, { signals: ['count'], from, to: 60n, clock: 'clk' })).toMatchObject(sampled);
  }
});

it('takes every change without a clock', async () => {
  expect(sampleSteps(await counter(), { signals: ['clk', 'count'], from: 1n, to: 11n })).toEqual({
    times: [1n, 2n, 5n, 10n],
    end: 11n,
    values: [
      [1n, 1n, 0n, 1n],
      ['x'.repeat(12), 0n, 0n, 0n],
    ],
  });
});

it('refuses a view that is too long, empty or without an edge', async () => {
  const dump = await counter();
  const request = { signals: ['count'], from: 0n, to: 5121n };
  expect(sampleSteps(withCycles(dump), { ...request, to: 5120n }).times).toHaveLength(512);
  expect(() => sampleSteps(withCycles(dump), request)).toThrow('the view has 513 cycles');
  expect(() => sampleSteps(dump, request)).toThrow('more changes');
  expect(() => sampleSteps(dump, { ...request, from: 11n, to: 19n, clock: 'clk' })).toThrow('does not rise');
  expect(() => sampleSteps(dump, { ...request, from: 9000n, to: 9001n })).toThrow('no waveforms');
});
