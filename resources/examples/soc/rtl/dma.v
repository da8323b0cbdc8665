// The DMA controller. Software sets SOURCE and DESTINATION, then writes a number of words to SUBMIT.
// That queues a descriptor, and the engine carries descriptors out in order.
// A descriptor submitted while the queue is full is ignored.
module dma #(
    parameter FIX_QUEUE_BUG = 0
) (
    input wire clk,
    input wire reset,

    // The registers, as a device on the bus.
    input  wire        register_write,
    input  wire [ 2:0] register_index,
    input  wire [31:0] register_write_data,
    output reg  [31:0] register_read_data = 0,

    // The engine, as a master of the bus.
    output wire        request,
    output wire [31:0] address,
    output wire [31:0] write_data,
    output wire [ 3:0] byte_enable,
    input  wire        ready,
    input  wire [31:0] read_data
);
  localparam [2:0] REGISTER_SOURCE = 0;
  localparam [2:0] REGISTER_DESTINATION = 1;
  localparam [2:0] REGISTER_SUBMIT = 2;
  localparam [2:0] REGISTER_STATUS = 3;
  localparam [2:0] REGISTER_SUBMITTED = 4;
  localparam [2:0] REGISTER_COMPLETED = 5;

  localparam ADDRESS_BITS = 32;
  localparam LENGTH_BITS = 8;

  reg [ADDRESS_BITS-1:0] source = 0;
  reg [ADDRESS_BITS-1:0] destination = 0;

  // Descriptors so far. The two are equal whenever the controller is idle.
  reg [15:0] submitted = 0;
  reg [15:0] completed = 0;

  wire queue_empty, queue_full, engine_busy, engine_done;
  wire [ADDRESS_BITS-1:0] next_source, next_destination;
  wire [LENGTH_BITS-1:0] next_length;

  wire submit = register_write && register_index == REGISTER_SUBMIT && !queue_full;
  wire start = !queue_empty && !engine_busy;
  wire idle = queue_empty && !engine_busy;

  descriptor_queue #(
      .WIDTH        (2 * ADDRESS_BITS + LENGTH_BITS),
      .FIX_QUEUE_BUG(FIX_QUEUE_BUG)
  ) queue (
      .clk     (clk),
      .reset   (reset),
      .push    (submit),
      .incoming({source, destination, register_write_data[LENGTH_BITS-1:0]}),
      .pop     (start),
      .oldest  ({next_source, next_destination, next_length}),
      .empty   (queue_empty),
      .full    (queue_full)
  );

  copy_engine #(
      .LENGTH_BITS(LENGTH_BITS)
  ) engine (
      .clk              (clk),
      .reset            (reset),
      .start            (start),
      .first_source     (next_source),
      .first_destination(next_destination),
      .length           (next_length),
      .busy             (engine_busy),
      .done             (engine_done),
      .request          (request),
      .address          (address),
      .write_data       (write_data),
      .byte_enable      (byte_enable),
      .ready            (ready),
      .read_data        (read_data)
  );

  always @(posedge clk) begin
    if (reset) begin
      source      <= 0;
      destination <= 0;
      submitted   <= 0;
      completed   <= 0;
    end else begin
      if (register_write && register_index == REGISTER_SOURCE) source <= register_write_data;
      if (register_write && register_index == REGISTER_DESTINATION) destination <= register_write_data;
      if (submit) submitted <= submitted + 1;
      if (engine_done) completed <= completed + 1;
    end
  end

  always @(posedge clk) begin
    case (register_index)
      REGISTER_SOURCE:      register_read_data <= source;
      REGISTER_DESTINATION: register_read_data <= destination;
      REGISTER_STATUS:      register_read_data <= {30'b0, queue_full, idle};
      REGISTER_SUBMITTED:   register_read_data <= {16'b0, submitted};
      REGISTER_COMPLETED:   register_read_data <= {16'b0, completed};
      default:              register_read_data <= 0;
    endcase
  end
endmodule
