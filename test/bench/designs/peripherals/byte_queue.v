// A first-in, first-out queue of bytes. It ignores a push when full and a pop when empty.
module byte_queue #(
    parameter INDEX_BITS = 4
) (
    input  wire       clk,
    input  wire       reset_n,
    input  wire       push,
    input  wire [7:0] push_data,
    input  wire       pop,
    output wire [7:0] head,
    output wire       empty
);
  reg [7:0] entries[0:(1<<INDEX_BITS)-1];
  reg [INDEX_BITS:0] write_index, read_index;

  wire full = write_index == {!read_index[INDEX_BITS], read_index[INDEX_BITS-1:0]};
  assign empty = write_index == read_index;
  assign head  = entries[read_index[INDEX_BITS-1:0]];

  always @(posedge clk) if (push && !full) entries[write_index[INDEX_BITS-1:0]] <= push_data;

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      write_index <= 0;
      read_index  <= 0;
    end else begin
      if (push && !full) write_index <= write_index + 1;
      if (pop && !empty) read_index <= read_index + 1;
    end
  end
endmodule
