// A five-port router with input buffers. A packet is one flit, and travels along its row and then its column.
module router #(
    parameter PORTS     = 5,
    parameter FLIT_BITS = 32
) (
    input  wire                       clk,
    input  wire                       reset,
    input  wire [                4:0] column,
    input  wire [                4:0] row,
    input  wire [          PORTS-1:0] in_valid,
    output wire [          PORTS-1:0] in_ready,
    input  wire [PORTS*FLIT_BITS-1:0] in_flits,
    output wire [          PORTS-1:0] out_valid,
    input  wire [          PORTS-1:0] out_ready,
    output wire [PORTS*FLIT_BITS-1:0] out_flits
);
  localparam [2:0] EAST = 0, WEST = 1, SOUTH = 2, NORTH = 3, LOCAL = 4;

  wire [PORTS-1:0] waiting;
  wire [FLIT_BITS-1:0] heads[0:PORTS-1];
  wire [2:0] routes[0:PORTS-1];
  wire [PORTS-1:0] grants[0:PORTS-1];

  genvar source, target;
  generate
    for (source = 0; source < PORTS; source = source + 1) begin : inputs
      wire [4:0] to_column = heads[source][4:0];
      wire [4:0] to_row = heads[source][9:5];
      wire [PORTS-1:0] granted;

      for (target = 0; target < PORTS; target = target + 1) begin : targets
        assign granted[target] = grants[target][source];
      end

      flit_buffer #(
          .WIDTH(FLIT_BITS)
      ) buffer (
          .clk      (clk),
          .reset    (reset),
          .in_valid (in_valid[source]),
          .in_ready (in_ready[source]),
          .in_flit  (in_flits[source*FLIT_BITS+:FLIT_BITS]),
          .out_valid(waiting[source]),
          .out_ready(|granted),
          .out_flit (heads[source])
      );

      assign routes[source] = to_column > column ? EAST
                            : to_column < column ? WEST
                            : to_row > row ? SOUTH
                            : to_row < row ? NORTH
                            : LOCAL;
    end

    for (target = 0; target < PORTS; target = target + 1) begin : outputs
      reg valid;
      reg [FLIT_BITS-1:0] flit;
      wire free = !valid || out_ready[target];
      wire [PORTS-1:0] requests;

      for (source = 0; source < PORTS; source = source + 1) begin : sources
        assign requests[source] = free && waiting[source] && routes[source] == target;
      end

      round_robin #(
          .CLIENTS(PORTS)
      ) arbiter (
          .clk     (clk),
          .reset   (reset),
          .requests(requests),
          .grants  (grants[target])
      );

      integer winner;

      always @(posedge clk) begin
        if (reset) valid <= 0;
        else if (free) valid <= |requests;

        for (winner = 0; winner < PORTS; winner = winner + 1) begin
          if (grants[target][winner]) flit <= heads[winner];
        end
      end

      assign out_valid[target] = valid;
      assign out_flits[target*FLIT_BITS+:FLIT_BITS] = flit;
    end
  endgenerate
endmodule
