// A half-duplex UART of 8 data bits, no parity and one stop bit. It hands bits over one at a time, so it holds no byte.
module overscope_uart #(
    parameter TICK_BITS = 12
) (
    input  wire                 clk,
    input  wire                 rx,
    output reg                  tx = 1'b1,
    // Clocks in a bit, less one. At least 3.
    input  wire [TICK_BITS-1:0] last_tick,
    // While `send` is high, bytes are sent and `rx` is ignored. `send_bit` is the bit numbered `index`.
    input  wire                 send,
    input  wire                 send_bit,
    // High for a cycle in the middle of each data bit, in either direction.
    output wire                 strobe,
    output wire [          2:0] index,
    output wire                 value
);
  // The data bits are numbered 8 to 15, so that the top bit tells them from these two.
  localparam [3:0] START = 4'd7, STOP = 4'd0;

  reg rx_early = 1'b1, rx_settled = 1'b1;
  reg busy = 1'b0, sending = 1'b0, begins = 1'b0;
  reg [3:0] position = START;
  reg [TICK_BITS-1:0] tick = 0;

  wire middle = tick == last_tick >> 1;
  wire ends = tick == last_tick;
  wire is_data = position[3];
  wire is_glitch = !sending && position == START && middle && rx_settled;
  wire is_done = position == STOP && (sending ? ends : middle);

  assign strobe = is_data && middle;
  assign index = position[2:0];
  assign value = sending ? tx : rx_settled;

  always @(posedge clk) begin
    {rx_settled, rx_early} <= {rx_early, rx};
    begins <= ends || !busy;
    tick <= ends || !busy ? {TICK_BITS{1'b0}} : tick + 1'b1;
    if (!busy) begin
      busy <= send || !rx_settled;
      sending <= send;
      position <= START;
    end else begin
      busy <= !is_glitch && !is_done;
      if (ends) position <= position + 1'b1;
      if (sending && begins) tx <= is_data ? send_bit : position == STOP;
    end
  end
endmodule
