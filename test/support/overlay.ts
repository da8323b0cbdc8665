// Small designs with overlays, and captures in a form that can be compared.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildOverlay } from '../../src/main/engine/overlay/build.ts';
import { subjectOf } from '../../src/main/engine/overlay/subject.ts';
import { Simulation } from '../../src/main/engine/sim/simulation.ts';
import { planProject } from '../../src/main/engine/stimulus/start.ts';
import { buildAnalysers } from '../../src/main/engine/trace/analyser.ts';
import { Arming } from '../../src/main/engine/trace/arming.ts';
import { overlaySettingsSchema } from '../../src/shared/overlay.ts';
import { projectIn } from './start.ts';

export const WORKER = `module worker (input clk, input rst, input [7:0] data, input push, output [7:0] result, output reg done = 0);
  localparam IDLE = 0, ADD = 1, MIX = 2, STORE = 3;
  reg [1:0] state = IDLE;
  reg [7:0] total = 8'h35, noise = 1;
  reg [0:5] count = 0;
  reg [7:0] log[0:63];
  wire [7:0] sum = total + data;
  wire [7:0] mixed = push ? sum ^ noise : {total[3:0], noise[7:4]};
  wire odd = ^total;
  assign result = log[count];
  always @(posedge clk) begin
    noise <= {noise[6:0], noise[7] ^ noise[5] ^ noise[4] ^ noise[3]};
    done <= 0;
    if (rst) state <= IDLE;
    else case (state)
      IDLE: if (push) state <= ADD;
      ADD: begin total <= sum; state <= odd ? MIX : STORE; end
      MIX: if (data == 8'hff && noise == 0) total <= 0; else begin total <= mixed; state <= STORE; end
      STORE: begin log[count] <= total; count <= count + 1; done <= 1; if (count == 20) total <= 7; state <= IDLE; end
    endcase
  end
endmodule
`;

/** `remove` deletes its folder. */
export async function overlaid(source, settings = {}, run = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'overscope-'));
  writeFileSync(join(folder, 'design.v'), source);
  const project = projectIn(folder, { stimulus: 'random', ...run });
  const { overlay } = await buildOverlay(await subjectOf(project), overlaySettingsSchema.parse(settings));
  const plan = await planProject(project, {});
  const start = () => new Simulation(plan.design.netlist, project.run, { plan });
  return { folder, project, overlay, plan, start, remove: () => rmSync(folder, { recursive: true }) };
}

export const segmentsOf = ({ segments }) =>
  segments.map(({ stamps, position, values }) => ({ stamps, position, values: Object.fromEntries(values) }));

export function finish(arming, cycles) {
  arming.advance(cycles);
  return segmentsOf(arming.captures[0]);
}

export const captureDirectly = (simulation, settings, cycles) =>
  finish(new Arming(simulation, buildAnalysers(simulation, [settings])), cycles);
