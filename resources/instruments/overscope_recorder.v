// Decides where samples go in a trace RAM, and stamps them with their cycles. Each segment is a ring of `depth` rows.
//
// Every sample is written to the next free row, and the row is kept only if the sample turns out to be wanted. So
// `trigger` and `store` go straight into flip-flops, and all other registers here speak of the cycle before.
module overscope_recorder #(
    parameter ADDRESS_BITS = 8,
    parameter STAMP_BITS = 48,
    parameter ARMED_AT_START = 1
) (
    input  wire                    clk,
    input  wire                    start,
    input  wire                    stop,
    input  wire                    trigger,
    input  wire                    store,
    input  wire [ADDRESS_BITS-1:0] last_slot,
    input  wire [ADDRESS_BITS-1:0] post,
    input  wire [ADDRESS_BITS-1:0] last_base,
    output wire                    armed,
    output reg                     running = ARMED_AT_START != 0,
    output reg                     triggered = 1'b0,
    output reg                     full = 1'b0,
    output reg  [ADDRESS_BITS-1:0] address = 0,
    output wire                    write_enable,
    output wire [ADDRESS_BITS-1:0] write_address,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [  STAMP_BITS-1:0] read_stamp
);
  localparam FLAG_BITS = 2;

  // Nothing is read from a row while it is written, which spares Yosys the logic to order the two.
  (* no_rw_check *) reg [STAMP_BITS-1:0] stamps[0:(1<<ADDRESS_BITS)-1];
  reg [STAMP_BITS-FLAG_BITS-1:0] edges = 0;
  reg fired = 1'b0, kept = 1'b0, wrapped = 1'b0;
  // The ring's first row, the place in the ring, and the samples kept since the trigger.
  reg [ADDRESS_BITS-1:0] base = 0, slot = 0, since = 0;

  wire is_filling = triggered || fired;
  wire wraps = slot == last_slot;
  wire closes = kept && is_filling && since == post;
  wire is_full = full || (closes && base == last_base);
  wire [ADDRESS_BITS-1:0] next_base = base + last_slot + 1'b1;

  assign write_enable = running && !is_full;
  assign write_address = !kept ? address : closes ? next_base : wraps ? base : address + 1'b1;
  assign armed = write_enable && (closes || !is_filling);

  wire restarts = start && !running;

  always @(posedge clk) begin
    edges <= edges + 1'b1;
    fired <= armed && trigger;
    kept <= (armed && trigger) || (write_enable && store);
    if (start || stop) running <= start;

    if (restarts) {full, address, base} <= 0;
    else {full, address, base} <= {is_full, write_address, closes ? next_base : base};

    if (restarts || closes) {triggered, wrapped, slot, since} <= 0;
    else if (kept) begin
      triggered <= is_filling;
      wrapped <= wrapped || wraps;
      slot <= wraps ? {ADDRESS_BITS{1'b0}} : slot + 1'b1;
      if (is_filling) since <= since + 1'b1;
    end

    if (kept) stamps[address] <= {edges, wrapped, fired};
    read_stamp <= stamps[read_address];
  end

`ifndef SYNTHESIS
  // Rows that were never written are sent too, and one unknown bit would spoil a simulated reply's checksum.
  integer row;
  initial for (row = 0; row < 1 << ADDRESS_BITS; row = row + 1) stamps[row] = 0;
`endif
endmodule
