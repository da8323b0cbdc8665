// The integer registers x0 to x31. A read takes one cycle, and x0 is never written.
module register_file (
    input wire clk,

    input  wire        read,
    input  wire [ 4:0] rs1,
    input  wire [ 4:0] rs2,
    output reg  [31:0] rs1_value = 0,
    output reg  [31:0] rs2_value = 0,

    input wire        write,
    input wire [ 4:0] rd,
    input wire [31:0] rd_value
);
  localparam COUNT = 32;

  reg [31:0] x[0:COUNT-1];

  integer index;
  initial for (index = 0; index < COUNT; index = index + 1) x[index] = 0;

  always @(posedge clk) begin
    if (read) begin
      rs1_value <= x[rs1];
      rs2_value <= x[rs2];
    end
    if (write && rd != 0) x[rd] <= rd_value;
  end
endmodule
