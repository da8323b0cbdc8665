// A run as a source of waveforms, against the design's arithmetic worked out here.
import { describe, expect, it, onTestFinished } from 'vitest';
import { frozenRun } from '../../../../../src/main/engine/sim/replay/run.ts';
import { RunSource } from '../../../../../src/main/engine/sim/replay/source.ts';
import { startRun } from '../../../../../src/main/engine/stimulus/start.ts';
import { Aligned, firstDifferences } from '../../../../../src/main/engine/wave/compare.ts';
import { Stretch, valueAt } from '../../../../../src/shared/wave.ts';
import { projectIn } from '../../../../support/start.ts';
import { scratch } from '../../../../support/tools.ts';

const DESIGN = `module top (input clk, input [7:0] add, output reg [31:0] count = 0, output [31:0] noise, output rare);
  always @(posedge clk) count <= count + 1 + add;
  assign noise = count * 32'h9e3779b1;
  assign rare = count == 1000 || count == 7654321;
endmodule`;

const noiseAt = (cycle) => BigInt(Math.imul(cycle, 0x9e3779b1) >>> 0);

async function runTo(cycles) {
  const simulation = await startRun(projectIn(scratch({ 'design.v': DESIGN })));
  simulation.seek(cycles);
  let wake;
  const source = new RunSource(simulation, () => wake?.());
  onTestFinished(() => source.close());
  async function track(signal, window) {
    for (;;) {
      const [found] = source.tracks([signal], window);
      if (!found.stretches.includes(Stretch.pending)) return found;
      await new Promise((resolve) => (wake = resolve));
    }
  }
  return { simulation, source, track };
}

describe('a run as a source', () => {
  it('derives signals, and refuses to look back over cycles', async () => {
    const { source } = await runTo(20);
    expect(source.describe("=$signed(count[3:0]) - 4'sd1")).toMatchObject({ width: 4, signed: true });
    expect(source.values(["=count[3:0] + 4'd9", '={clk, count == 12}'], 121n)).toEqual([5n, 3n]);
    expect([...source.changes(['=count / 4', 'count[2]'], 35n, 81n)].map(Object.values)).toEqual([
      [35n, 0, 0n],
      [35n, 1, 0n],
      [40n, 0, 1n],
      [40n, 1, 1n],
      [80n, 0, 2n],
      [80n, 1, 0n],
    ]);
    expect(() => source.describe('=clk && rose(rare)')).toThrow('1:8: error: rose looks back over cycles');
  });

  it('finds changes both ways, near and far, and can be cancelled', async () => {
    const { source } = await runTo(8_000_000);
    const find = (signal, time, direction, value, work) =>
      source.findChange({ signal, time, direction, value }, work);
    for (const [search, expected] of [
      [['rare', 9999n, 'next'], 10_000n],
      [['rare', 10_000n, 'next'], 10_010n],
      [['rare', 10_000n, 'next', 1n], 76_543_210n],
      [['rare', 76_543_210n, 'previous'], 10_010n],
      [['rare', 10n ** 20n, 'previous', 1n], 76_543_210n],
      [['rare', 10_000n, 'previous'], undefined],
      [['rare', 76_543_220n, 'next'], undefined],
      [['noise', 0n, 'next', noiseAt(256)], 2560n],
      [['count[3:0]', 0n, 'next', 17n], undefined],
      [['=count > 300 && !clk', 0n, 'next', 1n], 3015n],
    ]) {
      expect(await find(...search), search.join()).toBe(expected);
    }
    const job = new AbortController();
    const work = { signal: job.signal, onProgress: () => job.abort() };
    await expect(find('add', 0n, 'next', undefined, work)).rejects.toThrow('aborted');
  });

  it.each(['unsigned', 'signed', 'float'])('gives the %s extremes of each bucket', async (ordering) => {
    const { track } = await runTo(30_000);
    const magnitude = (value) => BigInt.asUintN(31, value);
    const rank = {
      unsigned: (value) => value,
      signed: (value) => BigInt.asIntN(32, value),
      float: (value) => (value >> 31n ? -magnitude(value) : value),
    }[ordering];
    const found = await track('noise', {
      from: 1024n,
      to: 299_008n,
      pixels: 2000,
      plotted: { noise: ordering },
    });
    expect(found.times.length).toBeGreaterThan(2000);
    for (let entry = 2; entry < found.times.length; entry++) {
      const start = 1024 + found.times[entry];
      const values = [];
      for (let cycle = Math.ceil(start / 10); cycle * 10 < start + found.resolution; cycle++)
        values.push(noiseAt(cycle));
      values.sort((one, other) => Number(rank(one) - rank(other)));
      expect(found.extremes.map((side) => valueAt(side, 32, entry))).toEqual([values[0], values.at(-1)]);
    }
  });

  it('can be frozen against later inputs, and compared with what they lead to', async () => {
    const { simulation, source } = await runTo(50);
    const kept = new RunSource(frozenRun(simulation));
    simulation.seek(10);
    simulation.set('add', 1);
    simulation.seek(100);
    expect([kept.end, kept.values(['count'], 409n), source.values(['count'], 409n)]).toEqual([
      510n,
      [40n],
      [70n],
    ]);

    const later = new RunSource(frozenRun(simulation));
    simulation.seek(60);
    simulation.set('add', 3);
    simulation.seek(100);
    const pairs = ['clk', 'rare', 'count[0]', 'count[1]', "={count, 64'd0}", 'add'].map((name) => [
      name,
      name,
    ]);
    const found = await firstDifferences(new Aligned(source, later, {}), pairs);
    expect(found.map(({ pair, time }) => [pair[0], time])).toEqual([
      ['add', 605n],
      ['count[1]', 610n],
      ["={count, 64'd0}", 610n],
    ]);
  });
});
