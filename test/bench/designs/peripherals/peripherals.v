// A microcontroller's peripherals, which mostly wait. Every serial line is looped back.
module peripherals #(
    parameter TIMERS       = 32,
    parameter SERIAL_PORTS = 16,
    parameter SPI_MASTERS  = 16
) (
    input  wire        clk,
    input  wire        reset_n,
    output wire [31:0] signature,
    output wire [31:0] interrupts_served
);
  localparam DEVICES = TIMERS + SERIAL_PORTS + SPI_MASTERS;
  localparam DEVICE_BITS = $clog2(DEVICES);

  wire write, read;
  wire [DEVICE_BITS-1:0] device;
  wire [31:0] write_data;
  wire [31:0] read_data[0:DEVICES-1];
  wire [DEVICES-1:0] interrupts;

  host #(
      .DEVICES(DEVICES)
  ) host (
      .clk              (clk),
      .reset_n          (reset_n),
      .interrupts       (interrupts),
      .write            (write),
      .read             (read),
      .device           (device),
      .write_data       (write_data),
      .read_data        (read_data[device]),
      .signature        (signature),
      .interrupts_served(interrupts_served)
  );

  // The timers share a tick, once in 64 cycles.
  reg [5:0] prescaler;
  wire tick = &prescaler;

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) prescaler <= 0;
    else prescaler <= prescaler + 1;
  end

  genvar index;
  generate
    for (index = 0; index < DEVICES; index = index + 1) begin : devices
      wire selected = device == index;

      if (index < TIMERS) begin : timing
        timer timer (
            .clk       (clk),
            .reset_n   (reset_n),
            .tick      (tick),
            .write     (write && selected),
            .read      (read && selected),
            .write_data(write_data),
            .read_data (read_data[index]),
            .interrupt (interrupts[index])
        );
      end else if (index < TIMERS + SERIAL_PORTS) begin : serial
        wire line;
        serial_port port (
            .clk       (clk),
            .reset_n   (reset_n),
            .write     (write && selected),
            .read      (read && selected),
            .write_data(write_data),
            .read_data (read_data[index]),
            .interrupt (interrupts[index]),
            .transmit  (line),
            .receive   (line)
        );
      end else begin : spi
        wire line;
        spi_master master (
            .clk         (clk),
            .reset_n     (reset_n),
            .write       (write && selected),
            .read        (read && selected),
            .write_data  (write_data),
            .read_data   (read_data[index]),
            .interrupt   (interrupts[index]),
            .serial_clock(),
            .data_out    (line),
            .data_in     (!line)
        );
      end
    end
  endgenerate
endmodule
