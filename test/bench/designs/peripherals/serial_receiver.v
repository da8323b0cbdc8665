// Receives a frame, sampling each bit in its middle.
module serial_receiver #(
    parameter CLOCKS_PER_BIT = 87
) (
    input  wire       clk,
    input  wire       reset_n,
    input  wire       line,
    output reg        valid,
    output reg  [7:0] data
);
  localparam [1:0] IDLE = 0, START = 1, DATA = 2, STOP = 3;

  reg [1:0] state;
  reg [1:0] synchroniser;
  reg [2:0] bit_index;
  reg [15:0] delay;
  wire level = synchroniser[1];

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      state <= IDLE;
      synchroniser <= 2'b11;
      bit_index <= 0;
      delay <= 0;
      valid <= 0;
      data <= 0;
    end else begin
      synchroniser <= {synchroniser[0], line};
      valid <= 0;
      if (delay != 0) begin
        delay <= delay - 1;
      end else begin
        case (state)
          IDLE:
          if (!level) begin
            state <= START;
            delay <= CLOCKS_PER_BIT / 2;
          end
          START: begin
            state <= level ? IDLE : DATA;
            delay <= CLOCKS_PER_BIT - 1;
          end
          DATA: begin
            data <= {level, data[7:1]};
            bit_index <= bit_index + 1;
            delay <= CLOCKS_PER_BIT - 1;
            if (&bit_index) state <= STOP;
          end
          STOP: begin
            state <= IDLE;
            valid <= level;
          end
        endcase
      end
    end
  end
endmodule
