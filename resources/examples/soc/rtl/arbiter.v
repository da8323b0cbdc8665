// Gives the bus to one master a cycle. The DMA controller goes first, but cannot starve the processor:
// every access is followed by a cycle for its answer, in which the bus is free for the other master.
module arbiter (
    input wire clk,
    input wire reset,

    input  wire        cpu_request,
    input  wire [31:0] cpu_address,
    input  wire [31:0] cpu_write_data,
    input  wire [ 3:0] cpu_byte_enable,
    output reg         cpu_ready = 0,

    input  wire        dma_request,
    input  wire [31:0] dma_address,
    input  wire [31:0] dma_write_data,
    input  wire [ 3:0] dma_byte_enable,
    output reg         dma_ready = 0,

    output wire        access,
    output wire [31:0] address,
    output wire [31:0] write_data,
    output wire [ 3:0] byte_enable
);
  wire grant_dma = dma_request && !dma_ready;
  wire grant_cpu = cpu_request && !cpu_ready && !grant_dma;

  assign access      = grant_dma || grant_cpu;
  assign address     = grant_dma ? dma_address : cpu_address;
  assign write_data  = grant_dma ? dma_write_data : cpu_write_data;
  assign byte_enable = grant_dma ? dma_byte_enable : cpu_byte_enable;

  always @(posedge clk) begin
    if (reset) begin
      cpu_ready <= 0;
      dma_ready <= 0;
    end else begin
      cpu_ready <= grant_cpu;
      dma_ready <= grant_dma;
    end
  end
endmodule
