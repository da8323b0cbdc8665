// The device's end of Overscope's serial protocol: it checks requests, and answers with the status and rows of the trace.
module overscope_link #(
    // A multiple of 8.
    parameter ROW_BITS = 64,
    parameter ADDRESS_BITS = 8,
    parameter TICK_BITS = 12,
    parameter WRITABLE = 0
) (
    input  wire                    clk,
    input  wire                    rx,
    output wire                    tx,
    input  wire [   TICK_BITS-1:0] last_tick,
    // The status.
    input  wire [            15:0] identity,
    input  wire [ADDRESS_BITS-1:0] next_address,
    input  wire                    running,
    input  wire                    triggered,
    input  wire                    full,
    // Each is high for a cycle.
    output wire                    start,
    output wire                    stop,
    output wire                    setting_valid,
    output wire [             7:0] setting_byte,
    output wire [ADDRESS_BITS-1:0] read_address,
    input  wire [    ROW_BITS-1:0] row
);
  localparam [5:0] VERSION = 6'd1;
  // Command 0 asks for the status alone.
  localparam [1:0] READ = 2'd1, RUN = 2'd2, WRITE = 2'd3;
  localparam [5:0] REQUEST_BITS = 6'd26, FRAME_BITS = 6'd42, NO_FRAME = FRAME_BITS + 1'b1;
  localparam [15:0] CHECK_START = 16'hffff, CHECK_POLYNOMIAL = 16'h8408;
  localparam [1:0] LISTEN = 2'd0, HEAD = 2'd1, ROWS = 2'd2, CHECK = 2'd3;
  localparam HEAD_BITS = 88, CHECK_BITS = 16, CHUNK_BITS = 4;
  localparam PLACE_BITS = $clog2(ROW_BITS > HEAD_BITS ? ROW_BITS : HEAD_BITS);
  localparam [31:0] HEAD_END = HEAD_BITS - 1, ROW_END = ROW_BITS - 1, CHECK_END = CHECK_BITS - 1;

  reg [1:0] phase = LISTEN;
  reg [5:0] received = NO_FRAME;
  reg [REQUEST_BITS-1:0] request = 0;
  reg [CHECK_BITS-1:0] check = 0;
  reg [PLACE_BITS-4:0] byte_number = 0;
  reg [CHUNK_BITS-1:0] row_number = 0;
  reg [15:0] written = 0;
  reg accepted = 1'b0;

  wire [1:0] command;
  wire [15:0] address;
  wire [7:0] data;
  assign {data, address, command} = request;

  wire strobe, value;
  wire [2:0] index;
  wire [PLACE_BITS-1:0] place = {byte_number, index};
  wire [15:0] position = {{16 - ADDRESS_BITS{1'b0}}, next_address};
  wire [HEAD_BITS-1:0] head = {5'd0, full, triggered, running, written, position, identity, VERSION, request};
  wire head_bit = head[place[$clog2(HEAD_BITS)-1:0]];
  wire row_bit = row[place[$clog2(ROW_BITS)-1:0]];

  overscope_uart #(
      .TICK_BITS(TICK_BITS)
  ) uart (
      .clk(clk),
      .rx(rx),
      .tx(tx),
      .last_tick(last_tick),
      .send(phase != LISTEN),
      .send_bit(phase == HEAD ? head_bit : phase == ROWS ? row_bit : check[0]),
      .strobe(strobe),
      .index(index),
      .value(value)
  );

  // The first bit of a request's byte says whether it opens a frame. The other seven are the frame's.
  wire is_marker = phase == LISTEN && index == 0;
  wire opens = strobe && is_marker && value;
  wire is_last_byte = byte_number == (phase == HEAD ? HEAD_END[PLACE_BITS-1:3] :
                                      phase == ROWS ? ROW_END[PLACE_BITS-1:3] : CHECK_END[PLACE_BITS-1:3]);

  assign start = accepted && command == RUN && data[0];
  assign stop = accepted && command == RUN && !data[0];
  assign setting_valid = WRITABLE != 0 && accepted && command == WRITE && address == written;
  assign setting_byte = data;
  assign read_address = address[ADDRESS_BITS-1:0] + {{ADDRESS_BITS - CHUNK_BITS{1'b0}}, row_number};

  always @(posedge clk) begin
    // Sending the check's own low bit shifts it out unchanged.
    if (opens || accepted) check <= CHECK_START;
    else if (strobe && !is_marker) check <= (check >> 1) ^ (check[0] != value ? CHECK_POLYNOMIAL : 16'd0);

    accepted <= received == FRAME_BITS && check == 0;
    if (opens) received <= 0;
    else if (received == FRAME_BITS) received <= NO_FRAME;
    else if (strobe && !is_marker && received != NO_FRAME) begin
      received <= received + 1'b1;
      if (received < REQUEST_BITS) request <= {value, request[REQUEST_BITS-1:1]};
    end

    if (stop || WRITABLE == 0) written <= 0;
    else if (setting_valid) written <= written + 1'b1;

    if (phase == LISTEN) begin
      row_number <= 0;
      if (accepted && command != WRITE) phase <= HEAD;
    end else if (strobe && &index) begin
      byte_number <= is_last_byte ? {PLACE_BITS - 3{1'b0}} : byte_number + 1'b1;
      if (is_last_byte)
        case (phase)
          HEAD: phase <= command == READ ? ROWS : CHECK;
          ROWS: begin
            row_number <= row_number + 1'b1;
            if (row_number == data[CHUNK_BITS-1:0]) phase <= CHECK;
          end
          default: phase <= LISTEN;
        endcase
    end
  end
endmodule
