// A first-in, first-out queue. Never push while it is full, or pop while it is empty.
// The two flags are registers, which keeps the comparisons on `count` out of the bus's timing path.
module descriptor_queue #(
    parameter WIDTH         = 72,
    parameter INDEX_BITS    = 2,
    parameter FIX_QUEUE_BUG = 0
) (
    input  wire             clk,
    input  wire             reset,
    input  wire             push,
    input  wire [WIDTH-1:0] incoming,
    input  wire             pop,
    output wire [WIDTH-1:0] oldest,
    output reg              empty = 1,
    output reg              full = 0
);
  localparam DEPTH = 1 << INDEX_BITS;

  reg [     WIDTH-1:0] slots           [0:DEPTH-1];
  reg [INDEX_BITS-1:0] write_index = 0;
  reg [INDEX_BITS-1:0] read_index = 0;
  reg [  INDEX_BITS:0] count = 0;

  integer slot;
  initial for (slot = 0; slot < DEPTH; slot = slot + 1) slots[slot] = 0;

  wire grows = push && !pop;
  wire shrinks = pop && !push;
  wire becomes_full = count == DEPTH - 1 && grows;
  wire becomes_empty = count == 1 && (FIX_QUEUE_BUG != 0 ? shrinks : pop);

  assign oldest = slots[read_index];

  always @(posedge clk) begin
    if (push) slots[write_index] <= incoming;
  end

  always @(posedge clk) begin
    if (reset) begin
      write_index <= 0;
      read_index  <= 0;
      count       <= 0;
      empty       <= 1;
      full        <= 0;
    end else begin
      if (push) write_index <= write_index + 1;
      if (pop) read_index <= read_index + 1;

      if (grows) count <= count + 1;
      else if (shrinks) count <= count - 1;

      if (becomes_empty) empty <= 1;
      else if (push) empty <= 0;

      if (becomes_full) full <= 1;
      else if (pop) full <= 0;
    end
  end
endmodule
