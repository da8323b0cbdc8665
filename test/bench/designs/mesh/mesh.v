// A network on a chip: a grid of up to 32 by 32 tiles that send one another packets.
module mesh #(
    parameter COLUMNS = 20,
    parameter ROWS    = 15
) (
    input  wire        clk,
    input  wire        reset,
    output wire [31:0] signature
);
  localparam TILES = COLUMNS * ROWS;
  localparam FLIT_BITS = 32;
  localparam SIDES = 4;
  localparam EAST = 0, WEST = 1, SOUTH = 2, NORTH = 3;

  // What each tile drives, on all of its sides.
  wire [SIDES-1:0] valid[0:TILES-1];
  wire [SIDES-1:0] ready[0:TILES-1];
  wire [SIDES*FLIT_BITS-1:0] flits[0:TILES-1];

  // Every tile's signature reaches the output along a chain of registers.
  wire [31:0] signatures[0:TILES];
  assign signatures[0] = 0;
  assign signature = signatures[TILES];

  genvar index, side;
  generate
    for (index = 0; index < TILES; index = index + 1) begin : tiles
      localparam integer COLUMN = index % COLUMNS;
      localparam integer ROW = index / COLUMNS;

      wire [SIDES-1:0] in_valid, out_ready;
      wire [SIDES*FLIT_BITS-1:0] in_flits;

      for (side = 0; side < SIDES; side = side + 1) begin : sides
        localparam integer NEXT_COLUMN = side == EAST ? COLUMN + 1 : side == WEST ? COLUMN - 1 : COLUMN;
        localparam integer NEXT_ROW = side == SOUTH ? ROW + 1 : side == NORTH ? ROW - 1 : ROW;
        localparam NEIGHBOUR = NEXT_ROW * COLUMNS + NEXT_COLUMN;
        localparam FACING = side ^ 1;

        if (NEXT_COLUMN >= 0 && NEXT_COLUMN < COLUMNS && NEXT_ROW >= 0 && NEXT_ROW < ROWS) begin : link
          assign in_valid[side] = valid[NEIGHBOUR][FACING];
          assign out_ready[side] = ready[NEIGHBOUR][FACING];
          assign in_flits[side*FLIT_BITS+:FLIT_BITS] = flits[NEIGHBOUR][FACING*FLIT_BITS+:FLIT_BITS];
        end else begin : border
          assign in_valid[side] = 0;
          assign out_ready[side] = 1;
          assign in_flits[side*FLIT_BITS+:FLIT_BITS] = 0;
        end
      end

      tile #(
          .COLUMNS(COLUMNS),
          .ROWS   (ROWS)
      ) tile (
          .clk          (clk),
          .reset        (reset),
          .column       (COLUMN[4:0]),
          .row          (ROW[4:0]),
          .in_valid     (in_valid),
          .in_ready     (ready[index]),
          .in_flits     (in_flits),
          .out_valid    (valid[index]),
          .out_ready    (out_ready),
          .out_flits    (flits[index]),
          .signature_in (signatures[index]),
          .signature_out(signatures[index+1])
      );
    end
  endgenerate
endmodule
