// An inverse butterfly network. It can move any of its inputs, in their order, to neighbouring outputs that start
// anywhere and may wrap round. Stage s swaps pairs that are 2^s apart.
module overscope_butterfly #(
    // A power of two.
    parameter WIDTH = 32
) (
    input  wire             clk,
    // The chain of settings.
    input  wire             shift,
    input  wire [      7:0] chain_in,
    output wire [      7:0] chain_out,
    input  wire [WIDTH-1:0] spread,
    output wire [WIDTH-1:0] gathered
);
  localparam STAGES = $clog2(WIDTH), PAIRS = WIDTH / 2;

  function [WIDTH-1:0] lower_of_each_pair(input integer distance);
    integer place;
    for (place = 0; place < WIDTH; place = place + 1) lower_of_each_pair[place] = (place & distance) == 0;
  endfunction

  wire [STAGES*PAIRS-1:0] controls;
  overscope_settings #(
      .BITS(STAGES * PAIRS)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain_out),
      .value(controls)
  );

  genvar number;
  generate
    for (number = 0; number < STAGES; number = number + 1) begin : stage
      localparam DISTANCE = 1 << number;
      localparam [WIDTH-1:0] LOWER = lower_of_each_pair(DISTANCE);

      // The pairs of the upper half have their controls in the gaps between those of the lower half.
      wire [PAIRS-1:0] control = controls[number*PAIRS+:PAIRS];
      wire [WIDTH-1:0] lower_swaps = {control >> DISTANCE, control} & LOWER;
      wire [WIDTH-1:0] swaps = lower_swaps | (lower_swaps << DISTANCE);
      wire [WIDTH-1:0] given;
      wire [WIDTH-1:0] partners = ((given >> DISTANCE) & LOWER) | ((given & LOWER) << DISTANCE);
      wire [WIDTH-1:0] result = (partners & swaps) | (given & ~swaps);

      if (number == 0) begin : first
        assign given = spread;
      end else begin : later
        assign given = stage[number-1].result;
      end
    end
  endgenerate

  assign gathered = stage[STAGES-1].result;
endmodule
