// Small designs that between them use every kind of cell. Their outputs are known from the first cycles on.

export const OPERATORS = `
module top(input [6:0] a, input [4:0] b, input [69:0] wide, input [2:0] n,
  output [8:0] sum, signed_sum, difference, product, negated, mixed,
  output [7:0] quotient, signed_quotient, signed_remainder, left, right, arithmetic, fixed,
  output [3:0] part, back, output [9:0] order, output [7:0] reduced, output [69:0] turned, output reg [7:0] chosen, placed);
  wire signed [6:0] sa = a;
  wire signed [4:0] sb = b;
  assign sum = a + b + n, signed_sum = sa + sb, difference = sa - b, product = sa * sb, negated = -sa;
  assign mixed = a * b - n * a + sum;
  assign quotient = a / (b | 5'd1), signed_quotient = sa / (sb | 5'sd1), signed_remainder = sa % (sb | 5'sd1);
  assign left = sa << n, right = sa >> n, arithmetic = sa >>> b, fixed = (sa >>> 2) ^ (a << 3);
  assign part = wide[b +: 4], back = wide[sb + 20 -: 4];
  assign order = {a < b, sa < sb, a <= b, sa >= sb, sa > sb, a == b, sa != sb, a === 7'h7f, !b, a && n};
  assign reduced = {&a, |b, ^wide, ~^a, ~&n, &{a[1:0], b[3]}, ^{wide[40:3], a}, b || n};
  assign turned = (wide << b) ~^ (wide >> a);
  always @* casez (b) 5'b1????: chosen = a; 5'b?1?1?, 5'd0: chosen = ~a; 5'b???1?: chosen = 3; default: chosen = n; endcase
  always @* begin placed = 0; placed[n] = a[0]; end
endmodule`;

export const STORAGE = `
module top(input clk, rst, en, clear, input [3:0] d, output [3:0] inner, output [31:0] all);
  reg [3:0] plain = 5, enabled = 0, synchronous = 1, gated = 2, cleared = 0, low = 3, falling = 0, latched = 6;
  assign all = {plain, enabled, synchronous, gated, cleared, low, falling, latched};
  always @(posedge clk) plain <= d;
  always @(posedge clk) if (en) enabled <= enabled + d;
  always @(posedge clk) if (clear) synchronous <= 9; else if (en) synchronous <= d;
  always @(posedge clk) if (!en) gated <= clear ? 4'd6 : d;
  always @(posedge clk or posedge rst) if (rst) cleared <= 10; else if (en) cleared <= d;
  always @(posedge clk or negedge clear) if (!clear) low <= 3; else low <= low ^ d;
  always @(negedge clk) falling <= plain;
  always @* if (!clk) latched = plain + 1;
  counter #(.STEP(3)) count(clk, inner);
endmodule
module counter #(parameter STEP = 1) (input clk, output reg [3:0] value = 0);
  always @(posedge clk) value <= value + STEP;
endmodule`;

export const MEMORIES = `
module top(input clk, we, re, clear, input [1:0] lanes, input [2:0] a, b, input [7:0] d,
  output [7:0] now, through, shifted, table_word, output reg [7:0] before_write = 7,
  output reg [7:0] resettable = 1);
  reg [7:0] words [0:7];
  reg [7:0] offset [5:10];
  reg [7:0] rom [0:7];
  reg [2:0] held = 0;
  integer i;
  initial for (i = 0; i < 8; i = i + 1) begin words[i] = i * 3; rom[i] = i * i + 1; end
  initial begin offset[5] = 1; offset[6] = 2; offset[7] = 3; offset[8] = 4; offset[9] = 5; offset[10] = 6; end
  always @(posedge clk) begin
    if (lanes[0]) words[a][3:0] <= d[3:0];
    if (lanes[1]) words[a][7:4] <= d[7:4];
    if (we) words[b] <= ~d;
    if (we) offset[a + 4'd5] <= d;
    held <= b;
    if (re) before_write <= words[a];
    if (clear) resettable <= 8'h5a; else if (re) resettable <= rom[b];
  end
  assign now = words[a], through = words[held], shifted = offset[{1'b0, b[1:0]} + 4'd6], table_word = rom[a];
endmodule`;
