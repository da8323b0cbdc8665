// Cuts several fields out of one word. Each may start at any bit, wraps round, and is masked.
module overscope_fields #(
    parameter COUNT = 1,
    // A power of two, and no less than FIELD_BITS.
    parameter WIDTH = 32,
    parameter FIELD_BITS = 32
) (
    input  wire                        clk,
    // The chain of settings.
    input  wire                        shift,
    input  wire [                 7:0] chain_in,
    output wire [                 7:0] chain_out,
    input  wire [           WIDTH-1:0] word,
    output wire [COUNT*FIELD_BITS-1:0] fields
);
  localparam START_BITS = $clog2(WIDTH), EACH = START_BITS + FIELD_BITS;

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

  wire [WIDTH+FIELD_BITS-1:0] ring = {word[FIELD_BITS-1:0], word};

  genvar number;
  generate
    for (number = 0; number < COUNT; number = number + 1) begin : field
      wire [START_BITS-1:0] start;
      wire [FIELD_BITS-1:0] mask;
      assign {mask, start} = choices[number*EACH+:EACH];
      assign fields[number*FIELD_BITS+:FIELD_BITS] = ring[{1'b0, start}+:FIELD_BITS] & mask;
    end
  endgenerate
endmodule
