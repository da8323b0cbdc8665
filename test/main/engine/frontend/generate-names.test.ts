import { describe, expect, it } from 'vitest';
import { shadowGenerateNames } from '../../../../src/main/engine/frontend/verilog/generate-names.ts';
import { SourceFile } from '../../../../src/main/engine/frontend/verilog/source-file.ts';
import { TOKEN } from '../../../../src/main/engine/frontend/verilog/tokens.ts';
import { missing } from '../../../support/tools.ts';
import { agree } from './support.ts';

const DESIGN = `module top(input [3:0] d, output [7:0] y, output [3:0] z, output lone); genvar i, j;
  wire [3:0] outer = ~d;
  for (i = 0; i < 4; i = i + 1) begin : rows
    localparam SHIFT = i + 1, \\odd+name = 1;
    wire [3:0] outer = d << i, turned = d >> i;
    wire implicit = d[i], reached = !d[i];
    for (j = 0; j < 2; j = j + 1) begin : columns
      invert part(.turned(turned[j] ^ outer[SHIFT % 4] ^ implicit ^ \\odd+name [0]), .y(y[2 * i + j]));
    end
  end
  assign z = outer ^ rows[2].reached;
  assign implicit = d[0], lone = implicit; endmodule`;

it('shadows the names that mean nothing outside their generate block', () => {
  const file = new SourceFile(DESIGN);
  const tokens = Array.from(DESIGN.matchAll(TOKEN), ({ 0: text, index: start }) => ({
    text,
    file,
    start,
    end: start + text.length,
  }));
  const insertions = [];
  shadowGenerateNames(tokens, (_, offset, text) => insertions.push([DESIGN.slice(offset), text.trim()]));
  expect(insertions).toEqual([['endmodule', 'genvar SHIFT , \\odd+name , turned ;']]);
});

describe.skipIf(missing('iverilog'))('with Icarus', () => {
  it('agrees on names that a generate block shares with its module', () =>
    agree(`${DESIGN}\nmodule invert(input turned, output y); assign y = !turned; endmodule`));
});
