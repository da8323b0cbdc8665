// Memory of 32-bit words with byte enables. A read takes one cycle.
module ram #(
    parameter INDEX_BITS = 10,
    parameter CONTENTS   = "firmware.hex"  // must give every word
) (
    input  wire                  clk,
    input  wire                  access,
    input  wire [INDEX_BITS-1:0] index,
    input  wire [          31:0] write_data,
    input  wire [           3:0] byte_enable,
    output reg  [          31:0] read_data = 0
);
  localparam WORDS = 1 << INDEX_BITS;

  reg [31:0] mem[0:WORDS-1];

  initial $readmemh(CONTENTS, mem);

  always @(posedge clk) begin
    if (access) begin
      if (byte_enable == 0) read_data <= mem[index];
      if (byte_enable[0]) mem[index][7:0] <= write_data[7:0];
      if (byte_enable[1]) mem[index][15:8] <= write_data[15:8];
      if (byte_enable[2]) mem[index][23:16] <= write_data[23:16];
      if (byte_enable[3]) mem[index][31:24] <= write_data[31:24];
    end
  end
endmodule
