// Copies `length` words over the bus, a read and then a write for each.
module copy_engine #(
    parameter LENGTH_BITS = 8
) (
    input wire clk,
    input wire reset,

    input  wire                   start,
    input  wire [           31:0] first_source,
    input  wire [           31:0] first_destination,
    input  wire [LENGTH_BITS-1:0] length,
    output wire                   busy,
    output wire                   done,

    output wire        request,
    output wire [31:0] address,
    output reg  [31:0] write_data = 0,
    output wire [ 3:0] byte_enable,
    input  wire        ready,
    input  wire [31:0] read_data
);
  localparam [1:0] IDLE = 0;
  localparam [1:0] READ = 1;
  localparam [1:0] WRITE = 2;
  localparam [1:0] DONE = 3;

  localparam WORD_BYTES = 4;

  reg [            1:0] state = IDLE;
  reg [           31:0] source = 0;
  reg [           31:0] destination = 0;
  reg [LENGTH_BITS-1:0] words_left = 0;

  assign busy        = state != IDLE;
  assign done        = state == DONE;
  assign request     = state == READ || state == WRITE;
  assign address     = state == WRITE ? destination : source;
  assign byte_enable = {WORD_BYTES{state == WRITE}};

  always @(posedge clk) begin
    if (reset) begin
      state <= IDLE;
    end else begin
      case (state)
        IDLE: begin
          if (start) begin
            source      <= first_source;
            destination <= first_destination;
            words_left  <= length;
            state       <= length == 0 ? DONE : READ;
          end
        end
        READ: begin
          if (ready) begin
            write_data <= read_data;
            source     <= source + WORD_BYTES;
            state      <= WRITE;
          end
        end
        WRITE: begin
          if (ready) begin
            destination <= destination + WORD_BYTES;
            words_left  <= words_left - 1;
            state       <= words_left == 1 ? DONE : READ;
          end
        end
        DONE: state <= IDLE;
      endcase
    end
  end
endmodule
