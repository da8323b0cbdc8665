// Stands in for a sleeping processor. It wakes to serve an interrupt, or to give a random device some work.
module host #(
    parameter DEVICES = 64
) (
    input  wire                       clk,
    input  wire                       reset_n,
    input  wire [        DEVICES-1:0] interrupts,
    output reg                        write,
    output reg                        read,
    output reg  [$clog2(DEVICES)-1:0] device,
    output reg  [               31:0] write_data,
    input  wire [               31:0] read_data,
    output reg  [               31:0] signature,
    output reg  [               31:0] interrupts_served
);
  localparam DEVICE_BITS = $clog2(DEVICES);
  localparam [31:0] SEED = 32'h2545_f491;
  localparam [11:0] SHORTEST_SLEEP = 256;

  function [31:0] xorshift(input [31:0] value);
    reg [31:0] first, second;
    begin
      first = value ^ (value << 13);
      second = first ^ (first >> 17);
      xorshift = second ^ (second << 5);
    end
  endfunction

  reg [DEVICE_BITS-1:0] most_urgent;
  integer candidate;

  always @* begin
    most_urgent = 0;
    for (candidate = DEVICES - 1; candidate >= 0; candidate = candidate - 1) begin
      if (interrupts[candidate]) most_urgent = candidate[DEVICE_BITS-1:0];
    end
  end

  reg [11:0] sleep;

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      write <= 0;
      read <= 0;
      device <= 0;
      write_data <= SEED;
      sleep <= 0;
      signature <= 0;
      interrupts_served <= 0;
    end else begin
      write <= 0;
      read  <= 0;
      if (sleep != 0) sleep <= sleep - 1;

      if (read) begin
        signature <= {signature[30:0], signature[31]} + read_data + {20'd0, sleep};
        interrupts_served <= interrupts_served + 1;
      end else if (interrupts != 0) begin
        read   <= 1;
        device <= most_urgent;
      end else if (sleep == 0) begin
        write <= 1;
        device <= write_data[31-:DEVICE_BITS];
        write_data <= xorshift(write_data);
        sleep <= SHORTEST_SLEEP + {2'd0, write_data[9:0]};
      end
    end
  end
endmodule
