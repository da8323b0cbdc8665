// Passes on a button's level once that has held still for a while.
module debouncer #(
    parameter QUIET_CYCLES = 4
) (
    input  wire clk,
    input  wire button,
    output reg  pressed = 0
);
  localparam QUIET_BITS = $clog2(QUIET_CYCLES + 1);

  // Two flip-flops in a row, since the button knows nothing of the clock.
  reg [1:0] synchronised = 0;
  reg [QUIET_BITS-1:0] quiet = 0;
  wire level = synchronised[1];

  always @(posedge clk) begin
    synchronised <= {synchronised[0], button};
    if (level == pressed) quiet <= 0;
    else if (quiet != QUIET_CYCLES[QUIET_BITS-1:0]) quiet <= quiet + 1;
    else pressed <= level;
  end
endmodule
