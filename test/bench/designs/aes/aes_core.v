// AES-128 encryption at one round a cycle. Each round key is derived as it is needed.
module aes_core (
    input  wire         clk,
    input  wire         reset,
    input  wire         start,
    input  wire [127:0] key,
    input  wire [127:0] plaintext,
    output reg          done,
    output wire [127:0] ciphertext
);
  localparam [3:0] LAST_ROUND = 10;
  localparam [7:0] POLYNOMIAL = 8'h1b;

  reg busy;
  reg [3:0] round;
  reg [7:0] round_constant;
  reg [127:0] state, round_key;
  wire [127:0] next_state, next_key;
  wire last = round == LAST_ROUND;

  aes_key_step key_step (
      .key           (round_key),
      .round_constant(round_constant),
      .next_key      (next_key)
  );

  aes_round cipher_round (
      .state     (state),
      .round_key (next_key),
      .last      (last),
      .next_state(next_state)
  );

  always @(posedge clk) begin
    done <= 0;
    if (reset) begin
      busy <= 0;
    end else if (start) begin
      busy <= 1;
      round <= 1;
      round_constant <= 1;
      round_key <= key;
      state <= plaintext ^ key;
    end else if (busy) begin
      busy <= !last;
      done <= last;
      round <= round + 1;
      round_constant <= {round_constant[6:0], 1'b0} ^ (round_constant[7] ? POLYNOMIAL : 8'h00);
      round_key <= next_key;
      state <= next_state;
    end
  end

  assign ciphertext = state;
endmodule
