// Overscope's capture controller: it fills a trace RAM around a trigger, and lets a host read it over a UART.
//
// The RAM is outside. It takes each sample straight from the design, in that sample's own cycle.
module overscope_capture #(
    // Of a sample. A multiple of 16.
    parameter WIDTH = 16,
    // 5 to 15.
    parameter ADDRESS_BITS = 8,
    // A multiple of 16. All but two of them count cycles.
    parameter STAMP_BITS = 48,
    parameter TICK_BITS = 12,
    parameter ARMED_AT_START = 1,
    // Whether the host may send bytes of settings.
    parameter WRITABLE = 0
) (
    input  wire                    clk,
    input  wire                    rx,
    output wire                    tx,
    // Of this cycle's sample. A trigger's sample is stored whatever `store` says.
    input  wire                    trigger,
    input  wire                    store,
    // Waiting for a trigger; and started by the host or by power-up, and not stopped since.
    output wire                    armed,
    output wire                    running,
    // depth - 1; depth - pre - 1; depth * (segments - 1); clocks in a bit - 1; and what the host knows this by.
    input  wire [ADDRESS_BITS-1:0] last_slot,
    input  wire [ADDRESS_BITS-1:0] post,
    input  wire [ADDRESS_BITS-1:0] last_base,
    input  wire [   TICK_BITS-1:0] last_tick,
    input  wire [            15:0] identity,
    // The RAM's. `read_data` comes a cycle after its address.
    output wire                    write_enable,
    output wire [ADDRESS_BITS-1:0] write_address,
    output wire [ADDRESS_BITS-1:0] read_address,
    input  wire [       WIDTH-1:0] read_data,
    // High for a cycle with each byte of settings. They come in order, and once each.
    output wire                    setting_valid,
    output wire [             7:0] setting_byte
);
  wire start, stop, triggered, full;
  wire [ADDRESS_BITS-1:0] next_address;
  wire [STAMP_BITS-1:0] read_stamp;

  overscope_recorder #(
      .ADDRESS_BITS(ADDRESS_BITS),
      .STAMP_BITS(STAMP_BITS),
      .ARMED_AT_START(ARMED_AT_START)
  ) recorder (
      .clk(clk),
      .start(start),
      .stop(stop),
      .trigger(trigger),
      .store(store),
      .last_slot(last_slot),
      .post(post),
      .last_base(last_base),
      .armed(armed),
      .running(running),
      .triggered(triggered),
      .full(full),
      .address(next_address),
      .write_enable(write_enable),
      .write_address(write_address),
      .read_address(read_address),
      .read_stamp(read_stamp)
  );

  overscope_link #(
      .ROW_BITS(WIDTH + STAMP_BITS),
      .ADDRESS_BITS(ADDRESS_BITS),
      .TICK_BITS(TICK_BITS),
      .WRITABLE(WRITABLE)
  ) link (
      .clk(clk),
      .rx(rx),
      .tx(tx),
      .last_tick(last_tick),
      .identity(identity),
      .next_address(next_address),
      .running(running),
      .triggered(triggered),
      .full(full),
      .start(start),
      .stop(stop),
      .setting_valid(setting_valid),
      .setting_byte(setting_byte),
      .read_address(read_address),
      .row({read_data, read_stamp})
  );
endmodule
