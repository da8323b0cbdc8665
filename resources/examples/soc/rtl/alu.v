// RV32I arithmetic and logic. `operation` is the instruction's funct3 field.
module alu (
    input  wire [ 2:0] operation,
    input  wire        alternate,  // subtract instead of adding; keep the sign when shifting right
    input  wire [31:0] left,
    input  wire [31:0] right,
    output reg  [31:0] result
);
  localparam [2:0] ADD = 3'b000;
  localparam [2:0] SHIFT_LEFT = 3'b001;
  localparam [2:0] LESS = 3'b010;
  localparam [2:0] LESS_UNSIGNED = 3'b011;
  localparam [2:0] XOR = 3'b100;
  localparam [2:0] SHIFT_RIGHT = 3'b101;
  localparam [2:0] OR = 3'b110;
  localparam [2:0] AND = 3'b111;

  wire [4:0] distance = right[4:0];

  always @* begin
    case (operation)
      ADD:           result = alternate ? left - right : left + right;
      SHIFT_LEFT:    result = left << distance;
      LESS:          result = {31'b0, $signed(left) < $signed(right)};
      LESS_UNSIGNED: result = {31'b0, left < right};
      XOR:           result = left ^ right;
      SHIFT_RIGHT:   result = alternate ? $unsigned($signed(left) >>> distance) : left >> distance;
      OR:            result = left | right;
      AND:           result = left & right;
    endcase
  end
endmodule
