module counter #(parameter STEP = 1) (input clk, output reg [7:0] count = 0, output odd);
  wire [7:0] next = count + STEP;
  assign odd = count[0];
  always @(posedge clk) if (count == 200) count <= 0; else count <= next;
endmodule
