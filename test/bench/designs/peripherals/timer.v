// Counts ticks down and interrupts, once or periodically. A write starts it, and a read acknowledges it.
module timer (
    input  wire        clk,
    input  wire        reset_n,
    input  wire        tick,
    input  wire        write,
    input  wire        read,
    input  wire [31:0] write_data,
    output wire [31:0] read_data,
    output reg         interrupt
);
  localparam PERIODIC_BIT = 16;

  reg running, periodic;
  reg [9:0] period, count;
  reg [15:0] expiries;

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      running <= 0;
      periodic <= 0;
      period <= 0;
      count <= 0;
      expiries <= 0;
      interrupt <= 0;
    end else begin
      if (read) interrupt <= 0;
      if (write) begin
        running <= 1;
        periodic <= write_data[PERIODIC_BIT];
        period <= write_data[9:0];
        count <= write_data[9:0];
      end else if (running && tick) begin
        if (count == 0) begin
          running <= periodic;
          count <= period;
          expiries <= expiries + 1;
          interrupt <= 1;
        end else begin
          count <= count - 1;
        end
      end
    end
  end

  assign read_data = {expiries, 4'd0, running, periodic, count};
endmodule
