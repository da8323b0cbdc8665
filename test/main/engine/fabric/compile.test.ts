// Designs are compiled to bits, decoded again, and run beside the original.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeCircuit } from '../../../../src/main/engine/fabric/island/decode.ts';
import {
  FOUR_INPUT,
  MEMORY_SHAPE,
  SIX_INPUT,
} from '../../../../src/main/engine/fabric/island/architecture.ts';
import { islandDevice } from '../../../../src/main/engine/fabric/island/device.ts';
import {
  implement,
  leastChannelWidth,
  routeOn,
} from '../../../../src/main/engine/fabric/island/implement.ts';
import { layOut } from '../../../../src/main/engine/fabric/island/layout.ts';
import { isWire } from '../../../../src/main/engine/fabric/graph.ts';
import { lowerToGates } from '../../../../src/main/engine/fabric/synthesis/design.ts';
import { mapDesign } from '../../../../src/main/engine/fabric/synthesis/map.ts';
import { readWiring } from '../../../../src/main/engine/fabric/wiring.ts';
import { startRun } from '../../../../src/main/engine/stimulus/start.ts';
import { finished } from '../../../../src/main/engine/system/steps.ts';
import { projectSchema } from '../../../../src/shared/project.ts';
import { firstDifference } from '../../../support/decoded.ts';
import { projectIn } from '../../../support/start.ts';
import { missingData, scratch, sharedData } from '../../../support/tools.ts';

const STORAGE = `module top (input clk, input other, input rst_n, input set, input open, input [3:0] d, inout [1:0] bus, output [3:0] q, output one, output zero);
  reg [3:0] reset = 9, fallen = 0, latched = 3, gated = 0, divided = 0, crossed = 0;
  reg [2:0] modulo = 0;
  reg both = 0, half = 0, enable = 0;
  wire wraps = modulo == 5;
  wire gate = clk & enable;
  always @(posedge clk or negedge rst_n) if (!rst_n) reset <= 4'b0110; else reset <= reset + d;
  always @(posedge clk or negedge rst_n or posedge set) if (!rst_n) both <= 0; else if (set) both <= 1; else both <= d[0];
  always @(posedge clk or posedge wraps) if (wraps) modulo <= 0; else modulo <= modulo + 1;
  always @(negedge clk) fallen <= fallen ^ reset;
  always @* if (open) latched = d;
  always @* if (!clk) enable = d[1];
  always @(posedge gate) gated <= gated + 1;
  always @(posedge clk) half <= !half;
  always @(posedge half) divided <= divided + fallen;
  always @(posedge other) crossed <= crossed + gated;
  assign bus = open ? d[3:2] : 2'bz, q = $signed(d) < $signed(latched) ? divided : crossed / d, one = 1, zero = 0;
endmodule`;

const MEMORIES = `module top (input clk, input [11:0] a, input [3:0] b, input [7:0] d, input [1:0] lanes, output [79:0] wide, output [4:0] deep, output [3:0] twice, output [7:0] fixed);
  reg [79:0] bytes[0:11];
  reg [4:0] banks[0:2499];
  reg [3:0] ports[0:3];
  reg [7:0] rom[0:63];
  integer index;
  initial for (index = 0; index < 64; index = index + 1) rom[index] = index * 37 + 1;
  initial banks[2100] = 21;
  wire [11:0] near = {a[11], 4'b0, a[1] & a[9], a[2], a[2], 1'b0, a[3], 1'b0, a[0]} | {2'b0, {2{a[4] & a[5]}}, 8'b0};
  reg [11:0] last = 2100;
  always @(posedge clk) begin
    if (lanes[0]) bytes[b][74:0] <= {10{d}};
    if (lanes[1]) bytes[b][79:75] <= d;
    if (d[7]) banks[near] <= d;
    last <= near;
    ports[a[1:0]] <= d[3:0];
    if (d[0]) ports[b[1:0]] <= d[7:4];
  end
  assign wide = bytes[a[3:0]], deep = banks[last] ^ banks[near], twice = ports[lanes], fixed = rom[a[5:0]];
endmodule`;

async function compile(simulation, architecture, keepsAll, width) {
  const design = lowerToGates(simulation.netlist, architecture.memorySpacing ? MEMORY_SHAPE : undefined);
  const boundaries = keepsAll ? [...design.names.values()].flat() : [];
  const logic = await mapDesign(design, { lutSize: architecture.lutSize, boundaries });
  const layout = finished(layOut(logic, { architecture, seed: 1 }));
  const implementation = finished(implement(layout, width));
  const { device, bits, sources } = implementation;
  const [inputs, outputs] = [[...implementation.inputs], [...implementation.outputs]];
  const port = (name, pads, word) => ({
    name,
    range: { left: word.length - 1, right: 0 },
    pads: pads.splice(0, word.length),
  });
  const pinout = {
    top: 'top',
    inputs: simulation.netlist.inputs.map(({ name }, input) => port(name, inputs, design.inputs[input])),
    outputs: [...design.outputs].map(([name, word]) => port(name, outputs, word)),
  };
  const decoded = decodeCircuit(device, bits, pinout, sources.values());
  const nodeOf = (gate) => decoded.values.get(sources.get(gate));
  return {
    ...implementation,
    layout,
    logic,
    difference: (cycles) => firstDifference(simulation, decoded.netlist, design.names, nodeOf, cycles),
  };
}

const start = (source, run = {}) =>
  startRun(projectIn(scratch({ 'design.v': source }), { stimulus: 'random', ...run }));

test.each([
  ['resets, latches and made clocks', STORAGE, SIX_INPUT, false, 0],
  ['the same on two-way wires', STORAGE, FOUR_INPUT, true, 0],
  ['memories', MEMORIES, SIX_INPUT, false, 7],
])('the decoded bits behave as the design: %s', async (_, source, architecture, keepsAll, blocks) => {
  const clocks = [
    { name: 'clk', period: 10 },
    ...(source === STORAGE ? [{ name: 'other', period: 14 }] : []),
  ];
  const { device, bits, logic, difference } = await compile(
    await start(source, { clocks }),
    architecture,
    keepsAll,
    40,
  );
  expect(logic.blocks).toHaveLength(blocks);
  expect(readWiring(device, bits).contended).toEqual([]);
  expect(difference(1500)).toBeUndefined();
});

test.each([
  ['output y); wire x = a ? ~y : b; assign y = x & clk;', /combinational loop, through "[xy]"/],
  [
    'output reg y); always @(posedge clk or posedge a) if (a) y <= b; else y <= ~y;',
    /"y" is loaded asynchronously/,
  ],
  [
    'output y); reg m[0:1]; always @(posedge clk) m[a] <= b; always @(negedge clk) m[b] <= a; assign y = m[0] ^ m[a];',
    /"m" is not written on the edge of one clock/,
  ],
])('what the device cannot hold is refused at its place: %s', async (rest, message) => {
  const { netlist } = await start(`module top (input clk, input a, input b, ${rest} endmodule`);
  expect(() => lowerToGates(netlist, MEMORY_SHAPE)).toThrow(message);
  expect(() => lowerToGates(netlist, MEMORY_SHAPE)).toThrow(/design\.v:1/);
});

test('a wider channel keeps the wires of a narrower one', () => {
  const wiresOf = (channelWidth) => {
    const { graph } = islandDevice({ ...FOUR_INPUT, side: 7, channelWidth, clockLines: 1 });
    const wires = [...graph.kind.keys()].filter((node) => isWire(graph, node) && graph.track[node] < 5);
    return wires.map((node) =>
      ['kind', 'left', 'right', 'bottom', 'top', 'track'].map((field) => graph[field][node]),
    );
  };
  expect(wiresOf(9)).toEqual(wiresOf(5));
});

describe.skipIf(missingData())('tseng', () => {
  test('routes at its least channel width and not below, and is still tseng', async () => {
    const project = projectSchema.parse({
      design: { sources: [join(sharedData, 'mcnc/tseng.blif')] },
      run: { stimulus: 'random' },
    });
    const { layout, difference } = await compile(await startRun(project), FOUR_INPUT, true, 29);
    expect(difference(200)).toBeUndefined();
    const least = finished(leastChannelWidth(layout));
    // Rubin and DeHon's Table 3 has 29.
    expect(least).toBeLessThanOrEqual(29);
    expect([least - 1, least].map((width) => finished(routeOn(layout, width)) !== undefined)).toEqual([
      false,
      true,
    ]);
  });
});
