import { expect, test } from 'vitest';
import { measureCoverage } from '../../../../src/main/engine/coverage/measure.ts';
import { Board } from '../../../../src/main/engine/overlay/board.ts';
import { coverThrough } from '../../../../src/main/engine/overlay/coverage.ts';
import { finished } from '../../../../src/main/engine/system/steps.ts';
import { overlaid, WORKER } from '../../../support/overlay.ts';

const SOURCE = `${WORKER}
module top (input clk, input slow, input rst, input [7:0] data, input [2:0] push);
  reg [3:0] ticks = 0, falls = 0;
  worker one (clk, rst, data, push[0]), two (clk, rst, ~data, &push), three (clk, rst, data, 1'b0);
  always @(posedge slow) if (ticks == 3) ticks <= 8; else if (ticks != 12) ticks <= ticks + 1;
  always @(negedge clk or posedge rst) if (rst) falls <= 0; else if (falls < 4) falls <= falls + 1;
endmodule`;

const taken = (branches) =>
  branches.map(({ source, instances }) => [
    source,
    instances.map(({ instance, hits }) => [instance, hits.map((count) => count > 0)]),
  ]);

test('the monitors see the arms that the simulator counts, wherever the run ends', async () => {
  const run = {
    clocks: [
      { name: 'clk', period: 10 },
      { name: 'slow', period: 26 },
    ],
    resets: [{ name: 'rst', cycles: 2 }],
  };
  const built = await overlaid(SOURCE, { coverage: true, keep: 'registers', spareClusters: 24 }, run);
  const board = new Board(built.overlay, built.plan, built.project.run);
  const seen = new Set();
  for (const cycles of [0, 1, 2, 3, 5, 11, 400]) {
    const simulation = built.start();
    simulation.seek(cycles);
    const expected = taken((await measureCoverage(simulation)).branches);
    const { branches, runs } = finished(coverThrough(built.overlay, board, cycles));
    expect(taken(branches), `${cycles} cycles`).toEqual(expected);
    expect(runs).toBeGreaterThanOrEqual(3);
    seen.add(JSON.stringify(expected));
  }
  built.remove();
  expect(seen.size).toBeGreaterThan(5);
});
