// The Verilog of a generic overlay under other people's tools.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { instrumentSource } from '../../../../../src/main/engine/link/controller.ts';
import { route } from '../../../../../src/main/engine/overlay/generic/network.ts';
import { randomSource, shuffled } from '../../../../../src/main/engine/system/random.ts';
import { missing, runTool, scratch } from '../../../../support/tools.ts';
import { instrumented, SOURCE } from './subject.ts';

let texts, files;
beforeAll(async () => {
  ({ texts } = await instrumented({ signals: ['address', 'level', 'held', 'reset_n'], width: 32 }));
  files = [...texts.keys()];
});

const written = (more = {}) => scratch({ ...Object.fromEntries(texts), ...more });

describe.skipIf(missing('verilator'))("Verilator's lint", () => {
  it('has nothing to say, even with -Wall', () => {
    expect(runTool('verilator', ['--lint-only', '-Wall', ...files], written())).toBe('');
  });
});

describe.skipIf(missing('yosys'))('Yosys', () => {
  it('synthesizes it for Xilinx and ECP5, with the trace in block RAM', async () => {
    // The least engine, since the time goes with the size.
    const top = texts
      .get('subject.v')
      .replace(/\.(TAPS|PATTERNS|FIELDS|COMPARATORS|REGISTERS|FLAGS|TERMS)\(\d+\)/g, '.$1(1)');
    const cwd = written({ 'subject.v': top });
    const families = [
      ['xilinx', '-flatten -nowidelut', 'RAMB'],
      ['ecp5', '-nowidelut', 'DP16KD'],
    ];
    const runs = families.map(async ([family, options, ram]) => {
      const script = `synth_${family} ${options} -top subject -run :check; hierarchy -check; tee -o ${family} stat`;
      await promisify(execFile)('yosys', ['-q', '-p', script, ...files], { cwd });
      const cells = readFileSync(`${cwd}/${family}`, 'utf8');
      expect(cells).toContain(ram);
      expect(cells).not.toMatch(/^ +\$/m);
    });
    await Promise.all(runs);
  });
});

describe.skipIf(missing('iverilog'))('under Icarus', () => {
  const simulate = (folder, sources) => {
    runTool('iverilog', ['-g2005', '-o', 'test', 'test.v', ...sources], folder);
    return runTool('vvp', ['-n', 'test'], folder);
  };

  it("the outputs are the design's own, whatever comes in on the UART", () => {
    const bench = (more) => `module test;
      reg clk = 0, reset_n = 0, rx = 1;
      reg [13:0] inputs = 14'h2000;
      wire [20:0] outputs;
      subject subject (clk, reset_n, inputs[12], inputs[13], inputs[11:8], inputs[7:0],
                       outputs[7:0], outputs[15:8], outputs[19:16], outputs[20] ${more});
      initial repeat (300) begin
        #1 inputs[13] = $random;
        #1 {rx, inputs[12:0]} = $random;
        reset_n = $random % 16 != 0;
        #1 clk = 1;
        #1 clk = 0;
        #1 $display("%h", outputs);
      end
    endmodule`;
    const original = simulate(scratch({ 'test.v': bench('') }), [SOURCE]);
    expect(new Set(original.split('\n')).size).toBeGreaterThan(250);
    expect(simulate(written({ 'test.v': bench(', rx, ') }), files)).toBe(original);
  });

  it.each([
    [4, 3, 'every selection'],
    [32, 5, 'random selections'],
  ])('a concentrator of %i outputs and %i blocks carries %s in order', (width, blocks) => {
    const random = randomSource(width);
    const inputs = [...Array(width * blocks).keys()];
    const selections =
      width === 4
        ? Array.from({ length: 2 ** 12 }, (_, set) => inputs.filter((bit) => (set >> bit) & 1)).filter(
            ({ length }) => length <= width,
          )
        : Array.from({ length: 100 }, () =>
            shuffled(inputs, random, width).sort((one, other) => one - other),
          );
    // Each pass carries one bit of every input's number.
    const planes = Array.from({ length: 8 }, (_, plane) =>
      inputs
        .map((bit) => (bit >> plane) & 1)
        .reverse()
        .join(''),
    );
    const steps = selections.flatMap((chosen) => {
      const { swaps, choices } = route(chosen, width, blocks);
      return [
        ...swaps.map(
          (swap, block) => `network.block[${block}].butterfly.settings.held = 'h${swap.toString(16)};`,
        ),
        `network.settings.held = 'h${choices.toString(16)}; show;`,
      ];
    });
    const folder = scratch({
      'test.v': `module test;
        reg [${inputs.length - 1}:0] spread;
        wire [${width - 1}:0] gathered;
        overscope_concentrator #(${width}, ${blocks}) network (1'b0, 1'b0, 8'd0, , spread, gathered);
        task show;
          begin ${planes.map((plane) => `spread = 'b${plane}; #1 $display("%b", gathered);`).join('\n')} end
        endtask
        initial begin #1 ${steps.join('\n')} end
      endmodule`,
    });
    const lines = simulate(folder, ['concentrator', 'butterfly', 'settings'].map(instrumentSource)).split(
      '\n',
    );
    const carried = selections.map((chosen, index) =>
      chosen.map((_, place) =>
        planes.reduce((sum, __, plane) => sum + (lines[8 * index + plane].at(-1 - place) << plane), 0),
      ),
    );
    expect(carried).toEqual(selections);
  });
});
