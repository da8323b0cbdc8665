// Small, but with all that an iCE40 has: carries, enables, both kinds of reset, an inverted start and block memories.
module subject (
    input wire clk,
    input wire pause,
    input wire unread,
    output wire [3:0] leds
);
  reg [15:0] noise = 16'hace1;
  reg [0:7] count = 0;
  reg [3:0] cleared = 5, fallen = 0;
  reg [1:0] narrow_word = 0;
  reg [7:0] byte_word = 0, twin = 0, total = 0;
  reg clear = 0;
  reg [1:0] narrow[0:2047];
  reg [7:0] bytes[0:511];
  reg [2:0] few[0:1];
  wire [7:0] sum = noise[7:0] + count;

  integer index;
  initial begin
    for (index = 0; index < 2048; index = index + 1) narrow[index] = index % 3;
    for (index = 0; index < 512; index = index + 1) bytes[index] = index * 7;
    for (index = 0; index < 2; index = index + 1) few[index] = 0;
  end

  always @(posedge clk) begin
    noise <= {noise[14:0], noise[15] ^ noise[13] ^ noise[12] ^ noise[10]};
    if (!pause) {count, twin} <= {2{count + 8'd1}};
    clear <= noise[3:0] == 9;
    total <= count[2] ? 0 : total + byte_word;
    if (noise[5]) narrow[{noise[2:0], 5'b0, count[5:7]}] <= noise[9:8];
    else narrow_word <= narrow[{noise[10:8], 5'b0, noise[2:0]}];
    if (noise[6]) bytes[{noise[8], 5'b0, count[5:7]}] <= sum;
    else byte_word <= bytes[{noise[1], 4'b0, noise[12:9]}];
    few[noise[2]] <= sum[2:0];
  end
  always @(posedge clk or posedge clear)
    if (clear) cleared <= 3;
    else cleared <= cleared + narrow_word;
  always @(negedge clk) fallen <= fallen ^ cleared;

  assign leds = fallen ^ total[7:4] ^ few[count[7]];
endmodule
