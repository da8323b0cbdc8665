// One link of the chain that the host's settings are shifted down, a byte at a time and low byte first.
module overscope_settings #(
    parameter BITS = 8
) (
    input  wire            clk,
    input  wire            shift,
    input  wire [     7:0] chain_in,
    output wire [     7:0] chain_out,
    output wire [BITS-1:0] value
);
  localparam HELD_BITS = (BITS + 7) / 8 * 8;

  reg [HELD_BITS-1:0] held = 0;
  wire [HELD_BITS-1:0] shifted;

  assign {shifted, chain_out} = {chain_in, held};
  assign value = held[BITS-1:0];

  always @(posedge clk) if (shift) held <= shifted;
endmodule
