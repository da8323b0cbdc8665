import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Interpreter } from '../../../../src/main/engine/sim/interpreter.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { expectAgreement, load, READERS, refusal } from './support.ts';

const DESIGN = `module top(input clk, clear, we, input [3:0] a, d, output reg [7:0] total = 0, output reg [3:0] q);
  reg [3:0] words [0:15];
  always @(posedge clk) begin
    if (clear && we) total <= 0; else if (a[0]) total <= total + a - d;
    if (we) words[d] <= a; else q <= words[a];
  end
endmodule`;

describe.skipIf(missing('yosys', 'iverilog'))('a design mapped to an FPGA agrees with its source', () => {
  it.each([
    ['synth_ice40', 'write_verilog -noattr', 'mapped.v', 'SB_CARRY'],
    ['synth_ice40', 'write_json', 'mapped.json', 'SB_RAM40_4K'],

    ['synth_ecp5', 'write_verilog -noattr', 'mapped.v', 'TRELLIS_DPR16X4'],
    ['synth_ecp5', 'write_verilog -noattr', 'mapped.sv', 'TRELLIS_FF'],
    ['synth_ecp5', 'write_json', 'mapped.json', 'CCU2C'],
    ['synth_xilinx', 'write_verilog -noattr', 'mapped.v', 'CARRY4'],
    ['synth_xilinx', 'write_json', 'mapped.json', 'RAM32M'],
  ])('%s; %s', async (synthesis, write, file, primitive) => {
    const source =
      synthesis === 'synth_ice40'
        ? DESIGN.replace('reg [3:0] words', '(* ram_style = "block" *) $&')
        : DESIGN;
    const folder = scratch({ 'top.v': source });
    runTool('yosys', ['-q', '-p', `read_verilog top.v; ${synthesis} -top top; ${write} ${file}`], folder);
    const { netlist } = await load({ [file]: readFileSync(join(folder, file), 'utf8') });
    expect(netlist.scopes.map(({ module }) => module)).toContain(primitive);
    expectAgreement(netlist, [join(folder, 'top.v')], { names: ['total', 'q'], cycles: 100 });
  });
});

it('reads primitives in BLIF, with their parameters and buses', async () => {
  const { netlist } = await load({
    'top.blif':
      '.inputs a b\n.outputs y\n.subckt CARRY4 S[0]=a S[1]=a CI=b CO[1]=c\n.subckt LUT1 I0=c O=y\n.param INIT 01',
  });
  const y = (a, b) => new Interpreter(netlist, [], { a, b }).get('y');
  expect([y(1n, 1n), y(1n, 0n), y(0n, 1n)]).toEqual([0n, 1n, 1n]);
});

describe.each(READERS)('%s', (file) => {
  it('gives a port that is left out its default', async () => {
    const { netlist } = await load({
      [file]: 'module top(input clk, d, output q); SB_DFFE unit(.C(clk), .D(d), .Q(q)); endmodule',
    });
    const interpreter = new Interpreter(netlist, [], { d: 1n });
    interpreter.step();
    expect(interpreter.get('q')).toBe(1n);
  });

  it('drives a pad through SB_IO', async () => {
    const { netlist } = await load({
      [file]: `module top(input oe, inout pad, output seen);
        SB_IO #(.PIN_TYPE(6'b101001)) io(.PACKAGE_PIN(pad), .OUTPUT_ENABLE(oe), .D_OUT_0(1'b0), .D_IN_0(seen)); endmodule`,
    });
    expect([0n, 1n].map((oe) => new Interpreter(netlist, [], { oe, pad: 1n }).get('seen'))).toEqual([1n, 0n]);
  });

  it('stores words in SB_SPRAM256KA', async () => {
    const { netlist } = await load({
      [file]: `module top(input clk, we, output [15:0] q); SB_SPRAM256KA ram(.ADDRESS(14'd9000), .DATAIN(16'hbeef),
        .MASKWREN(4'b0111), .WREN(we), .CHIPSELECT(1'b1), .CLOCK(clk), .STANDBY(1'b0), .SLEEP(1'b0), .POWEROFF(1'b1), .DATAOUT(q)); endmodule`,
    });
    const interpreter = new Interpreter(netlist, [], { we: 1n });
    for (const we of [0n, 0n]) interpreter.step({ we });
    expect(interpreter.get('q')).toBe(0xeefn);
  });

  it('prefers the design’s own module to a primitive of that name', async () => {
    const { netlist } = await load({
      [file]: `module top(output y, z); INV own(y); VCC theirs(z); endmodule module INV(output y); assign y = 1; endmodule`,
    });
    expect(['y', 'z'].map((name) => new Interpreter(netlist).get(name))).toEqual([1n, 1n]);
  });

  it.each(['SB_PLL40_CORE', 'EHXPLLL', 'DP16KD', 'PLLE2_BASE', 'RAMB18E1'])(
    'refuses %s, which has no behaviour',
    async (name) => {
      const errors = await refusal({ [file]: `module top;\n${name} unit();\nendmodule` });
      expect(errors).toMatch(new RegExp(`^top\\.s?v:2:\\d+: error: cannot simulate .*"${name}"`));
    },
  );
});
