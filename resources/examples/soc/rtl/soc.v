// A small computer: an RV32I processor and a DMA controller share one bus to RAM, a UART and some LEDs.
module soc #(
    parameter FIX_QUEUE_BUG  = 0,
    parameter FIRMWARE       = "firmware.hex",
    parameter CLOCKS_PER_BIT = 16
) (
    input  wire        clk,
    input  wire        reset,
    output wire        uart_tx,
    output reg  [ 7:0] leds = 0,
    output wire        halted,
    output wire [31:0] checksum
);
  // The top four bits of an address choose a device.
  localparam [3:0] DEVICE_RAM = 4'h0;
  localparam [3:0] DEVICE_UART = 4'h1;
  localparam [3:0] DEVICE_DMA = 4'h2;
  localparam [3:0] DEVICE_LEDS = 4'h3;

  localparam RAM_INDEX_BITS = 10;  // 1,024 words
  localparam DMA_INDEX_BITS = 3;

  // A master holds its request until `ready`, and takes `bus_read_data` in that cycle.
  wire cpu_request, cpu_ready;
  wire [31:0] cpu_address, cpu_write_data;
  wire [3:0] cpu_byte_enable;

  wire dma_request, dma_ready;
  wire [31:0] dma_address, dma_write_data;
  wire [3:0] dma_byte_enable;

  // A device sees an access for one cycle and answers in the next. An access with no byte enabled is a read.
  wire bus_access;
  wire [31:0] bus_address, bus_write_data;
  wire [3:0] bus_byte_enable;
  reg [31:0] bus_read_data;

  wire [3:0] device = bus_address[31:28];
  wire [RAM_INDEX_BITS-1:0] word_index = bus_address[RAM_INDEX_BITS+1:2];
  wire bus_write = bus_access && bus_byte_enable != 0;

  wire [31:0] ram_read_data, dma_read_data;
  wire uart_busy;

  cpu cpu (
      .clk        (clk),
      .reset      (reset),
      .request    (cpu_request),
      .address    (cpu_address),
      .write_data (cpu_write_data),
      .byte_enable(cpu_byte_enable),
      .ready      (cpu_ready),
      .read_data  (bus_read_data),
      .halted     (halted)
  );

  dma #(
      .FIX_QUEUE_BUG(FIX_QUEUE_BUG)
  ) dma (
      .clk                (clk),
      .reset              (reset),
      .register_write     (bus_write && device == DEVICE_DMA),
      .register_index     (word_index[DMA_INDEX_BITS-1:0]),
      .register_write_data(bus_write_data),
      .register_read_data (dma_read_data),
      .request            (dma_request),
      .address            (dma_address),
      .write_data         (dma_write_data),
      .byte_enable        (dma_byte_enable),
      .ready              (dma_ready),
      .read_data          (bus_read_data)
  );

  arbiter arbiter (
      .clk            (clk),
      .reset          (reset),
      .cpu_request    (cpu_request),
      .cpu_address    (cpu_address),
      .cpu_write_data (cpu_write_data),
      .cpu_byte_enable(cpu_byte_enable),
      .cpu_ready      (cpu_ready),
      .dma_request    (dma_request),
      .dma_address    (dma_address),
      .dma_write_data (dma_write_data),
      .dma_byte_enable(dma_byte_enable),
      .dma_ready      (dma_ready),
      .access         (bus_access),
      .address        (bus_address),
      .write_data     (bus_write_data),
      .byte_enable    (bus_byte_enable)
  );

  ram #(
      .INDEX_BITS(RAM_INDEX_BITS),
      .CONTENTS  (FIRMWARE)
  ) ram (
      .clk        (clk),
      .access     (bus_access && device == DEVICE_RAM),
      .index      (word_index),
      .write_data (bus_write_data),
      .byte_enable(bus_byte_enable),
      .read_data  (ram_read_data)
  );

  uart #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
  ) uart (
      .clk  (clk),
      .reset(reset),
      .send (bus_write && device == DEVICE_UART),
      .data (bus_write_data[7:0]),
      .busy (uart_busy),
      .tx   (uart_tx)
  );

  bus_monitor monitor (
      .clk       (clk),
      .reset     (reset),
      .access    (bus_access),
      .write     (bus_write),
      .address   (bus_address),
      .write_data(bus_write_data),
      .read_data (bus_read_data),
      .checksum  (checksum)
  );

  always @(posedge clk) begin
    if (reset) leds <= 0;
    else if (bus_write && device == DEVICE_LEDS) leds <= bus_write_data[7:0];
  end

  reg [3:0] answering_device = DEVICE_RAM;

  always @(posedge clk) begin
    if (reset) answering_device <= DEVICE_RAM;
    else if (bus_access) answering_device <= device;
  end

  always @* begin
    case (answering_device)
      DEVICE_RAM:  bus_read_data = ram_read_data;
      DEVICE_UART: bus_read_data = {31'b0, uart_busy};
      DEVICE_DMA:  bus_read_data = dma_read_data;
      DEVICE_LEDS: bus_read_data = {24'b0, leds};
      default:     bus_read_data = 0;
    endcase
  end
endmodule
