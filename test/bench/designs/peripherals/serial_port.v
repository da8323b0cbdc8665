// A UART with a queue in each direction. It interrupts while a received byte waits.
module serial_port #(
    parameter CLOCKS_PER_BIT = 87
) (
    input  wire        clk,
    input  wire        reset_n,
    input  wire        write,
    input  wire        read,
    input  wire [31:0] write_data,
    output wire [31:0] read_data,
    output wire        interrupt,
    output wire        transmit,
    input  wire        receive
);
  wire [7:0] outgoing, incoming, oldest;
  wire nothing_to_send, nothing_received, sending, arrived;

  byte_queue transmit_queue (
      .clk      (clk),
      .reset_n  (reset_n),
      .push     (write),
      .push_data(write_data[7:0]),
      .pop      (!sending),
      .head     (outgoing),
      .empty    (nothing_to_send)
  );

  serial_transmitter #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
  ) transmitter (
      .clk    (clk),
      .reset_n(reset_n),
      .start  (!nothing_to_send),
      .data   (outgoing),
      .busy   (sending),
      .line   (transmit)
  );

  serial_receiver #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
  ) receiver (
      .clk    (clk),
      .reset_n(reset_n),
      .line   (receive),
      .valid  (arrived),
      .data   (incoming)
  );

  byte_queue receive_queue (
      .clk      (clk),
      .reset_n  (reset_n),
      .push     (arrived),
      .push_data(incoming),
      .pop      (read),
      .head     (oldest),
      .empty    (nothing_received)
  );

  assign interrupt = !nothing_received;
  assign read_data = {22'd0, sending, nothing_to_send, oldest};
endmodule
