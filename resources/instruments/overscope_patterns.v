// Tests one word against several patterns, each of which wants some bits to have given values.
module overscope_patterns #(
    parameter COUNT = 1,
    parameter WIDTH = 32
) (
    input  wire             clk,
    // The chain of settings.
    input  wire             shift,
    input  wire [      7:0] chain_in,
    output wire [      7:0] chain_out,
    input  wire [WIDTH-1:0] word,
    output wire [COUNT-1:0] hits
);
  wire [COUNT*2*WIDTH-1:0] patterns;
  overscope_settings #(
      .BITS(COUNT * 2 * WIDTH)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain_out),
      .value(patterns)
  );

  genvar number;
  generate
    for (number = 0; number < COUNT; number = number + 1) begin : pattern
      wire [WIDTH-1:0] mask, wanted;
      assign {wanted, mask} = patterns[number*2*WIDTH+:2*WIDTH];
      assign hits[number] = ((word ^ wanted) & mask) == 0;
    end
  endgenerate
endmodule
