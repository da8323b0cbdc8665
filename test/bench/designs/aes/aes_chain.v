// Encrypts without pause. Each ciphertext is the next block and changes the key, so it depends on all before it.
module aes_chain #(
    parameter [127:0] FIRST_KEY   = 128'h000102030405060708090a0b0c0d0e0f,
    parameter [127:0] FIRST_BLOCK = 128'h00112233445566778899aabbccddeeff
) (
    input  wire         clk,
    input  wire         reset,
    output reg  [127:0] block,
    output reg  [ 31:0] blocks_done
);
  reg [127:0] key;
  reg start;
  wire done;
  wire [127:0] ciphertext;

  aes_core core (
      .clk       (clk),
      .reset     (reset),
      .start     (start),
      .key       (key),
      .plaintext (block),
      .done      (done),
      .ciphertext(ciphertext)
  );

  always @(posedge clk) begin
    if (reset) begin
      key <= FIRST_KEY;
      block <= FIRST_BLOCK;
      blocks_done <= 0;
      start <= 1;
    end else begin
      start <= done;
      if (done) begin
        key <= key ^ ciphertext;
        block <= ciphertext;
        blocks_done <= blocks_done + 1;
      end
    end
  end
endmodule
