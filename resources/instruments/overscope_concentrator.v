// Brings any WIDTH of its inputs, or fewer, to its lowest outputs, in their order. A butterfly moves the chosen bits
// of each block of inputs to their places, and each output then takes its bit from one of the blocks.
module overscope_concentrator #(
    // A power of two.
    parameter WIDTH = 32,
    // At least 2.
    parameter BLOCKS = 2
) (
    input  wire                    clk,
    // The chain of settings.
    input  wire                    shift,
    input  wire [             7:0] chain_in,
    output wire [             7:0] chain_out,
    input  wire [BLOCKS*WIDTH-1:0] spread,
    output wire [       WIDTH-1:0] gathered
);
  localparam LEVELS = $clog2(BLOCKS);

  wire [7:0] chain[0:BLOCKS];
  wire [BLOCKS*WIDTH-1:0] placed;
  assign chain[0] = chain_in;

  genvar number;
  generate
    for (number = 0; number < BLOCKS; number = number + 1) begin : block
      overscope_butterfly #(
          .WIDTH(WIDTH)
      ) butterfly (
          .clk(clk),
          .shift(shift),
          .chain_in(chain[number]),
          .chain_out(chain[number+1]),
          .spread(spread[number*WIDTH+:WIDTH]),
          .gathered(placed[number*WIDTH+:WIDTH])
      );
    end
  endgenerate

  // Word n has bit n of each output's block number.
  wire [LEVELS*WIDTH-1:0] choices;
  overscope_settings #(
      .BITS(LEVELS * WIDTH)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain[BLOCKS]),
      .chain_out(chain_out),
      .value(choices)
  );

  reg [BLOCKS*WIDTH-1:0] winners;
  integer level, low;
  always @* begin
    winners = placed;
    for (level = 0; level < LEVELS; level = level + 1)
      for (low = 0; low + (1 << level) < BLOCKS; low = low + (2 << level))
        winners[low*WIDTH+:WIDTH] = (winners[low*WIDTH+:WIDTH] & ~choices[level*WIDTH+:WIDTH]) |
                                    (winners[(low+(1<<level))*WIDTH+:WIDTH] & choices[level*WIDTH+:WIDTH]);
  end

  assign gathered = winners[WIDTH-1:0];
endmodule
