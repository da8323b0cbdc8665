// One AES round. The state is stored column by column, with its first byte in the highest bits.
module aes_round (
    input  wire [127:0] state,
    input  wire [127:0] round_key,
    input  wire         last,
    output wire [127:0] next_state
);
  genvar column, row;
  generate
    for (column = 0; column < 4; column = column + 1) begin : columns
      wire [31:0] shifted, mixed;

      for (row = 0; row < 4; row = row + 1) begin : rows
        aes_sbox sbox (
            .value (state[127-32*((column+row)%4)-8*row-:8]),
            .result(shifted[31-8*row-:8])
        );
      end

      aes_mix_column mix (
          .column(shifted),
          .mixed (mixed)
      );

      assign next_state[127-32*column-:32] = (last ? shifted : mixed) ^ round_key[127-32*column-:32];
    end
  endgenerate
endmodule
