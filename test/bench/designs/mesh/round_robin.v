// Grants one request a cycle, preferring the clients after the last winner.
module round_robin #(
    parameter CLIENTS = 5
) (
    input  wire               clk,
    input  wire               reset,
    input  wire [CLIENTS-1:0] requests,
    output wire [CLIENTS-1:0] grants
);
  reg  [CLIENTS-1:0] after_winner;
  wire [CLIENTS-1:0] preferred = requests & after_winner;
  wire [CLIENTS-1:0] candidates = preferred != 0 ? preferred : requests;

  assign grants = candidates & -candidates;

  always @(posedge clk) begin
    if (reset) after_winner <= 0;
    else if (requests != 0) after_winner <= ~(grants | (grants - 1'b1));
  end
endmodule
