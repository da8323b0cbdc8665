// A controller with its RAM, watching seeded noise. Everything that a test varies is an input.
module bench (
    input  wire        clk,
    input  wire        rx,
    output wire        tx,
    input  wire [31:0] seed,
    input  wire [ 7:0] fire_rate,
    input  wire [ 8:0] keep_rate,
    input  wire [ 5:0] last_slot,
    input  wire [ 5:0] post,
    input  wire [ 5:0] last_base,
    input  wire [11:0] last_tick,
    input  wire [15:0] identity
);
  parameter STAMP_BITS = 48;

  reg  [31:0] count = 0;
  wire [31:0] mixed = (count + seed) * 32'h9e3779b1;
  wire [31:0] noise = (mixed ^ (mixed >> 15)) * 32'h85ebca6b;
  wire        fire = noise[31:24] < fire_rate;
  wire        keep = noise[23:16] < keep_rate;

  wire armed, write_enable, setting_valid;
  wire [5:0] write_address, read_address;
  wire [7:0] setting_byte;
  reg [31:0] samples[0:63];
  reg [31:0] read_data = 0;
  reg [31:0] settings_hash = 0;

  integer row;
  initial for (row = 0; row < 64; row = row + 1) samples[row] = 0;

  always @(posedge clk) begin
    count <= count + 1;
    if (write_enable) samples[write_address] <= {noise[31:1], armed};
    read_data <= samples[read_address];
    if (setting_valid) settings_hash <= settings_hash * 31 + setting_byte;
  end

  overscope_capture #(
      .WIDTH(32),
      .ADDRESS_BITS(6),
      .STAMP_BITS(STAMP_BITS),
      .WRITABLE(1)
  ) controller (
      .clk(clk),
      .rx(rx),
      .tx(tx),
      .trigger(fire),
      .store(keep),
      .armed(armed),
      .running(),
      .last_slot(last_slot),
      .post(post),
      .last_base(last_base),
      .last_tick(last_tick),
      .identity(identity),
      .write_enable(write_enable),
      .write_address(write_address),
      .read_address(read_address),
      .read_data(read_data),
      .setting_valid(setting_valid),
      .setting_byte(setting_byte)
  );
endmodule
