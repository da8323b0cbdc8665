import { expect, test } from 'vitest';
import { run } from './support.ts';

// With `read_verilog` alone, the longer one outlasts the test's time limit.
test.each([600, 17_000])(
  'a loop fills a memory of %i words, before an image is read over it',
  async (words) => {
    const source = `module top #(parameter WORDS = ${words}) (input clk, input [15:0] address, output reg [15:0] word);
    reg [15:0] memory [0:WORDS-1];
    integer i;
    initial begin
      for (i = 0; i < WORDS; i = i + 1) memory[i] = 3 * i;
      $readmemh("image.hex", memory);
      memory[1] = 7;
    end
    always @(posedge clk) word <= memory[address];
  endmodule`;
    const design = await run({ 'top.v': source, 'image.hex': 'aa bb' });
    const values = [0, 1, 2, words - 1].map((address) => design.get(`memory[${address}]`));
    expect(values).toEqual([0xaan, 7n, 6n, 3n * BigInt(words - 1)]);
  },
);
