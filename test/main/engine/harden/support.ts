// Designs to harden, and ways to load and run the result.
import { join } from 'node:path';
import { loadDesign } from '../../../../src/main/engine/frontend/load.ts';
import { hardenNetlist } from '../../../../src/main/engine/harden/harden.ts';
import { Simulation } from '../../../../src/main/engine/sim/simulation.ts';
import { hardenSchema } from '../../../../src/shared/harden.ts';
import { designSchema, runSchema } from '../../../../src/shared/project.ts';
import { scratch } from '../../../support/tools.ts';

/** Two clocks, both edges, a derived clock, a latch, a memory with contents, and every asynchronous control. */
export const MIXED = `
module top (input clk, input slow, output [0:3] word, input rst_n, input signed [5:2] data, input write,
            output reg signed [3:0] total = 3, output reg [1:0] fell = 1, output reg [1:0] ticks = 0,
            output reg [1:0] held = 2, output reg [3:0] fetched = 0, output reg [1:0] loaded = 0, output both);
  reg [3:0] store [2:6];
  reg [2:0] cursor = 2;
  reg half = 0, load = 0, set = 0, flag = 0;
  initial begin store[2] = 9; store[3] = 4; store[4] = 0; store[5] = 7; store[6] = 12; end
  assign word = store[cursor];
  assign both = flag;
  always @(posedge clk) begin
    cursor <= cursor == 6 ? 2 : cursor + 1;
    half <= !half;
    if (write) store[cursor][1:0] <= data[3:2];
    if (write && data[5]) store[cursor][3:2] <= total[1:0];
  end
  always @(posedge clk or negedge rst_n) if (!rst_n) total <= -2; else if (write) total <= total + (data >>> 1);
  always @(negedge clk) begin fell <= fell + total[1:0]; load <= data[3] & data[4]; set <= rst_n & write & data[2] & cursor[0]; end
  always @(posedge half) ticks <= ticks + fell;
  always @* if (!clk) held <= cursor[1:0];
  always @(posedge slow) if (half) fetched <= store[cursor];
  always @(posedge slow or posedge load) if (load) loaded <= cursor[1:0]; else loaded <= loaded + 1;
  always @(posedge slow or negedge rst_n or posedge set) if (!rst_n) flag <= 0; else if (set) flag <= 1; else flag <= !flag;
endmodule`;

export const MIXED_RUN = {
  clocks: [
    { name: 'clk', period: 10 },
    { name: 'slow', period: 14 },
  ],
  resets: [{ name: 'rst_n', activeLow: true, cycles: 2 }],
  stimulus: 'random',
};

export async function netlistOf(text, file = 'top.v') {
  const sources = [join(scratch({ [file]: text }), file)];
  return (await loadDesign(designSchema.parse({ sources }), { cache: false })).netlist;
}

export const harden = (netlist, scheme, settings = {}) =>
  hardenNetlist(netlist, hardenSchema.parse({ scheme, ...settings }));

export const portsOf = ({ ports, signals }) =>
  ports.map(({ path }) => {
    const { direction, range, signed } = signals.get(path);
    return { path, direction, range, signed };
  });

export const outputsOf = (netlist) =>
  portsOf(netlist).flatMap(({ path, direction }) => (direction === 'output' ? path : []));

/** One line of the outputs for each cycle. */
export function traceOf(netlist, run, cycles, names = outputsOf(netlist)) {
  const simulation = new Simulation(netlist, runSchema.parse(run));
  return Array.from({ length: cycles + 1 }, (_, cycle) => {
    simulation.seek(cycle);
    return names.map((name) => simulation.get(name)).join(' ');
  });
}
