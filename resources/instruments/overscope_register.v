// One of a trigger's counters or variables. In each cycle it holds, takes one of two operands, or is cleared.
module overscope_register #(
    parameter VALUE_BITS = 32
) (
    input  wire                    clk,
    // The chain of settings.
    input  wire                    shift,
    input  wire [             7:0] chain_in,
    output wire [             7:0] chain_out,
    // Until this is high, it does as its settings say, which gives it its first value.
    input  wire                    live,
    input  wire [             1:0] action,
    input  wire [2*VALUE_BITS-1:0] operands,
    output reg  [  VALUE_BITS-1:0] value = 0,
    // Whether it fits a pattern of its own, which spares most counters a comparator.
    output wire                    hit
);
  localparam [1:0] HOLD = 2'd0, FIRST = 2'd1, SECOND = 2'd2, CLEAR = 2'd3;

  wire [7:0] chain;
  wire [1:0] first_action;
  overscope_settings #(
      .BITS(2)
  ) settings (
      .clk(clk),
      .shift(shift),
      .chain_in(chain_in),
      .chain_out(chain),
      .value(first_action)
  );

  overscope_patterns #(
      .COUNT(1),
      .WIDTH(VALUE_BITS)
  ) pattern (
      .clk(clk),
      .shift(shift),
      .chain_in(chain),
      .chain_out(chain_out),
      .word(value),
      .hits(hit)
  );

  always @(posedge clk)
    case (live ? action : first_action)
      HOLD: value <= value;
      FIRST: value <= operands[0+:VALUE_BITS];
      SECOND: value <= operands[VALUE_BITS+:VALUE_BITS];
      CLEAR: value <= 0;
    endcase
endmodule
