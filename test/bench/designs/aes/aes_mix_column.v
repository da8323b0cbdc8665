// MixColumns for one column.
module aes_mix_column (
    input  wire [31:0] column,
    output wire [31:0] mixed
);
  localparam [7:0] POLYNOMIAL = 8'h1b;

  function [7:0] twice(input [7:0] value);
    twice = {value[6:0], 1'b0} ^ (POLYNOMIAL & {8{value[7]}});
  endfunction

  wire [7:0] row0 = column[31:24];
  wire [7:0] row1 = column[23:16];
  wire [7:0] row2 = column[15:8];
  wire [7:0] row3 = column[7:0];
  wire [7:0] sum = row0 ^ row1 ^ row2 ^ row3;

  assign mixed = {
    row0 ^ sum ^ twice(row0 ^ row1),
    row1 ^ sum ^ twice(row1 ^ row2),
    row2 ^ sum ^ twice(row2 ^ row3),
    row3 ^ sum ^ twice(row3 ^ row0)
  };
endmodule
