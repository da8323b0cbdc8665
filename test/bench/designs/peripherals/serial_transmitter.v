// Sends a start bit, eight data bits and a stop bit.
module serial_transmitter #(
    parameter CLOCKS_PER_BIT = 87
) (
    input  wire       clk,
    input  wire       reset_n,
    input  wire       start,
    input  wire [7:0] data,
    output wire       busy,
    output wire       line
);
  localparam [3:0] FRAME_BITS = 10;

  reg [8:0] frame;
  reg [3:0] bits_left;
  reg [15:0] delay;

  assign busy = bits_left != 0;
  assign line = frame[0];

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      frame <= {9{1'b1}};
      bits_left <= 0;
      delay <= 0;
    end else if (!busy) begin
      if (start) begin
        frame <= {data, 1'b0};
        bits_left <= FRAME_BITS;
        delay <= CLOCKS_PER_BIT - 1;
      end
    end else if (delay == 0) begin
      frame <= {1'b1, frame[8:1]};
      bits_left <= bits_left - 1;
      delay <= CLOCKS_PER_BIT - 1;
    end else begin
      delay <= delay - 1;
    end
  end
endmodule
