// A logic analyser for any FPGA. Which probes it traces, and what it triggers on, are sent to it over its UART.
module overscope_instrument #(
    parameter PROBES = 32,
    // How many probes it carries at once. A power of two, and at least 32.
    parameter WIDTH = 32,
    parameter ADDRESS_BITS = 10,
    // 4 to 4,096.
    parameter CLOCKS_PER_BIT = 868,
    parameter [15:0] IDENTITY = 16'd0,
    parameter TAPS = 6,
    parameter PATTERNS = 3,
    parameter FIELDS = 2,
    parameter COMPARATORS = 2,
    parameter REGISTERS = 2,
    parameter FLAGS = 6,
    parameter TERMS = 24
) (
    input  wire              clk,
    input  wire              rx,
    output wire              tx,
    input  wire [PROBES-1:0] probes
);
  localparam BLOCKS = (PROBES + WIDTH - 1) / WIDTH;
  // The registers from a probe to the RAM.
  localparam LATENCY = 3;
  localparam TICK_BITS = 12;
  localparam [31:0] LAST_TICK = CLOCKS_PER_BIT - 1;

  wire shift, armed, running, trigger, store, write_enable;
  wire [7:0] to_window, to_network, to_trigger, unused_chain;
  wire [ADDRESS_BITS-1:0] last_slot, post, last_base, write_address, read_address;
  wire [WIDTH-1:0] gathered;

  // Nothing is read from a row while it is written, which spares Yosys the logic to order the two.
  (* no_rw_check *) reg [WIDTH-1:0] samples[0:(1<<ADDRESS_BITS)-1];
  reg [BLOCKS*WIDTH-1:0] probed = 0;
  reg [WIDTH-1:0] early_sample = 0, sample = 0, read_data;
  // Which of those registers hold a sample from after the start.
  reg [LATENCY-1:0] live = 0;

  overscope_settings #(
      .BITS(3 * ADDRESS_BITS)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(to_window),
      .chain_out(to_network),
      .value({last_base, post, last_slot})
  );

  generate
    if (BLOCKS == 1) begin : direct
      assign gathered = probed;
      assign to_trigger = to_network;
    end else begin : network
      overscope_concentrator #(
          .WIDTH(WIDTH),
          .BLOCKS(BLOCKS)
      ) concentrator (
          .clk(clk),
          .shift(shift),
          .chain_in(to_network),
          .chain_out(to_trigger),
          .spread(probed),
          .gathered(gathered)
      );
    end
  endgenerate

  overscope_trigger #(
      .WIDTH(WIDTH),
      .TAPS(TAPS),
      .PATTERNS(PATTERNS),
      .FIELDS(FIELDS),
      .COMPARATORS(COMPARATORS),
      .REGISTERS(REGISTERS),
      .FLAGS(FLAGS),
      .TERMS(TERMS)
  ) engine (
      .clk(clk),
      .shift(shift),
      .chain_in(to_trigger),
      .chain_out(unused_chain),
      .early_sample(early_sample),
      .live(live[LATENCY-1]),
      .armed(armed),
      .trigger(trigger),
      .store(store)
  );

  overscope_capture #(
      .WIDTH(WIDTH),
      .ADDRESS_BITS(ADDRESS_BITS),
      .TICK_BITS(TICK_BITS),
      .ARMED_AT_START(0),
      .WRITABLE(1)
  ) controller (
      .clk(clk),
      .rx(rx),
      .tx(tx),
      .trigger(trigger),
      .store(store),
      .armed(armed),
      .running(running),
      .last_slot(last_slot),
      .post(post),
      .last_base(last_base),
      .last_tick(LAST_TICK[TICK_BITS-1:0]),
      .identity(IDENTITY),
      .write_enable(write_enable),
      .write_address(write_address),
      .read_address(read_address),
      .read_data(read_data),
      .setting_valid(shift),
      .setting_byte(to_window)
  );

  always @(posedge clk) begin
    probed[PROBES-1:0] <= probes;
    early_sample <= gathered;
    sample <= early_sample;
    live <= {live[LATENCY-2:0], running};
    if (write_enable) samples[write_address] <= sample;
    read_data <= samples[read_address];
  end

`ifndef SYNTHESIS
  // As in overscope_recorder.
  integer row;
  initial for (row = 0; row < 1 << ADDRESS_BITS; row = row + 1) samples[row] = 0;
`endif
endmodule
