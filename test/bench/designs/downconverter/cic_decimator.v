// A cascaded integrator-comb filter that keeps one sample in 2 ** RATE_BITS.
module cic_decimator #(
    parameter WIDTH     = 18,
    parameter STAGES    = 5,
    parameter RATE_BITS = 3
) (
    input  wire                    clk,
    input  wire                    reset,
    input  wire signed [WIDTH-1:0] sample,
    output reg                     valid,
    output wire signed [WIDTH-1:0] result
);
  localparam GROWTH = STAGES * RATE_BITS;
  localparam SUM_WIDTH = WIDTH + GROWTH;

  reg [RATE_BITS-1:0] count;
  wire keep = &count;

  always @(posedge clk) begin
    count <= reset ? 0 : count + 1;
    valid <= !reset && keep;
  end

  wire signed [SUM_WIDTH-1:0] integrated[0:STAGES];
  wire signed [SUM_WIDTH-1:0] combed[0:STAGES];
  assign integrated[0] = {{GROWTH{sample[WIDTH-1]}}, sample};
  assign combed[0] = integrated[STAGES];
  assign result = combed[STAGES][SUM_WIDTH-1:GROWTH];

  genvar stage;
  generate
    for (stage = 0; stage < STAGES; stage = stage + 1) begin : stages
      reg signed [SUM_WIDTH-1:0] sum, previous, difference;

      always @(posedge clk) begin
        if (reset) begin
          sum <= 0;
          previous <= 0;
          difference <= 0;
        end else begin
          sum <= sum + integrated[stage];
          if (keep) begin
            previous   <= combed[stage];
            difference <= combed[stage] - previous;
          end
        end
      end

      assign integrated[stage+1] = sum;
      assign combed[stage+1] = difference;
    end
  endgenerate
endmodule
