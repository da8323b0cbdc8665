// A serial transmitter: a start bit, eight data bits (lowest first) and a stop bit.
// A byte sent while `busy` is ignored.
module uart #(
    parameter CLOCKS_PER_BIT = 16
) (
    input  wire       clk,
    input  wire       reset,
    input  wire       send,
    input  wire [7:0] data,
    output wire       busy,
    output wire       tx
);
  localparam START_BIT = 1'b0;
  localparam STOP_BIT = 1'b1;
  localparam FRAME_BITS = 10;
  localparam [FRAME_BITS-1:0] LINE_IDLE = {FRAME_BITS{STOP_BIT}};
  localparam TIMER_BITS = $clog2(CLOCKS_PER_BIT + 1);
  localparam [TIMER_BITS-1:0] BIT_TIME = CLOCKS_PER_BIT[TIMER_BITS-1:0];

  reg [FRAME_BITS-1:0] frame = LINE_IDLE;
  reg [           3:0] bits_left = 0;
  reg [TIMER_BITS-1:0] clocks_left = 0;

  assign busy = bits_left != 0;
  assign tx   = frame[0];

  always @(posedge clk) begin
    if (reset) begin
      frame       <= LINE_IDLE;
      bits_left   <= 0;
      clocks_left <= 0;
    end else if (!busy) begin
      if (send) begin
        frame       <= {STOP_BIT, data, START_BIT};
        bits_left   <= FRAME_BITS;
        clocks_left <= BIT_TIME;
      end
    end else if (clocks_left == 1) begin
      frame       <= {STOP_BIT, frame[FRAME_BITS-1:1]};
      bits_left   <= bits_left - 1;
      clocks_left <= BIT_TIME;
    end else begin
      clocks_left <= clocks_left - 1;
    end
  end
endmodule
