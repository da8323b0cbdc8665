// One arm of the downconverter: mixer, low-pass filter and decimator.
module channel (
    input  wire               clk,
    input  wire               reset,
    input  wire signed [13:0] sample,
    input  wire signed [15:0] carrier,
    output wire               valid,
    output wire signed [17:0] result
);
  localparam DROPPED_BITS = 12;
  localparam signed [29:0] HALF = 1 << (DROPPED_BITS - 1);

  reg signed [29:0] product;
  wire signed [17:0] filtered;

  always @(posedge clk) product <= reset ? 30'sd0 : sample * carrier + HALF;

  fir_filter filter (
      .clk   (clk),
      .reset (reset),
      .sample(product[29:DROPPED_BITS]),
      .result(filtered)
  );

  cic_decimator decimator (
      .clk   (clk),
      .reset (reset),
      .sample(filtered),
      .valid (valid),
      .result(result)
  );
endmodule
