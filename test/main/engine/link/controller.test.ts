import { describe, expect, it } from 'vitest';
import { acquire } from '../../../../src/main/engine/link/acquire.ts';
import { clocksPerBitAt, controllerInputs } from '../../../../src/main/engine/link/controller.ts';
import { Link } from '../../../../src/main/engine/link/link.ts';
import { missing, runTool, scratch } from '../../../support/tools.ts';
import { loadBench, SOURCES, through } from './bench.ts';

describe("the controller's settings", () => {
  it('must fit the RAM', () => {
    const settings = { depth: 85, pre: 5, segments: 3, clocksPerBit: 104, identity: 9 };
    expect(controllerInputs(settings, 8).last_base).toEqual({ width: 8, value: 170 });
    expect(() => controllerInputs({ ...settings, depth: 86 }, 8)).toThrow(
      'the trace RAM holds 256 samples, and this needs 258 for 3 segments of 86',
    );
  });

  it('need a baud rate that the clock can make', () => {
    expect(clocksPerBitAt(12e6, 115_200)).toBe(104);
    expect(() => clocksPerBitAt(12e6, 6e6)).toThrow('choose a lower rate');
    expect(() => clocksPerBitAt(100e6, 9600)).toThrow('choose a higher rate');
    expect(() => clocksPerBitAt(1e6, 115_200)).toThrow('the nearest rate is 111,111');
  });
});

describe.skipIf(missing('iverilog'))('the controller under Icarus', () => {
  it('sends the same bytes, given the same levels on its receiving pin', async () => {
    const choices = { depth: 11, pre: 4, segments: 3, fireRate: 2, keepRate: 100, clocksPerBit: 7 };
    const { port, layout, inputs, simulation, direct } = (await loadBench())(choices);
    const [levels, heard] = [[], []];
    const set = simulation.set.bind(simulation);
    simulation.set = (name, level) => (levels.push([simulation.cycle, level]), set(name, level));
    const listen = (bytes) => (heard.push(...bytes), bytes);
    const acquired = await acquire(new Link(through(port, (bytes) => bytes, listen)), layout);
    expect(acquired).toEqual({ ...direct(), complete: true });

    const folder = scratch({
      'test.v': `module test;
        reg clk = 0, rx = 1;
        wire tx;
        bench bench (.clk(clk), .rx(rx), .tx(tx), ${Object.entries(inputs)
          .map(([name, value]) => `.${name}(${value})`)
          .join(', ')});
        always begin #5 clk = 1; #5 clk = 0; end
        initial begin
          ${levels.map(([cycle, level]) => `#(${10 * cycle} - $time) rx = ${level};`).join('\n')}
          #(${10 * (simulation.cycle + 2)} - $time) $finish;
        end
        reg [7:0] value;
        always @(negedge tx) begin
          #35 repeat (8) #70 value = {tx, value[7:1]};
          #70 $display("%0d", tx ? value : 256);
        end
      endmodule`,
    });
    runTool('iverilog', ['-g2005', '-o', 'test', 'test.v', ...SOURCES], folder);
    expect(runTool('vvp', ['-n', 'test'], folder).match(/^\w+$/gm).map(Number)).toEqual(heard);
  });
});
