import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startRun } from '../../../../src/main/engine/stimulus/start.ts';
import { openExample } from '../../../../src/main/project/examples.ts';
import { runIn } from '../../../support/start.ts';
import { missing, scratch } from '../../../support/tools.ts';

const DESIGN = `
module counter #(parameter WIDTH = 4, parameter signed [3:0] STEP = 1, parameter FILE = "zero.hex")
                (input clk, input enable, output reg [WIDTH-1:0] count = 0, output [7:0] word);
  localparam TOP = WIDTH - 1;
  reg [7:0] rom [0:0];
  initial $readmemh(FILE, rom);
  assign word = rom[0];
  always @(posedge clk) if (enable) count <= $signed(count) + STEP;
  always @(posedge clk) if (count == 2) $display("two");
endmodule`;

const bench = (body, instance = 'counter dut') => `\`timescale 1ns/1ps
module tb;
  reg clk = 0, enable = 1;
  always #5 clk = ~clk;
  ${instance} (.clk(clk), .enable(enable));
  ${body}
endmodule`;

const TESTBENCH = 'my bench $(é)/tb.v';
const files = (testbench) => ({
  'design.v': DESIGN,
  'zero.hex': '00',
  'other.hex': '5a',
  [TESTBENCH]: testbench,
});
const run = (testbench, settings = {}, options = {}) =>
  runIn(scratch(files(testbench)), { stimulus: TESTBENCH, ...settings }, options);

describe.skipIf(missing('iverilog', 'vvp'))('a Verilog testbench', () => {
  it('is recorded whatever it dumps itself, and prints once with cycles', async () => {
    const folder = scratch({
      ...files(''),
      'tb.v': bench(`initial begin
        $dumpfile("own.vcd"); $dumpvars(1, tb); $dumpoff;
        repeat (5) @(posedge clk); enable <= 0; $write("half ");
        repeat (3) @(posedge clk); $display("done"); $finish; end`),
    });
    const { simulation, printed, warnings } = await runIn(folder, { stimulus: 'tb.v' });
    expect([simulation.cycle, simulation.get('count'), simulation.ending, warnings]).toEqual([
      8,
      5n,
      undefined,
      [],
    ]);
    expect(printed.map(({ cycle, text }) => [cycle, text])).toEqual([
      [2, 'two\n'],
      [4, 'half '],
      [7, 'done\n'],
    ]);
    expect(readdirSync(folder)).not.toContain('own.vcd');
  });

  it('gives Icarus the models of FPGA primitives', async () => {
    const folder = scratch({
      'design.v': `module toggle(input clk, input enable, output q); wire d;
        SB_LUT4 #(.LUT_INIT(16'h5555)) invert(.O(d), .I0(q), .I1(1'b0), .I2(1'b0), .I3(1'b0));
        SB_DFFE hold(.Q(q), .C(clk), .E(enable), .D(d)); endmodule`,
      'tb.v': bench('initial begin repeat (7) @(posedge clk); #1 $finish; end', 'toggle dut'),
    });
    const { simulation, warnings } = await runIn(folder, { stimulus: 'tb.v' });
    expect([simulation.cycle, simulation.get('q'), simulation.ending, warnings]).toEqual([
      7,
      1n,
      undefined,
      [],
    ]);
  });

  it("takes the instance's parameters", async () => {
    const instance = 'counter #(.WIDTH(12), .STEP(-2), .FILE("other.hex")) dut';
    const { simulation } = await run(bench('initial #102 $finish;', instance));
    expect([simulation.get('count'), simulation.get('word'), simulation.ending]).toEqual([
      4096n - 20n,
      0x5an,
      undefined,
    ]);
  });

  it('runs the example computer, whose firmware is in another folder', async () => {
    const { design, run } = openExample('soc').project;
    const folder = scratch({
      'tb.v': `module tb; reg clk = 0, reset = 1; always #5 clk = ~clk;
        soc #(.FIX_QUEUE_BUG(1)) dut (.clk(clk), .reset(reset));
        initial begin #42 reset = 0; #30000 $display("%0d", dut.cpu.pc); $finish; end endmodule`,
    });
    const printed = [];
    const settings = { design, run: { ...run, stimulus: join(folder, 'tb.v') } };
    const simulation = await startRun(settings, { onPrint: ({ text }) => printed.push(text) });
    simulation.seek(simulation.stimulusCycles);
    expect([simulation.cycle, simulation.ending, printed.at(-1)]).toEqual([
      3004,
      undefined,
      `${simulation.get('cpu.pc')}\n`,
    ]);
  });

  it('may include the design, and use SystemVerilog keywords as names', async () => {
    const { simulation } = await run(`\`include "design.v"\n${bench('reg final; initial #32 $finish;')}`);
    expect(simulation.get('count')).toBe(3n);
  });

  it.each(['$error("wrong")', '$fatal(1, "wrong")'])('fails at the line of %s', async (call) => {
    const { simulation } = await run(bench(`initial begin #42 ${call}; #50 $finish; end`));
    expect(simulation.ending).toMatchObject({
      kind: 'failure',
      cycle: 4,
      message: 'in cycle 4: wrong',
      source: { line: 6 },
    });
  });

  it('fails where Icarus saw other outputs', async () => {
    const { simulation } = await run(bench('initial begin #42 force dut.count = 9; #50 $finish; end'));
    expect(simulation.ending.message).toBe('"count" is 0x4 in cycle 4, but Icarus has 0x9 just before 45 ns');
  });

  it('is stopped at the limit if it never ends', async () => {
    const { simulation, warnings } = await run(bench(''), { cycles: 30 });
    expect([simulation.cycle, simulation.get('count'), warnings]).toEqual([
      30,
      14n,
      [expect.stringContaining('had not ended')],
    ]);
  });

  it('is cancelled in an endless loop', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onPrint: () => controller.abort() };
    const endless = bench('initial begin $display("go"); $fflush; forever enable = 1; end');
    await expect(run(endless, {}, options)).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('needs one instance of the design', async () => {
    const two = bench("counter other (.clk(clk), .enable(1'b0)); initial #42 $finish;");
    await expect(run(two)).rejects.toThrow('counter could be any of tb.dut, tb.other');
    expect((await run(two, { instance: 'other' })).simulation.get('count')).toBe(0n);
    await expect(run('module tb; endmodule')).rejects.toThrow('has no instance of counter');
    await expect(run(bench('initial oops = = 1;'))).rejects.toThrow(/tb\.v:6: error: Icarus: syntax error/);
  });
});

it('says so when Icarus is not installed', async () => {
  const onStage = (stage) => stage.includes('Icarus') && vi.stubEnv('PATH', scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(run(bench(''), {}, { onStage })).rejects.toThrow(
    'needs Icarus Verilog, but iverilog is not on the PATH',
  );
});
