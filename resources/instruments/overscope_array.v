// A programmable logic array. Each output is the sum of some product terms, and may be inverted.
module overscope_array #(
    parameter INPUTS = 8,
    parameter TERMS = 8,
    parameter OUTPUTS = 8
) (
    input  wire               clk,
    // The chain of settings.
    input  wire               shift,
    input  wire [        7:0] chain_in,
    output wire [        7:0] chain_out,
    input  wire [ INPUTS-1:0] inputs,
    output wire [OUTPUTS-1:0] outputs
);
  localparam EACH = TERMS + 1;

  wire [7:0] chain;
  wire [TERMS-1:0] terms;
  overscope_patterns #(
      .COUNT(TERMS),
      .WIDTH(INPUTS)
  ) products (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain),
      .word(inputs),
      .hits(terms)
  );

  wire [OUTPUTS*EACH-1:0] sums;
  overscope_settings #(
      .BITS(OUTPUTS * EACH)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain),
      .chain_out(chain_out),
      .value(sums)
  );

  genvar number;
  generate
    for (number = 0; number < OUTPUTS; number = number + 1) begin : sum
      wire is_inverted;
      wire [TERMS-1:0] members;
      assign {is_inverted, members} = sums[number*EACH+:EACH];
      assign outputs[number] = |(terms & members) ^ is_inverted;
    end
  endgenerate
endmodule
