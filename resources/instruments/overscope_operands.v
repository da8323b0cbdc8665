// Makes several operands. Each is one of the sources, or 0, plus a constant, and masked.
module overscope_operands #(
    parameter COUNT = 2,
    parameter SOURCES = 2,
    parameter VALUE_BITS = 32
) (
    input  wire                          clk,
    // The chain of settings.
    input  wire                          shift,
    input  wire [                   7:0] chain_in,
    output wire [                   7:0] chain_out,
    input  wire [SOURCES*VALUE_BITS-1:0] sources,
    output wire [  COUNT*VALUE_BITS-1:0] operands
);
  localparam SOURCE_BITS = $clog2(SOURCES), EACH = 1 + SOURCE_BITS + 2 * VALUE_BITS;

  wire [COUNT*EACH-1:0] choices;
  overscope_settings #(
      .BITS(COUNT * EACH)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain_out),
      .value(choices)
  );

  wire [VALUE_BITS-1:0] words[0:SOURCES-1];

  genvar number;
  generate
    for (number = 0; number < SOURCES; number = number + 1) begin : word
      assign words[number] = sources[number*VALUE_BITS+:VALUE_BITS];
    end

    for (number = 0; number < COUNT; number = number + 1) begin : operand
      wire has_source;
      wire [SOURCE_BITS-1:0] source;
      wire [VALUE_BITS-1:0] offset, mask;
      assign {mask, offset, source, has_source} = choices[number*EACH+:EACH];
      assign operands[number*VALUE_BITS+:VALUE_BITS] = ((words[source] & {VALUE_BITS{has_source}}) + offset) & mask;
    end
  endgenerate
endmodule
