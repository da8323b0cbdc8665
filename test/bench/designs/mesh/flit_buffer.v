// A small queue with a valid and ready handshake at each end.
module flit_buffer #(
    parameter WIDTH      = 32,
    parameter INDEX_BITS = 2
) (
    input  wire             clk,
    input  wire             reset,
    input  wire             in_valid,
    output wire             in_ready,
    input  wire [WIDTH-1:0] in_flit,
    output wire             out_valid,
    input  wire             out_ready,
    output wire [WIDTH-1:0] out_flit
);
  localparam DEPTH = 1 << INDEX_BITS;

  reg [WIDTH-1:0] entries[0:DEPTH-1];
  reg [INDEX_BITS-1:0] write_index, read_index;
  reg [INDEX_BITS:0] count;

  wire push = in_valid && in_ready;
  wire pop = out_valid && out_ready;

  assign in_ready  = count != DEPTH;
  assign out_valid = count != 0;
  assign out_flit  = entries[read_index];

  always @(posedge clk) begin
    if (push) entries[write_index] <= in_flit;

    if (reset) begin
      write_index <= 0;
      read_index <= 0;
      count <= 0;
    end else begin
      if (push) write_index <= write_index + 1;
      if (pop) read_index <= read_index + 1;
      if (push && !pop) count <= count + 1;
      else if (pop && !push) count <= count - 1;
    end
  end
endmodule
