// A symmetric low-pass filter in transposed form, with a saturated result.
module fir_filter (
    input  wire               clk,
    input  wire               reset,
    input  wire signed [17:0] sample,
    output reg signed  [17:0] result
);
  localparam TAPS = 48;
  localparam SUM_WIDTH = 38;
  localparam FRACTION_BITS = 17;
  localparam signed [SUM_WIDTH-1:0] HIGHEST = 131071;
  localparam signed [SUM_WIDTH-1:0] LOWEST = -131072;

  // A sinc under a Hamming window, with its cut-off at 0.07 of the sample rate.
  function signed [15:0] coefficient(input integer tap);
    case (tap < TAPS / 2 ? tap : TAPS - 1 - tap)
      0: coefficient = -112;
      1: coefficient = -71;
      2: coefficient = -6;
      3: coefficient = 94;
      4: coefficient = 231;
      5: coefficient = 388;
      6: coefficient = 519;
      7: coefficient = 559;
      8: coefficient = 437;
      9: coefficient = 101;
      10: coefficient = -454;
      11: coefficient = -1166;
      12: coefficient = -1896;
      13: coefficient = -2439;
      14: coefficient = -2556;
      15: coefficient = -2024;
      16: coefficient = -685;
      17: coefficient = 1499;
      18: coefficient = 4420;
      19: coefficient = 7822;
      20: coefficient = 11325;
      21: coefficient = 14491;
      22: coefficient = 16890;
      default: coefficient = 18184;
    endcase
  endfunction

  wire signed [SUM_WIDTH-1:0] partial[0:TAPS];
  assign partial[0] = 0;

  genvar position;
  generate
    for (position = 0; position < TAPS; position = position + 1) begin : taps
      localparam signed [15:0] WEIGHT = coefficient(position);
      reg signed [SUM_WIDTH-1:0] sum;

      always @(posedge clk) begin
        if (reset) sum <= 0;
        else sum <= partial[position] + sample * WEIGHT;
      end

      assign partial[position+1] = sum;
    end
  endgenerate

  wire signed [SUM_WIDTH-1:0] scaled = partial[TAPS] >>> FRACTION_BITS;

  always @(posedge clk) begin
    if (reset) result <= 0;
    else if (scaled > HIGHEST) result <= HIGHEST[17:0];
    else if (scaled < LOWEST) result <= LOWEST[17:0];
    else result <= scaled[17:0];
  end
endmodule
