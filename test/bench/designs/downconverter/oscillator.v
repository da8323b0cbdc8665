// A numerically controlled oscillator: a phase accumulator and two sine tables.
module oscillator (
    input  wire               clk,
    input  wire               reset,
    input  wire        [31:0] tuning,
    output wire signed [15:0] sine,
    output wire signed [15:0] cosine
);
  localparam [7:0] QUARTER_TURN = 64;

  reg [31:0] phase;

  always @(posedge clk) phase <= reset ? 0 : phase + tuning;

  sine_table sine_table (
      .clk  (clk),
      .angle(phase[31:24]),
      .value(sine)
  );

  sine_table cosine_table (
      .clk  (clk),
      .angle(phase[31:24] + QUARTER_TURN),
      .value(cosine)
  );
endmodule
