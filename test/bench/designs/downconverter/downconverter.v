// A radio's digital downconverter. It takes a sample every cycle, and filters at that rate before decimating.
module downconverter #(
    parameter [31:0] TUNING = 32'h1a2b_3c4d
) (
    input  wire               clk,
    input  wire               reset,
    input  wire signed [13:0] sample,
    output wire signed [17:0] in_phase,
    output wire signed [17:0] quadrature,
    output reg         [63:0] energy
);
  wire signed [15:0] sine, cosine;
  wire in_phase_valid, quadrature_valid;

  oscillator oscillator (
      .clk   (clk),
      .reset (reset),
      .tuning(TUNING),
      .sine  (sine),
      .cosine(cosine)
  );

  channel in_phase_channel (
      .clk    (clk),
      .reset  (reset),
      .sample (sample),
      .carrier(cosine),
      .valid  (in_phase_valid),
      .result (in_phase)
  );

  channel quadrature_channel (
      .clk    (clk),
      .reset  (reset),
      .sample (sample),
      .carrier(sine),
      .valid  (quadrature_valid),
      .result (quadrature)
  );

  wire signed [36:0] power = in_phase * in_phase + quadrature * quadrature;

  always @(posedge clk) begin
    if (reset) energy <= 0;
    else if (in_phase_valid && quadrature_valid) energy <= energy + {27'd0, power};
  end
endmodule
