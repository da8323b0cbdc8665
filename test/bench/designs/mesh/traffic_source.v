// Offers packets to random tiles, in about RATE of every 256 cycles.
module traffic_source #(
    parameter COLUMNS = 4,
    parameter ROWS    = 4,
    parameter RATE    = 32
) (
    input  wire        clk,
    input  wire        reset,
    input  wire [ 9:0] seed,
    output reg         valid,
    input  wire        ready,
    output reg  [31:0] flit
);
  localparam [21:0] SEED_PADDING = 22'h2545f5;

  reg  [31:0] random;
  wire [31:0] first = random ^ (random << 13);
  wire [31:0] second = first ^ (first >> 17);

  // A random fraction of each dimension.
  wire [12:0] column = random[15:8] * COLUMNS[5:0];
  wire [12:0] row = random[23:16] * ROWS[5:0];

  always @(posedge clk) begin
    if (reset) begin
      random <= {SEED_PADDING, seed};
      valid  <= 0;
    end else begin
      random <= second ^ (second << 5);
      if (!valid || ready) begin
        valid <= random[7:0] < RATE;
        flit  <= {random[31:10], row[12:8], column[12:8]};
      end
    end
  end
endmodule
