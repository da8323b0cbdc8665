// Folds every address, written word and read word on the bus into a checksum, so that two runs can be
// compared by one number.
module bus_monitor (
    input  wire        clk,
    input  wire        reset,
    input  wire        access,
    input  wire        write,
    input  wire [31:0] address,
    input  wire [31:0] write_data,
    input  wire [31:0] read_data,
    output reg  [31:0] checksum = 0
);
  reg answering_read = 0;

  wire [31:0] rotated = {checksum[30:0], checksum[31]};
  wire [31:0] traffic = (access ? address : 0) ^ (write ? write_data : 0) ^ (answering_read ? read_data : 0);

  always @(posedge clk) begin
    if (reset) begin
      answering_read <= 0;
      checksum       <= 0;
    end else begin
      answering_read <= access && !write;
      if (access || answering_read) checksum <= rotated + traffic;
    end
  end
endmodule
