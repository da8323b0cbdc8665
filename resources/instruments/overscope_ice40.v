// The part of an iCE40 overlay that is compiled with the design: the capture controller, and its trace RAMs.
//
// Nothing drives the RAMs' data pins or the inputs below, but the clock and `rx`. Each debug turn routes and sets them.
module overscope_ice40 #(
    parameter BUFFERS = 1
) (
    input  wire        clk,
    input  wire        rx,
    output wire        tx,
    input  wire        trigger,
    input  wire        store,
    output wire        armed,
    input  wire [ 7:0] last_slot,
    input  wire [ 7:0] post,
    input  wire [ 7:0] last_base,
    input  wire [11:0] last_tick,
    input  wire [15:0] identity
);
  localparam RAM_WIDTH = 16;
  localparam ADDRESS_BITS = 8;

  wire write_enable;
  wire [ADDRESS_BITS-1:0] write_address, read_address;
  wire [RAM_WIDTH*BUFFERS-1:0] read_data;

  overscope_capture #(
      .WIDTH(RAM_WIDTH * BUFFERS),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) controller (
      .clk(clk),
      .rx(rx),
      .tx(tx),
      .trigger(trigger),
      .store(store),
      .armed(armed),
      .last_slot(last_slot),
      .post(post),
      .last_base(last_base),
      .last_tick(last_tick),
      .identity(identity),
      .write_enable(write_enable),
      .write_address(write_address),
      .read_address(read_address),
      .read_data(read_data)
  );

  genvar index;
  generate
    for (index = 0; index < BUFFERS; index = index + 1) begin : buffer
      SB_RAM40_4K ram (
          .WCLK (clk),
          .WCLKE(write_enable),
          .WE   (1'b1),
          .WADDR({3'b0, write_address}),
          .RCLK (clk),
          .RCLKE(1'b1),
          .RE   (1'b1),
          .RADDR({3'b0, read_address}),
          .RDATA(read_data[RAM_WIDTH*index+:RAM_WIDTH])
      );
    end
  endgenerate
endmodule
