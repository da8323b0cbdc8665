// A router with a source of packets, and a sink that folds what arrives into a signature.
module tile #(
    parameter COLUMNS = 4,
    parameter ROWS    = 4
) (
    input  wire         clk,
    input  wire         reset,
    input  wire [  4:0] column,
    input  wire [  4:0] row,
    input  wire [  3:0] in_valid,
    output wire [  3:0] in_ready,
    input  wire [127:0] in_flits,
    output wire [  3:0] out_valid,
    input  wire [  3:0] out_ready,
    output wire [127:0] out_flits,
    input  wire [ 31:0] signature_in,
    output reg  [ 31:0] signature_out
);
  wire offered, accepted, delivered;
  wire [31:0] offered_flit, delivered_flit;

  traffic_source #(
      .COLUMNS(COLUMNS),
      .ROWS   (ROWS)
  ) source (
      .clk  (clk),
      .reset(reset),
      .seed ({column, row}),
      .valid(offered),
      .ready(accepted),
      .flit (offered_flit)
  );

  router router (
      .clk      (clk),
      .reset    (reset),
      .column   (column),
      .row      (row),
      .in_valid ({offered, in_valid}),
      .in_ready ({accepted, in_ready}),
      .in_flits ({offered_flit, in_flits}),
      .out_valid({delivered, out_valid}),
      .out_ready({1'b1, out_ready}),
      .out_flits({delivered_flit, out_flits})
  );

  reg [31:0] received;

  always @(posedge clk) begin
    if (reset) begin
      received <= 0;
      signature_out <= 0;
    end else begin
      if (delivered) received <= {received[30:0], received[31]} + delivered_flit;
      signature_out <= signature_in ^ received;
    end
  end
endmodule
