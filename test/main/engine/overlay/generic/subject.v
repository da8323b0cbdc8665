// A little of everything that must survive being instrumented.
module subject (
    input  wire              clk,
    input  wire              reset_n,
    input  wire              request,
    input  wire              reply,
    input  wire        [0:3] tag,
    input  wire signed [7:0] data,
    output wire        [7:0] recalled,
    output reg  signed [7:0] level,
    output reg         [3:0] held,
    output reg               late = 1
);
  reg [31:0] address = 32'hffff_fff0;
  reg [31:0] noise = 32'h1234_5678;
  reg [7:0] log[0:15];
  wire [7:0] sum = level + data;
  wire is_rare = noise[15:2] == 14'h2b3c;
  assign recalled = log[tag];

  integer row;
  initial for (row = 0; row < 16; row = row + 1) log[row] = row;

  always @* if (reply) held = tag;
  always @(negedge clk) late <= request;
  always @(posedge clk or negedge reset_n)
    if (!reset_n) level <= 5;
    else if (request) level <= sum;
  always @(posedge clk) begin
    noise <= {noise[18:0], noise[31:19]} ^ (noise >> 5) ^ {4{data}};
    address <= &noise[31:27] ? noise : address + 4;
    if (reply) log[noise[31:28]] <= sum;
  end
endmodule
