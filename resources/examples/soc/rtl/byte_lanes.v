// Moves bytes and halfwords between the bottom of a register and their place in a bus word.
module byte_lanes (
    input  wire [1:0] size,
    input  wire       zero_extend,
    input  wire [1:0] offset,
    output reg        aligned,

    input  wire [31:0] store_value,
    output reg  [31:0] store_word,
    output reg  [ 3:0] lanes,

    input  wire [31:0] load_word,
    output reg  [31:0] load_value
);
  localparam [1:0] BYTE = 0;
  localparam [1:0] HALF = 1;

  wire [15:0] load_half = offset[1] ? load_word[31:16] : load_word[15:0];
  wire [ 7:0] load_byte = offset[0] ? load_half[15:8] : load_half[7:0];

  always @* begin
    case (size)
      BYTE: begin
        aligned    = 1;
        lanes      = 4'b0001 << offset;
        store_word = {4{store_value[7:0]}};
        load_value = {{24{load_byte[7] && !zero_extend}}, load_byte};
      end
      HALF: begin
        aligned    = !offset[0];
        lanes      = 4'b0011 << offset;
        store_word = {2{store_value[15:0]}};
        load_value = {{16{load_half[15] && !zero_extend}}, load_half};
      end
      default: begin
        aligned    = offset == 0;
        lanes      = 4'b1111;
        store_word = store_value;
        load_value = load_word;
      end
    endcase
  end
endmodule
