// One step of the AES-128 key schedule.
module aes_key_step (
    input  wire [127:0] key,
    input  wire [  7:0] round_constant,
    output wire [127:0] next_key
);
  wire [31:0] rotated = {key[23:0], key[31:24]};
  wire [31:0] substituted;

  genvar lane;
  generate
    for (lane = 0; lane < 4; lane = lane + 1) begin : lanes
      aes_sbox sbox (
          .value (rotated[8*lane+:8]),
          .result(substituted[8*lane+:8])
      );
    end
  endgenerate

  wire [31:0] word0 = key[127:96] ^ substituted ^ {round_constant, 24'h0};
  wire [31:0] word1 = key[95:64] ^ word0;
  wire [31:0] word2 = key[63:32] ^ word1;
  wire [31:0] word3 = key[31:0] ^ word2;
  assign next_key = {word0, word1, word2, word3};
endmodule
