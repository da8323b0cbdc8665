// Exchanges one word over SPI in mode 0, and interrupts when it is done.
module spi_master #(
    parameter CLOCKS_PER_PHASE = 4
) (
    input  wire        clk,
    input  wire        reset_n,
    input  wire        write,
    input  wire        read,
    input  wire [31:0] write_data,
    output reg  [31:0] read_data,
    output reg         interrupt,
    output reg         serial_clock,
    output wire        data_out,
    input  wire        data_in
);
  localparam [5:0] WORD_BITS = 32;

  reg [31:0] outgoing;
  reg [5:0] bits_left;
  reg [7:0] delay;

  assign data_out = outgoing[31];

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      outgoing <= 0;
      read_data <= 0;
      bits_left <= 0;
      delay <= 0;
      serial_clock <= 0;
      interrupt <= 0;
    end else begin
      if (read) interrupt <= 0;
      if (bits_left == 0) begin
        if (write) begin
          outgoing  <= write_data;
          bits_left <= WORD_BITS;
        end
      end else if (delay != 0) begin
        delay <= delay - 1;
      end else begin
        delay <= CLOCKS_PER_PHASE - 1;
        serial_clock <= !serial_clock;
        if (!serial_clock) begin
          read_data <= {read_data[30:0], data_in};
        end else begin
          outgoing  <= outgoing << 1;
          bits_left <= bits_left - 1;
          if (bits_left == 1) interrupt <= 1;
        end
      end
    end
  end
endmodule
